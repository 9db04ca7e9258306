"""The cells and links that the mapper has made so far."""

from compile_mbqc.hardware.machine import Grid


class Embedding:
    """A live qubit waits in a delay line at its newest cell, from which its next link through time will leave."""

    def __init__(self, grid: Grid, skew: bool) -> None:
        self.grid = grid
        self.skew = skew
        self.cell_layer: list[int] = []
        self.cell_site: list[int] = []
        self.cell_qubit: list[int] = []
        self.links: list[tuple[int, int]] = []  # between cells of one QPU
        self.waits_at: dict[int, int] = {}  # a cell, for each qubit that has started

    def add_cell(self, qubit: int, layer: int, site: int, linked_to: int | None) -> int:
        cell = len(self.cell_qubit)
        self.cell_layer.append(layer)
        self.cell_site.append(site)
        self.cell_qubit.append(qubit)
        self.waits_at[qubit] = cell
        if linked_to is not None:
            self.links.append((linked_to, cell))
        return cell

    def layer(self, qubit: int) -> int:
        return self.cell_layer[self.waits_at[qubit]]

    def site(self, qubit: int) -> int:
        return self.cell_site[self.waits_at[qubit]]

    def has_cell(self, qubit: int) -> bool:
        """False before a qubit starts, and for a successor that still waits at the cell of the qubit before it."""
        return qubit in self.waits_at and self.cell_qubit[self.waits_at[qubit]] == qubit

    def reach(self, qubit: int) -> list[int]:
        """The sites at which a qubit's next link through time may arrive."""
        origin = self.site(qubit)
        return [origin, *self.grid.neighbours[origin]] if self.skew else [origin]
