"""Networks as TOML or JSON, in the format `hamlets-network/1` of docs/formats.md."""

import re
import tomllib
from typing import Any

from hamlets.base.errors import InputError, excerpt, located
from hamlets.base.paths import PathLike, file_name, file_suffix
from hamlets.inputs.decoding import parse_json, read_text
from hamlets.inputs.saved import check_format
from hamlets.model.network import Link, Network

FORMAT = "hamlets-network/1"


def read_network(path: PathLike) -> tuple[Network, bool]:
    """The network, and whether the file gives its capacities."""
    with located(file_name(path)):
        text = read_text(path).replace("\xa0", " ")
        try:
            document = (
                parse_json(text) if text.lstrip()[:1] == "{" or file_suffix(path) == ".json" else tomllib.loads(text)
            )
        except (tomllib.TOMLDecodeError, RecursionError) as error:
            cause = re.sub(r"(.*) \(at line (\d+), column \d+\)", r"line \2: \1", str(error))
            raise InputError(f"{cause}; a network file is TOML or JSON") from None
        if isinstance(document, dict) and "format" in document:
            check_format(document, FORMAT)
        return network_from_json(document)


def network_to_json(network: Network) -> dict[str, Any]:
    hamlets = zip(network.names, network.capacities, network.mayors, strict=True)
    document: dict[str, Any] = {"hamlets": [{"name": a, "capacity": c, "mayors": m} for a, c, m in hamlets]}
    if network.links is not None:
        document["links"] = [
            {
                "between": [network.names[h] for h in pair],
                **{key: x for key, x in link._asdict().items() if x is not None},
            }
            for pair, link in network.links.items()
        ]
    return document


def network_from_json(document: dict[str, Any]) -> tuple[Network, bool]:
    _entry(document, "a network", ("format", "hamlets", "links"))
    hamlets, links = document.get("hamlets"), document.get("links")
    if isinstance(hamlets, dict):
        hamlets = [{"name": name, **fields} if isinstance(fields, dict) else fields for name, fields in hamlets.items()]
    if not isinstance(hamlets, list) or not isinstance(links, list | None):
        raise InputError('a network has a list "hamlets" and, unless all are linked, a list "links"')
    hamlets = [_entry(hamlet, "a hamlet", ("name", "capacity", "mayors")) for hamlet in hamlets]
    names = [str(hamlet.get("name", h)) for h, hamlet in enumerate(hamlets)]
    sized = ["capacity" in hamlet for hamlet in hamlets]
    if any(sized) and not all(sized):
        raise InputError(f"hamlet {names[sized.index(False)]!r} has no capacity, though others do")
    numbers = {name: h for h, name in enumerate(names)}
    pairs = dict(_link(link, numbers) for link in links or [])
    if links and len(pairs) < len(links):
        raise InputError("a link is listed twice")
    capacities, mayors = (
        [_whole(hamlet.get(key, default)) for hamlet in hamlets] for key, default in (("capacity", 0), ("mayors", 1))
    )
    return Network(capacities, mayors=mayors, links=None if links is None else pairs, names=names), all(sized)


def _whole(value: Any) -> Any:
    return int(value) if isinstance(value, float) and value.is_integer() else value


def _entry(entry: Any, what: str, keys: tuple[str, ...]) -> dict[str, Any]:
    """Unknown keys are refused, since a misspelt one would silently become a default."""
    if not isinstance(entry, dict) or not set(entry) <= set(keys):
        found = min(set(entry) - set(keys)) if isinstance(entry, dict) else entry
        raise InputError(f"{what} takes the keys {', '.join(keys)}; found {excerpt(found)}")
    return entry


def _link(entry: Any, numbers: dict[str, int]) -> tuple[tuple[int, int], Link]:
    fields = dict(
        _entry({"between": entry} if isinstance(entry, list) else entry, "a link", ("between", *Link._fields))
    )
    ends = fields.pop("between", None)
    if not isinstance(ends, list) or len(ends) != 2:
        raise InputError(f'a link needs "between" with two hamlets\' names: {excerpt(entry)}')
    for end in ends:
        if str(end) not in numbers:
            raise InputError(f"a link names {excerpt(end)}, which is not among the hamlets")
    return (numbers[str(ends[0])], numbers[str(ends[1])]), Link(**fields)
