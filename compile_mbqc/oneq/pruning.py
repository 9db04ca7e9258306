"""Drop the states that the sweep mapper grew for their ports and then never needed."""

from collections import defaultdict

from compile_mbqc.mapping.cells import Cells


def pruned(cells: Cells) -> Cells:
    """The cells without the branches that lead to nothing, and with the layers that remain counted from 0."""
    dropped = _unneeded(cells)
    remaining = [cell for cell in range(len(cells.qubit)) if cell not in dropped]
    layers = sorted({cells.layer[cell] for cell in remaining})
    new_layer = {layer: i for i, layer in enumerate(layers)}

    kept = Cells()
    new_cell = {}
    for cell in remaining:
        new_cell[cell] = kept.add(new_layer[cells.layer[cell]], cells.site[cell], cells.qubit[cell])
    kept.links = [(new_cell[a], new_cell[b]) for a, b in cells.links if a in new_cell and b in new_cell]
    kept.stubs = [(new_cell[cell], stub) for cell, stub in cells.stubs]
    return kept


def _unneeded(cells: Cells) -> set[int]:
    """Trim each tree from its tips, up to a cell that holds an edge or a stub, or is its qubit's first."""
    first_cell: dict[int, int] = {}
    for cell, qubit in enumerate(cells.qubit):
        first_cell.setdefault(qubit, cell)
    needed = set(first_cell.values())
    needed.update(cell for cell, _ in cells.stubs)
    branches: dict[int, set[int]] = defaultdict(set)
    for a, b in cells.links:
        if cells.qubit[a] == cells.qubit[b]:
            branches[a].add(b)
            branches[b].add(a)
        else:
            needed.update((a, b))

    dropped = set()
    to_check = list(branches)
    while to_check:
        cell = to_check.pop()
        if cell not in needed and len(branches[cell]) == 1:
            dropped.add(cell)
            parent = branches[cell].pop()
            branches[parent].remove(cell)
            to_check.append(parent)
    return dropped
