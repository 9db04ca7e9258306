"""Networks as TOML or JSON, in the format `hamlets-network/1` of docs/formats.md."""

import re
import tomllib
from typing import Any, NamedTuple

from hamlets.base.errors import InputError, excerpt, located
from hamlets.base.paths import PathLike, file_name, file_suffix
from hamlets.inputs.decoding import parse_json, read_text
from hamlets.inputs.saved import check_format
from hamlets.model.network import Link, Network

FORMAT = "hamlets-network/1"
_ERRORS = ("gate_error", "measurement_error")  # for the whole network, or for a hamlet


class StatedNetwork(NamedTuple):
    """A network as a file states it. If the file gives no capacities, they are 0 and the caller chooses them."""

    network: Network
    has_capacities: bool


def stated_network(network: Network | StatedNetwork | PathLike) -> StatedNetwork:
    """From an object, from a file, or from a file that was read already, as a sweep does for its workers."""
    if isinstance(network, Network):
        return StatedNetwork(network, has_capacities=True)
    return network if isinstance(network, StatedNetwork) else read_network(network)


def read_network(path: PathLike) -> StatedNetwork:
    """Read a network file, which need not state its format."""
    with located(file_name(path)):
        text = read_text(path).replace("\N{NO-BREAK SPACE}", " ")
        is_json = text.lstrip().startswith("{") or file_suffix(path) == ".json"
        document = parse_json(text, unique_keys=True) if is_json else _parse_toml(text)
        if isinstance(document, dict) and "format" in document:
            check_format(document, FORMAT)
        return network_from_json(document)


def _parse_toml(text: str) -> dict[str, Any]:
    try:
        return tomllib.loads(text)
    except (tomllib.TOMLDecodeError, RecursionError) as error:
        cause = re.sub(r"(.*) \(at line (\d+), column \d+\)", r"line \2: \1", str(error))
        raise InputError(f"{cause}; a network file is TOML or JSON") from None


def network_to_json(network: Network) -> dict[str, Any]:
    """The document that `network_from_json` reads, without a "format"."""
    hamlets: list[dict[str, Any]] = [
        {"name": name, "capacity": capacity, "mayors": mayors}
        for name, capacity, mayors in zip(network.names, network.capacities, network.mayors, strict=True)
    ]
    for key in _ERRORS:
        for hamlet, error in zip(hamlets, getattr(network, key), strict=True):
            if error:
                hamlet[key] = error
    if network.links is None:
        return {"hamlets": hamlets}
    links = []
    for (a, b), link in network.links.items():
        known = {field: value for field, value in link._asdict().items() if value is not None}
        links.append({"between": [network.names[a], network.names[b]], **known})
    return {"hamlets": hamlets, "links": links}


def network_from_json(document: dict[str, Any]) -> StatedNetwork:
    """The network in a parsed file, or in a saved plan's "network"."""
    _check_keys(document, "a network", ("format", "hamlets", "links", *_ERRORS))
    hamlets = document.get("hamlets")
    link_entries = document.get("links")
    if isinstance(hamlets, dict):  # a table by name, such as TOML's [hamlets.alice]
        hamlets = [_with_name(name, entry) for name, entry in hamlets.items()]
    if not isinstance(hamlets, list) or not isinstance(link_entries, list | None):
        raise InputError('a network has a list "hamlets" and, unless all are linked, a list "links"')
    for hamlet in hamlets:
        _check_keys(hamlet, "a hamlet", ("name", "capacity", "mayors", *_ERRORS))

    names = [str(hamlet.get("name", h)) for h, hamlet in enumerate(hamlets)]
    without_capacity = [name for name, hamlet in zip(names, hamlets, strict=True) if "capacity" not in hamlet]
    if 0 < len(without_capacity) < len(hamlets):
        raise InputError(f"hamlet {without_capacity[0]!r} has no capacity, though others do")
    links = None if link_entries is None else _links(link_entries, names)
    capacities = [_int_if_whole(hamlet.get("capacity", 0)) for hamlet in hamlets]
    mayors = [_int_if_whole(hamlet.get("mayors", 1)) for hamlet in hamlets]
    errors = {key: [hamlet.get(key, document.get(key, 0.0)) for hamlet in hamlets] for key in _ERRORS}
    network = Network(capacities, mayors=mayors, links=links, names=names, **errors)
    return StatedNetwork(network, has_capacities=not without_capacity)


def _with_name(name: str, entry: Any) -> Any:
    """A malformed entry passes unchanged, for `_check_keys` to refuse."""
    return {"name": name, **entry} if isinstance(entry, dict) else entry


def _int_if_whole(value: Any) -> Any:
    return int(value) if isinstance(value, float) and value.is_integer() else value


def _check_keys(entry: Any, what: str, keys: tuple[str, ...]) -> None:
    """Unknown keys are refused, since a misspelt one would silently become a default."""
    expected = f"{what} takes the keys {', '.join(keys)}"
    if not isinstance(entry, dict):
        raise InputError(f"{expected}; found {excerpt(entry)}")
    if unknown := set(entry) - set(keys):
        raise InputError(f"{expected}; found {excerpt(min(unknown))}")


def _links(entries: list[Any], names: list[str]) -> dict[tuple[int, int], Link]:
    numbers = {name: h for h, name in enumerate(names)}
    links = {}
    for entry in entries:
        # A bare pair is a link with the defaults.
        fields: Any = {"between": entry} if isinstance(entry, list) else entry
        _check_keys(fields, "a link", ("between", *Link._fields))
        ends = fields.get("between")
        if not isinstance(ends, list) or len(ends) != 2:
            raise InputError(f'a link needs "between" with two hamlets\' names: {excerpt(entry)}')
        for end in ends:
            if str(end) not in numbers:
                raise InputError(f"a link names {excerpt(end)}, which is not among the hamlets")
        a, b = (numbers[str(end)] for end in ends)
        links[a, b] = Link(**{field: fields[field] for field in Link._fields if field in fields})
    if len(links) < len(entries):
        raise InputError("a link is listed twice")
    return links
