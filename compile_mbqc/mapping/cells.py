"""What a mapper of layouts returns: where each qubit's resource states are and which are fused, but no photons yet."""

from dataclasses import dataclass, field

from compile_mbqc.mapping.pieces import Stub


@dataclass
class Cells:
    """A cell is a resource state, or one lane of a state that carries two routes. Cells are numbered as they are added.

    Attributes:
        layer: each cell's layer.
        site: each cell's site.
        qubit: the qubit that each cell is a part of.
        links: the pairs of cells that are fused. Within a qubit they form a tree; between two qubits they are edges.
        stubs: each stub, after the cell that keeps a leaf for it.
        held: for a cell that keeps its site in later layers, the last of them.
    """

    layer: list[int] = field(default_factory=list)
    site: list[int] = field(default_factory=list)
    qubit: list[int] = field(default_factory=list)
    links: list[tuple[int, int]] = field(default_factory=list)
    stubs: list[tuple[int, Stub]] = field(default_factory=list)
    held: dict[int, int] = field(default_factory=dict)

    def add(self, layer: int, site: int, qubit: int) -> int:
        """Add a cell, and return its number."""
        self.layer.append(layer)
        self.site.append(site)
        self.qubit.append(qubit)
        return len(self.qubit) - 1

    def extend(self, other: "Cells") -> None:
        """Add another QPU's cells, numbered after these."""
        first = len(self.qubit)
        self.layer += other.layer
        self.site += other.site
        self.qubit += other.qubit
        self.links += [(first + a, first + b) for a, b in other.links]
        self.stubs += [(first + cell, stub) for cell, stub in other.stubs]
        self.held |= {first + cell: last for cell, last in other.held.items()}
