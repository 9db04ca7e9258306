"""The public `Layout` and `Lattice`: the records, with their figures, file and picture as methods."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from compile_mbqc.hardware.machine import Grid, fibre_loss
from compile_mbqc.results.figures import figures_of
from compile_mbqc.results.json_format import result_text
from compile_mbqc.results.picture import draw
from compile_mbqc.results.records import LatticeRecord, LayoutRecord, Record
from compile_mbqc.results.replay import Shots, replay
from hamlets.base.paths import PathLike
from hamlets.base.pictures import Pictured
from hamlets.base.writing import write_whole

_WAITS = ("lifetime", "longest_link", "measurement_wait")  # the figures that are times spent in fibre


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Compiled(Record, Pictured):
    """The methods that a `Layout` and a `Lattice` share. `Record` lists the attributes."""

    _saves_verdict: bool = True  # a file that came without one is saved again as it was

    def __repr__(self) -> str:
        return f"<{self._summary()}>"

    @cached_property
    def figures(self) -> dict[str, int]:
        """`depth` and `remote`; a layout's `fusions` and `lifetime`, or a lattice's `longest_link` and wait."""
        return figures_of(self)

    @property
    def depth(self) -> int:
        """The number of layers."""
        return self.figures["depth"]

    @property
    def answer_cycle(self) -> int | None:
        """The clock cycle in which the last result is known, feed-forward included. None for a file without rules."""
        return None if self.rules is None else self.rules.answer_cycle

    def photon_loss(self, nanoseconds: float = 1.0) -> float:
        """The chance that fibre loses the photon that waits longest, with this clock period."""
        longest = max(self.figures.get(name, 0) for name in _WAITS)
        return fibre_loss(longest, nanoseconds)

    def save(self, path: PathLike) -> None:
        """Write it as JSON, which `compile_mbqc.load` and `hamlets verify` read."""
        verdict = self.verdict if self._saves_verdict else None
        write_whole(path, result_text(self, self.figures, verdict))

    def _summary(self) -> str:
        parts = [f"{name.replace('_', ' ')} {value:,}" for name, value in self.figures.items()]
        if self.verified:
            parts.append("verified")
        return f"{type(self).__name__} on {Grid(*self.grid)}: {', '.join(parts)}"

    def _draw(self) -> Any:
        return draw(self, self._summary(), self.depth)


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Layout(LayoutRecord, Compiled):
    """Every resource state and fusion that makes the program's graph state."""

    @property
    def lifetime(self) -> int:
        """The most layers that any photon waits, for a fusion or for its measurement basis."""
        return self.figures["lifetime"]

    def corrections(self, fused: Sequence[tuple[int, int]], removed: Mapping[tuple[int, int], int]) -> set[int]:
        """The vertices that need a Z to be left in the graph state.

        Args:
            fused: the outcomes of XZ and of ZX for each row of `fusions`, and then of `remote`.
            removed: the Z outcome of each other (state, photon) that is no vertex.
        """
        size = self.resource_state.photons
        outcomes = {state * size + photon: int(outcome) for (state, photon), outcome in removed.items()}
        for photons, both in zip(self.fused_photons.tolist(), fused, strict=True):
            outcomes.update(zip(photons, map(int, both), strict=True))
        return {v for v, has_z in enumerate(replay(self, Shots(outcomes)).has_z) if has_z}


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Lattice(LatticeRecord, Compiled):
    """The program embedded in layers of logical cells: a tree of cells for each vertex."""
