"""Compare our partitions with Julia's answer, which has the form that `worker` describes."""

from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

import hamlets
from julia_bridge.report import Comparison, Report, Side


class TimedPartition(NamedTuple):
    """Our side's result for one method."""

    partition: hamlets.Partition
    seconds: float


def compare(ours: Mapping[str, TimedPartition], answer: Mapping[str, Any], source: str) -> Report:
    """`ours` is by method, all for one graph and k. `source` is `live` or `recorded`."""
    differences: list[str] = []
    unanswered: list[str] = []
    methods = {}
    for method, (split, seconds) in ours.items():
        theirs = answer["methods"][method]
        same_assignment = None
        if "homes" in theirs:
            difference = _first_differing_vertex(split, theirs["homes"])
            same_assignment = difference is None
            if difference is not None:
                differences.append(f"{method}: {difference}")
        our_side = Side(split.costs.cut_edges, split.costs.vcg, seconds)
        julia_side = Side(theirs.get("cut_edges"), theirs.get("vcg"), theirs.get("seconds"))
        methods[method] = Comparison(our_side, julia_side, same_assignment)
        differences += [f"{method}: {difference}" for difference in _differing_costs(our_side, julia_side)]
        if "unanswered" in theirs:
            unanswered.append(f"{method}: {theirs['unanswered']}")
    unanswered += _not_asked(len(split.graph), len(split.network), source)
    return Report(source, answer["version"], tuple(differences), tuple(unanswered), methods)


def _first_differing_vertex(split: hamlets.Partition, julia_homes: list[int]) -> str | None:
    for v, (here, in_julia) in enumerate(zip(split.homes.tolist(), julia_homes, strict=True)):
        if here != in_julia:
            return (
                f"the first differing vertex is {split.graph.labels[v]!r} (Julia's vertex {v + 1}), "
                f"in hamlet {here} here and {in_julia} in Julia, counting from 0"
            )
    return None


def _differing_costs(ours: Side, julia: Side) -> Iterator[str]:
    for name in ("cut_edges", "vcg"):
        here = getattr(ours, name)
        in_julia = getattr(julia, name)
        if in_julia is not None and in_julia != here:
            yield f"{name} is {here} here and {in_julia} in Julia"


def _not_asked(n: int, k: int, source: str) -> Iterator[str]:
    """What is known beforehand to have no answer."""
    if n % k:
        yield f"Julia's BURY needs k to divide n, and {k} does not divide {n}; it only costed our partitions"
    if k == 1:
        yield "Julia's matching cost fails for k = 1"
    if source == "recorded":
        yield "the recordings hold no costs for auto's partition"
