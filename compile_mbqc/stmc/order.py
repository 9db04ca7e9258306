"""The order in which to build a tile's qubits, so that few of them wait while fusions are made.

A qubit waits from when it is built until its last neighbour is. Qubits are taken in the order of a guide, except that
one which leaves no more qubits waiting than before is built at once. The guide is then improved by local search: one
qubit is moved in it, and the change is kept unless there is more waiting.
"""

from typing import NamedTuple

import numpy as np

from compile_mbqc.mapping.pieces import Piece
from compile_mbqc.stmc.tasks import comes_early
from hamlets.base.arrays import Array
from hamlets.base.kernels import kernel

# Bounds on one search, set by trial: ten times as much lessens the waiting by a few percent.
_MOST_WORK = 10_000_000  # trials times the size of the graph
_TRIALS_PER_QUBIT = 30


class Order(NamedTuple):
    waiting: int  # summed over the edges: the qubits that wait while it is made
    qubits: list[int]


def narrow_order(piece: Piece, guide: list[int], rng: np.random.Generator) -> Order:
    """The best order found, starting from this order of the piece's qubits."""
    number = {qubit: i for i, qubit in enumerate(guide)}
    indptr = np.cumsum([0, *(len(piece.neighbours[qubit]) for qubit in guide)])
    indices = np.array([number[u] for qubit in guide for u in piece.neighbours[qubit]], np.int64)
    trials = min(_TRIALS_PER_QUBIT * len(guide), _MOST_WORK // (len(guide) + len(indices)))

    waiting, order, choices = _follow(indptr, indices, np.arange(len(guide)))
    for source, target in rng.random((trials, 2)).tolist():
        changed = _moved(order, choices, source, target)
        found = _follow(indptr, indices, changed)
        if found[0] <= waiting:
            waiting, order, choices = found
    return Order(waiting, [guide[i] for i in order])


def delayed_for_bases(piece: Piece, order: list[int], dependencies: Array) -> list[int]:
    """Build a qubit later if it or a pendant would only wait for a basis, as far as its neighbours wait anyway.

    The model of a run does not charge that wait, but hardware does.
    """
    start = {qubit: i for i, qubit in enumerate(order)}
    end = {qubit: max(start[u] for u in (qubit, *near)) for qubit, near in piece.neighbours.items()}
    measured = dict(start)  # at the earliest
    for qubit, stubs in piece.stubs.items():
        for stub in stubs:
            measured[stub.partner] = start[qubit] if comes_early(piece, qubit, stub) else end[qubit]
    for u, v in dependencies.tolist():  # all rows into u come before any out of it
        measured[v] = max(measured[v], measured[u])

    def place(qubit: int) -> tuple[int, int]:
        if end[qubit] > start[qubit]:
            return start[qubit], 0
        wanted = max([measured[qubit], *(measured[stub.partner] for stub in piece.stubs[qubit])])
        latest = min([wanted, *(end[u] for u in piece.neighbours[qubit])])
        return latest, latest - start[qubit]  # after the qubit that was there

    return sorted(order, key=place)


@kernel
def _moved(order: Array, choices: Array, source: float, target: float) -> Array:
    """A guide that begins with the choices, in which one qubit has another place. The fractions pick both."""
    is_choice_moved = source < 0.5
    among = choices if is_choice_moved else order
    qubit = among[int(2 * source % 1 * len(among))]
    place = int(target * len(choices))
    guide = np.empty(len(choices) + 1 + len(order), np.int64)  # a qubit counts where it first appears
    for i in range(len(choices)):
        guide[i + (i >= place)] = choices[i] if choices[i] != qubit else choices[0]
    guide[place] = qubit
    for i in range(len(order)):
        guide[len(choices) + 1 + i] = order[i]
    return guide


@kernel
def _follow(indptr: Array, indices: Array, guide: Array) -> tuple[int, Array, Array]:
    """The waiting, the order, and the choices: those of its qubits that were built on the guide's word."""
    n = len(indptr) - 1
    missing = indptr[1:] - indptr[:-1]  # each qubit's neighbours that are not built
    is_built = np.zeros(n, np.bool_)
    order = np.empty(n, np.int64)
    choices = np.empty(n, np.int64)
    stack = np.empty(2 * n + 1, np.int64)  # qubits to build at once
    built = chosen = waiting = total = 0
    for choice in guide:
        if is_built[choice]:
            continue
        choices[chosen] = choice
        chosen += 1
        stack[0] = choice
        height = 1
        while height:
            height -= 1
            v = stack[height]
            if is_built[v]:
                continue
            is_built[v] = True
            order[built] = v
            built += 1
            total += waiting * (indptr[v + 1] - indptr[v] - missing[v])
            waiting += missing[v] > 0
            if missing[v] == 1:
                stack[height] = _last_missing(indptr, indices, is_built, v)
                height += 1
            for i in range(indptr[v], indptr[v + 1]):
                u = indices[i]
                missing[u] -= 1
                if missing[u] == 0 and is_built[u]:
                    waiting -= 1
                elif missing[u] == 0:  # u need not wait at all
                    stack[height] = u
                    height += 1
                elif missing[u] == 1 and is_built[u]:  # its last neighbour waits in its place
                    stack[height] = _last_missing(indptr, indices, is_built, u)
                    height += 1
    return total, order, choices[:chosen]


@kernel
def _last_missing(indptr: Array, indices: Array, is_built: Array, qubit: int) -> int:
    i = indptr[qubit]
    while is_built[indices[i]]:
        i += 1
    return indices[i]  # type: ignore[no-any-return]
