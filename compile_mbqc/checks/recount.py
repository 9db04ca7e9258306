"""Count the depth, fusions and waits again, without the code that the back ends steer by."""

from collections.abc import Mapping
from graphlib import CycleError, TopologicalSorter
from typing import Any

from compile_mbqc.checks.common import Site, need, need_count, sites_of
from compile_mbqc.results.records import LatticeRecord, LayoutRecord, Record
from hamlets.base.errors import VerificationError, excerpt


def recount(record: Record) -> dict[str, int]:
    """The figures of a layout or a lattice that obeys the hardware's rules."""
    sites = sites_of(record)
    connection_layers = record.connection_layers.tolist()
    layers = [site.layer for site in sites] + connection_layers
    longest_link = _longest_link(record, sites)
    if isinstance(record, LayoutRecord):
        layers += [last for _, last in record.held.tolist()]
        emitted = [sites[state].layer for state, _ in record.vertices.tolist()]
        return {
            "depth": max(layers) + 1,
            "fusions": len(record.fusions) + len(connection_layers),
            "remote": len(connection_layers),
            "lifetime": max(longest_link, _longest_wait_for_basis(record, emitted) + 1),
        }
    assert isinstance(record, LatticeRecord)
    ended = [0] * record.vertex_count
    for _, layer, _, _, vertex in record.cells.tolist():
        ended[vertex] = max(ended[vertex], layer)
    return {
        "depth": max(layers) + 1,
        "remote": len(connection_layers),
        "longest_link": longest_link,
        "measurement_wait": _longest_wait_for_basis(record, ended),
    }


def check_figures(stated: Mapping[str, Any], counted: Mapping[str, int]) -> None:
    for name, value in stated.items():
        need(name in counted, "there is no figure {}; there are {}", excerpt(name), ", ".join(counted))
        need_count(name, value, counted[name])


def _longest_link(record: Record, sites: list[Site]) -> int:
    waits = [abs(sites[i].layer - sites[j].layer) for i, j in record.local_ends.tolist()]
    for ends, layer in zip(record.remote_ends.tolist(), record.connection_layers.tolist(), strict=True):
        waits += [abs(sites[end].layer - layer) for end in ends]
    return max(waits, default=0)


def _longest_wait_for_basis(record: Record, ready: list[int]) -> int:
    """A vertex is measured once it is ready, and at least a layer after each vertex that it depends on."""
    earlier: dict[int, list[int]] = {}
    for u, v in record.dependencies.tolist():
        earlier.setdefault(v, []).append(u)
    measured = list(ready)
    try:
        for v in TopologicalSorter(earlier).static_order():
            for u in earlier.get(v, ()):
                measured[v] = max(measured[v], measured[u] + 1)
    except CycleError:
        raise VerificationError("the dependencies have a cycle") from None
    return max(end - start for start, end in zip(ready, measured, strict=True))
