"""The two sides' answers, compared."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import hamlets


class Side(NamedTuple):
    """One side's figures for one method. What it did not compute is None."""

    cut_edges: int | None = None
    vcg: int | None = None
    seconds: float | None = None


class Comparison(NamedTuple):
    """One method on both sides. `same_assignment` is None where Julia only costed our partition."""

    ours: Side
    julia: Side
    same_assignment: bool | None


@dataclass(frozen=True)
class Report:
    """The result of `crosscheck`.

    Attributes:
        source: `live`, or `recorded` if Julia was not run.
        julia_version: of the live or the recorded Julia.
        differences: a sentence for each disagreement.
        unanswered: a sentence for each thing that Julia could not be asked.
        methods: the figures, by method.
    """

    source: str
    julia_version: str
    differences: tuple[str, ...]
    unanswered: tuple[str, ...]
    methods: Mapping[str, Comparison] = field(repr=False)

    @property
    def agree(self) -> bool:
        """Whether the two sides agree on everything that both computed."""
        return not self.differences


def compare(ours: Mapping[str, tuple[hamlets.Partition, float]], answer: Mapping[str, Any], source: str) -> Report:
    differences, unanswered, methods = [], [], {}
    for method, (split, seconds) in ours.items():
        theirs, same = answer["methods"][method], None
        if "homes" in theirs:
            pairs = enumerate(zip(split.homes.tolist(), theirs["homes"], strict=True))
            first = next(((v, a, b) for v, (a, b) in pairs if a != b), None)
            same = first is None
            if first:
                v, a, b = first
                differences.append(
                    f"{method}: the first differing vertex is {split.graph.labels[v]!r} (Julia's vertex {v + 1}), "
                    f"in hamlet {a} here and {b} in Julia, counting from 0"
                )
        mine = Side(split.costs.cut_edges, split.costs.vcg, seconds)
        methods[method] = Comparison(mine, Side(*map(theirs.get, Side._fields)), same)
        differences += [
            f"{method}: {name} is {getattr(mine, name)} here and {theirs[name]} in Julia"
            for name in ("cut_edges", "vcg")
            if theirs.get(name, getattr(mine, name)) != getattr(mine, name)
        ]
        unanswered += [f"{method}: {theirs['unanswered']}"] if "unanswered" in theirs else []
    n, k = len(split.graph), len(split.network)
    gaps = {
        f"Julia's BURY needs k to divide n, and {k} does not divide {n}; it only costed our partitions": n % k,
        "Julia's matching cost fails for k = 1": k == 1,
        "the recordings hold no costs for auto's partition": source == "recorded",
    }
    unanswered += [gap for gap, applies in gaps.items() if applies]
    return Report(source, answer["version"], tuple(differences), tuple(unanswered), methods)
