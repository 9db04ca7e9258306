"""What a cross-check finds."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple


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
