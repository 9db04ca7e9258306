"""First homes for the wires, from views of the circuit that are coarser or finer in time.

The coarsest view collapses the whole time axis: two wires attract by all the gates that they share. Each finer one
halves a gate's weight sooner, and so fits the beginning of the circuit more closely. Swaps of homes are annealed on
the chosen view. The wires in blocks of their own order are a start too, since many circuits are written along a line.
"""

from typing import Any, NamedTuple

import numpy as np

from hamlets.base.arrays import Array
from hamlets.base.kernels import lean_kernel
from hamlets.base.sparse import sparse_matrix
from hamlets.dynamic.wires.form import Wires
from hamlets.dynamic.wires.moves import Machine
from hamlets.model.routes import UNROUTABLE

# All of these were set by trial.
_SWAPS_A_WIRE = 1000
_MOST_SWAP_STEPS = 3e7  # each swap looks at the partners of two wires
_HOT = 0.3  # as shares of a wire's mean attraction: a temperature that forgets its start
_WARM = 0.03  # and one that only improves it
_FARTHEST = 1e3  # times the dearest route, in place of one that does not exist


class Start(NamedTuple):
    homes: Array
    steps: int


def in_blocks(n: int, villagers: Array, rng: np.random.Generator) -> Array:
    """Consecutive wires together, with the free villagers at one end, at the other, or spread evenly."""
    slots = np.repeat(np.arange(len(villagers)), np.minimum(villagers, n))
    taken = [np.arange(n), np.arange(n) + len(slots) - n, np.arange(n) * len(slots) // n]
    return np.asarray(slots[taken[rng.integers(len(taken))]])


def annealed(wires: Wires, machine: Machine, half_life: float, rng: np.random.Generator) -> Start:
    """Homes that keep partners near, where a gate's weight halves with each `half_life` gates before it on a wire."""
    n = len(wires.first_segment) - 1
    attraction = _attraction(wires, half_life)
    homes = in_blocks(n, machine.villagers, rng)
    free = np.minimum(machine.villagers, n) - np.bincount(homes, minlength=len(machine.villagers))
    slots = np.concatenate((homes, np.repeat(np.arange(len(free)), free)))  # the entries from n on are free villagers
    routable = machine.distance[machine.distance < UNROUTABLE].max()
    distance = np.minimum(machine.distance, _FARTHEST * max(routable, 1))

    steps_a_swap = 2 * (1 + attraction.nnz // n)
    swaps = int(min(_SWAPS_A_WIRE * n, _MOST_SWAP_STEPS / steps_a_swap))
    temperature = rng.choice([_HOT, _WARM]) * attraction.sum() / n * max(routable, 1) * np.linspace(1, 0, swaps) ** 2
    _anneal(
        attraction.indptr.astype(np.int64),
        attraction.indices.astype(np.int64),
        attraction.data,
        distance,
        slots,
        np.column_stack((rng.integers(n, size=swaps), rng.integers(len(slots), size=swaps))),
        temperature * rng.exponential(size=swaps),
    )
    return Start(slots[:n].copy(), swaps * steps_a_swap)


def _attraction(wires: Wires, half_life: float) -> Any:
    """A sparse matrix with, for each two wires, the weight of the gates that they share."""
    n = len(wires.first_segment) - 1
    sizes = np.diff(wires.operand_start)
    gate = np.repeat(np.arange(len(sizes)), sizes)
    wire = wires.wire[wires.operands]
    gates_before = wires.use_start[wires.operands] - wires.use_start[wires.first_segment[wire]]
    weight = 0.5 ** (np.bincount(gate, gates_before) / sizes / half_life) / np.maximum(sizes - 1, 1)
    incidence = sparse_matrix(gate, wire, (len(sizes), n), np.sqrt(weight[gate]))
    return (incidence.T @ incidence).tocsr()


@lean_kernel
def _anneal(
    indptr: Array, partners: Array, weights: Array, distance: Array, slots: Array, swaps: Array, allowances: Array
) -> None:
    """Make each swap that raises the cost by less than its allowance."""
    for step in range(len(swaps)):
        first, second = swaps[step, 0], swaps[step, 1]
        if slots[first] == slots[second]:
            continue
        rise = 0.0
        for w, other in ((first, second), (second, first)):
            if w < len(indptr) - 1:
                for i in range(indptr[w], indptr[w + 1]):
                    if partners[i] != first and partners[i] != second:
                        there = slots[partners[i]]
                        rise += weights[i] * (distance[slots[other], there] - distance[slots[w], there])
        if rise <= allowances[step]:
            slots[first], slots[second] = slots[second], slots[first]
