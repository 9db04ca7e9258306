"""Kernels that choose and apply a gate between two hamlets, on the rows that `group` describes.

The controlled-Pauli gate between P in hamlet a and Q in hamlet b multiplies a row by Q if it anticommutes with P, and
by P if it anticommutes with Q. Take a row g, and a partner f that anticommutes with it in a. With Q as g's part in b
and P as f's part in a, the gate takes g out of b. If the two anticommute in b as well, it also takes f out of a.
"""

import numpy as np

from hamlets.base.arrays import Array
from hamlets.base.kernels import inner_kernel, kernel
from hamlets.transfers.disentangling.group import anticommutes, random_below, touches

_PASS_OVER = 0.2  # the chance that a partner is left for a longer one; 0.1 to 0.6 did alike on random graphs and codes


@kernel
def apply_gate(rows: Array, a: int, b: int, paulis: Array) -> None:
    """The controlled-Pauli gate between `paulis[0]` in hamlet a and `paulis[1]` in hamlet b."""
    for i in range(len(rows)):
        gains_in_b = anticommutes(rows, i, a, paulis, 0)
        gains_in_a = anticommutes(rows, i, b, paulis, 1)
        for w in range(rows.shape[2]):
            rows[i, a, w] ^= paulis[0, w] * gains_in_a
            rows[i, b, w] ^= paulis[1, w] * gains_in_b


@kernel
def choose_gate(rows: Array, lengths: Array, distance: Array, draws: int, seed: int) -> tuple[int, int, Array]:
    """The most promising of some random gates that shorten one of the shortest rows: its hamlets, and its Paulis."""
    np.random.seed(seed)
    count, _, words = rows.shape
    shortest = 1
    while shortest < count and lengths[shortest] == lengths[0]:
        shortest += 1
    paulis = np.empty((2, words), np.int64)
    best_paulis = np.empty((2, words), np.int64)
    best_score = np.inf
    best_a = best_b = 0
    for _ in range(draws):
        g = random_below(shortest)
        a, b = _random_leaf(rows, g, distance)
        f = _partner(rows, g, a, b)
        for w in range(words):
            paulis[0, w] = rows[f, a, w]
            paulis[1, w] = rows[g, b, w]
        score = lengths[f]
        for i in range(count):  # a hamlet more or less matters most to a short row
            if anticommutes(rows, i, a, paulis, 0):
                score += _hamlets_gained(rows, i, b, paulis, 1) / lengths[i]
            if anticommutes(rows, i, b, paulis, 1):
                score += _hamlets_gained(rows, i, a, paulis, 0) / lengths[i]
        if score < best_score:
            best_score, best_a, best_b = score, a, b
            best_paulis, paulis = paulis, best_paulis
    return best_a, best_b, best_paulis


@inner_kernel
def _partner(rows: Array, g: int, a: int, b: int) -> int:
    """A short row that anticommutes with row g in a, and if possible in b. There is one, as g's part is not local."""
    partner = -1
    for f in range(len(rows)):
        if not anticommutes(rows, f, a, rows[g], a):
            continue
        if anticommutes(rows, f, b, rows[g], b):
            partner = f
            if np.random.random() > _PASS_OVER:
                break
        elif partner < 0:
            partner = f
    return partner


@inner_kernel
def _hamlets_gained(rows: Array, i: int, h: int, paulis: Array, j: int) -> int:
    """1 if multiplying by `paulis[j]` takes row i into hamlet h, -1 if it takes it out, and otherwise 0."""
    bits = 0
    for w in range(rows.shape[2]):
        bits |= rows[i, h, w] ^ paulis[j, w]
    return int(bits != 0) - int(touches(rows, i, h))


@kernel
def _random_leaf(rows: Array, g: int, distance: Array) -> tuple[int, int]:
    """The last branch that Prim's algorithm adds to row g's tree, from a random root and with ties broken at random."""
    members = np.empty(rows.shape[1], np.int64)
    count = 0
    for h in range(rows.shape[1]):
        if touches(rows, g, h):
            place = random_below(count + 1)
            members[count] = members[place]
            members[place] = h
            count += 1
    if len(distance) == 0:
        return members[0], members[1]
    parent = leaf = 0
    for inside in range(1, count):
        parent, leaf = 0, inside
        for i in range(inside):
            for j in range(inside, count):
                if distance[members[i], members[j]] < distance[members[parent], members[leaf]]:
                    parent, leaf = i, j
        members[inside], members[leaf] = members[leaf], members[inside]
    return members[parent], members[count - 1]
