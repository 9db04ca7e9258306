"""What both of STMC's mappers work with: the qubits to map, the room for copies, and the cost of a finished tile."""

from dataclasses import replace
from typing import NamedTuple

from compile_mbqc.hardware.machine import Grid, Hardware
from compile_mbqc.mapping.cells import Cells
from compile_mbqc.mapping.fusion_graph import fusion_graph
from compile_mbqc.mapping.job import qubits_for
from compile_mbqc.mapping.photons import layout_of
from compile_mbqc.mapping.pieces import pieces_of
from compile_mbqc.mapping.request import Request
from compile_mbqc.results.compiled import Layout
from compile_mbqc.stmc.execution import Risks, chain_of, log10_reruns
from compile_mbqc.stmc.means import log_layers
from hamlets.base.errors import InputError

_DEFAULT_LAYER = Grid(96, 96)  # the paper's, for 16 qubits


class Cost(NamedTuple):
    log_layers: float  # of the mean, until the first copy ends
    log10_reruns: float  # breaks ties


class Tile(NamedTuple):
    layout: Layout
    cost: Cost

    @property
    def size(self) -> Grid:
        return Grid(*self.layout.grid)

    def with_details(self, **details: object) -> "Tile":
        return Tile(replace(self.layout, details=details), self.cost)


class Tiler:
    """One job, and how its tiles are run. `copies` is None for as many as fit."""

    def __init__(self, request: Request, copies: int | None, risks: Risks) -> None:
        self.request = request
        self.risks = risks
        self._copies = copies
        self._qubits = qubits_for(request.job)
        (self.piece,) = pieces_of(self._qubits, qpus=1)
        self.fusions = fusion_graph(self.piece, request.resource_state.leaves, rotation={})

    def tile_of(self, cells: Cells, size: Grid) -> Tile:
        layout = layout_of(self.request.job, self._qubits, [cells], Hardware(size, self.request.resource_state))
        copies = self._copies or max(1, self._room(size))
        return Tile(layout, Cost(log_layers(chain_of(layout, self.risks), copies), log10_reruns(layout, self.risks)))

    def fits(self, size: Grid) -> bool:
        """Whether the layer holds the copies. If only they were given, it is as large as they need."""
        return (self._copies is not None and self.request.grid is None) or self._room(size) >= (self._copies or 1)

    def copies_of(self, size: Grid) -> int:
        """How many copies of a tile run. It is an error if they do not fit the layer."""
        room = self._room(size)
        if not self.fits(size):
            needed = self._copies or 1
            raise InputError(f"a {self._layer} layer holds {room} tiles of {size}, not {needed}; give a larger grid")
        return self._copies or room

    def figures_without_ilp(self, tile: Tile) -> dict[str, int]:
        """As `Solver.figures`. The bound leaves out the states that the fusion graph lacks, and their fusions."""
        layout = tile.layout
        _, layer_of, _, _ = layout.states.T
        held, last_layer = layout.held.T
        cost = len(layout.states) + int((last_layer - layer_of[held]).sum()) + len(layout.fusions)
        added = len(layout.states) - len(self.fusions.qubit)
        return {"subgraphs": layout.depth, "optimal": 0, "repeated": 0, "cost": cost, "bound": cost - 2 * added}

    @property
    def _layer(self) -> Grid:
        return self.request.grid or _DEFAULT_LAYER

    def _room(self, size: Grid) -> int:
        return (self._layer.width // size.width) * (self._layer.height // size.height)
