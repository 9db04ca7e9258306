"""`protocols.sweep`: turn a caller's values into a sweep's axes, and run it."""

import os
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from concurrent.futures import Executor
from pathlib import Path
from typing import Any

from hamlets.base.errors import InputError, excerpt, whole_number
from hamlets.base.paths import PathLike
from hamlets.base.pictures import renderer_for
from hamlets.base.workers import local_or
from hamlets.base.writing import check_writable, write_whole
from hamlets.inputs.readers.builder import FileOptions
from hamlets.model.network import Network
from hamlets.sweep.axes import Axes, builds_plans, cases_of, check_not_per_hamlet
from hamlets.sweep.case import STATIC, Each
from hamlets.sweep.costs import measure_costs
from hamlets.sweep.entry import sweep as run_sweep
from hamlets.sweep.picture import draw
from hamlets.sweep.sources import Sources
from hamlets.sweep.table import typed
from protocols.sweeping.measuring import measure_plan


def sweep(
    inputs: object,
    k: int | Iterable[int] | None = None,
    *,
    method: str | Iterable[str] = "auto",
    protocol: str | Iterable[str] = "auto",
    topology: str | Iterable[str] | None = None,
    network: Network | PathLike | Iterable[Network | PathLike] | Mapping[str, Network | PathLike] | None = None,
    mayors: int | Iterable[int | Iterable[int]] | None = None,
    capacity: int | Iterable[int | Iterable[int]] | None = None,
    dynamic: str | Iterable[str | None] | None = None,
    seed: int | Iterable[int] = 0,
    effort: str = "default",
    plans: bool = True,
    translation: str | None = None,
    format: str | None = None,
    index: int | None = None,
    header: bool | None = None,
    columns: Sequence[str | int] | None = None,
    output: PathLike | None = None,
    plot: PathLike | None = None,
    retry: bool = False,
    executor: Executor | None = None,
    progress: Callable[[float], None] | None = None,
) -> list[dict[str, Any]]:
    """Make a verified plan for every combination of inputs, machines and methods, and return a row for each.

    The arguments from `k` to `seed` each take one value, as for `distribute`, or several. The rows suit
    `pandas.DataFrame`. A case that cannot run is a row with its cause under `error`.

    Args:
        inputs: one thing that `hamlets.load` takes, a list of them, or a mapping from names to them. A list of edges
            or a dict of neighbours must be given in such a mapping.
        network: a `Network` or a file, a list of them, or a mapping from names to them. Each is a machine of its own,
            beside those that `topology` and `mayors` ask for.
        mayors: a list has a value for each machine, so one for each hamlet is a list within it: `[1, [1, 2, 1]]`.
        capacity: likewise.
        dynamic: `static` (or None), `rigid` or `eager`.
        plans: if False, count only each partition's costs, unless an axis needs plans.
        translation: as for `hamlets.load`, and so are `format`, `index`, `header` and `columns`, which are for files.
        output: a CSV file to add the rows to. The cases that it has already are not run again.
        plot: a `.png`, `.svg` or `.pdf` file for a picture of the rows.
        retry: run the cases that `output` has as failed again.
        executor: where the cases run, such as a Dask client's `get_executor()`. The default is a pool of threads.
        progress: called with the share of the cases that is done.

    >>> rows = sweep("grid:4x4", 4, method="bury", topology=["complete", "line"], mayors=2)
    >>> [(row["topology"], row["bell_pairs"], row["verified"]) for row in rows]
    [('complete', 7, True), ('line', 10, True)]
    """
    named_inputs = _by_name(inputs, "input")
    networks = {} if network is None else _by_name(network, "network")
    for one in networks.values():
        if not isinstance(one, Network | str | os.PathLike):
            raise InputError(f"a network is a Network or a file, not {excerpt(one)}")
    ks = [whole_number(one, "the number of hamlets", 1) for one in _several(k, "k")]
    axes = Axes(
        ks=ks,
        methods=_several(method, "method") or ["auto"],
        protocols=_several(protocol, "protocol") or ["auto"],
        seeds=[whole_number(one, "the seed") for one in _several(seed, "seed")] or [0],
        effort=effort,
        topologies=_several(topology, "topology"),
        mayors=_counts(mayors, ks, "mayors"),
        capacities=_counts(capacity, ks, "capacity"),
        dynamic=[STATIC if mode is None else mode for mode in _several(dynamic, "dynamic")],
        plans=plans,
    )
    render = renderer_for(plot) if plot else None
    _check_outputs([output, plot], read=[*named_inputs.values(), *networks.values()])

    sources = Sources(named_inputs, networks, FileOptions(format, index, header, columns), translation)
    cases = cases_of(axes, sources)
    measure = measure_plan if builds_plans(axes, sources) else measure_costs
    path = Path(output) if output else None
    with local_or(executor) as pool:  # new processes would each run the caller's script again
        swept = run_sweep(cases, sources, measure, path, executor=pool, retry=retry, progress=progress)
    rows = [typed(row) for row in swept.rows]
    if plot and render:
        write_whole(plot, render(draw(rows)))
    return rows


def _several(given: Any, what: str) -> list[Any]:
    """An axis's values, of which there are none only if it was not given."""
    if given is None:
        return []
    values = list(given) if isinstance(given, Iterable) and not isinstance(given, str) else [given]
    if not values:
        raise InputError(f"{what} is empty, so the sweep has no cases")
    return values


def _counts(given: Any, ks: list[int], what: str) -> list[Each]:
    """The axis of mayors or of capacities."""
    values: list[Each] = []
    for value in _several(given, what):
        if isinstance(value, Iterable) and not isinstance(value, str):
            values.append(tuple(whole_number(count, f"a hamlet's {what}") for count in value))
        else:
            values.append(whole_number(value, what, 1))
    plain = [value for value in values if isinstance(value, int)]
    if plain == values and not isinstance(given, range):
        check_not_per_hamlet(plain, ks, what, per_hamlet=f"{what}={[plain]}")
    return values


def _by_name(given: object, what: str) -> dict[str, Any]:
    """A file or a generator goes by its own name, and an object without one by its place in the list."""
    if isinstance(given, Mapping):
        named = {str(name): one for name, one in given.items()}
        if len(named) < len(given):
            raise InputError(f"two {what}s have the same name")
    else:
        named = {}
        for place, one in enumerate(given if isinstance(given, list | tuple | set | Iterator) else [given], 1):
            if isinstance(one, list | tuple):
                raise InputError(f"{what} {place} is {excerpt(one)}; give a list of edges a name, as in {{'g': edges}}")
            named[os.fspath(one) if isinstance(one, str | os.PathLike) else f"{what} {place}"] = one
    if not named:
        raise InputError(f"there is no {what}, so the sweep has no cases")
    return named


def _check_outputs(outputs: list[PathLike | None], read: list[object]) -> None:
    taken = {os.path.realpath(one) for one in read if isinstance(one, str | os.PathLike)}
    for path in filter(None, outputs):
        check_writable(path)
        if os.path.realpath(path) in taken:
            raise InputError(f"cannot write {os.fspath(path)}: this sweep already reads or writes that file")
        taken.add(os.path.realpath(path))
