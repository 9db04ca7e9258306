"""What the compilers return: a fusion layout or a lattice. docs/formats.md defines every array."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np

from compile_mbqc.hardware.machine import Grid, ResourceState, fibre_loss
from compile_mbqc.results.figures import lattice_figures, layout_figures
from hamlets.base.arrays import Array
from hamlets.base.paths import PathLike
from hamlets.base.pictures import Pictured
from hamlets.base.writing import write_whole
from hamlets.model.graph import Graph


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Compiled(Pictured):
    """What a `Layout` and a `Lattice` share.

    Attributes:
        graph: the program, with its measurements if it came from a circuit.
        dependencies: rows (u, v) where v's basis needs u's outcome.
        grid: the width and the height of a layer.
        k_max: the most remote links of a QPU in one connection layer.
        max_link: the delay limit that was asked for, if any.
        details: what the back end adds, such as its name and STMC's execution figures.
        verified: whether the checker has accepted it.
    """

    graph: Graph
    dependencies: Array
    grid: tuple[int, int]
    k_max: int = 0
    max_link: int | None = None
    details: Mapping[str, Any] = field(default_factory=dict)
    verified: bool = False

    def __repr__(self) -> str:
        figures = ", ".join(f"{name.replace('_', ' ')} {value:,}" for name, value in self.figures.items())
        return f"<{type(self).__name__} on {Grid(*self.grid)}: {figures}{', verified' * self.verified}>"

    @cached_property
    def figures(self) -> dict[str, int]:
        """`depth` and `remote`; a layout's `fusions` and `lifetime`, or a lattice's `longest_link` and wait."""
        return layout_figures(self) if isinstance(self, Layout) else lattice_figures(self)

    @property
    def depth(self) -> int:
        """The number of layers."""
        return self.figures["depth"]

    def photon_loss(self, nanoseconds: float = 1.0) -> float:
        """The chance that fibre loses the photon that waits longest, with this clock period."""
        return fibre_loss(
            max(self.figures.get(name, 0) for name in ("lifetime", "longest_link", "measurement_wait")), nanoseconds
        )

    def save(self, path: PathLike) -> None:
        """Write it as JSON, which `compile_mbqc.load` and `hamlets verify` read."""
        from compile_mbqc.result_files import result_text

        write_whole(path, result_text(self))

    def _draw(self) -> Any:
        from compile_mbqc.results.picture import draw

        return draw(self)


def rows(values: Any, columns: int) -> Array:
    return np.array(values, np.int64).reshape(-1, columns)


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Layout(Compiled):
    """Every resource state and fusion that makes the program's graph state."""

    resource_state: ResourceState
    states: Array  # qpu, layer, x, y
    vertices: Array  # state, photon
    fusions: Array  # state, photon, state, photon
    remote: Array  # the same, and the connection layer
    held: Array  # state, last layer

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
        from compile_mbqc.checks.layout import replay

        return replay(self, fused, removed)[1]


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Lattice(Compiled):
    """The program embedded in layers of logical cells: a tree of cells for each vertex."""

    cells: Array  # qpu, layer, x, y, vertex
    links: Array  # cell, cell
    remote: Array  # cell, cell, connection layer
