"""Plan the protocol `disentangle`: local states, and then gates between hamlets that cost one Bell pair each.

The bicliques of the pairwise plan that nothing could improve on are set apart. The rest of the cut is reduced to its
core, and a search runs the core's preparation backwards. If that finds nothing cheaper than the pairwise plan, the plan
is the pairwise one, so it never costs more than `cut-rank`.
"""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from hamlets.base.arrays import Array, rank_in_group
from hamlets.base.errors import InputError
from hamlets.model.graph import Graph, from_edges
from hamlets.model.program import Program
from hamlets.model.routes import COST_ROUNDING, Routes
from hamlets.transfers.bicliques import Biclique
from hamlets.transfers.blocks import pair_blocks
from hamlets.transfers.disentangling.beam import State, search
from hamlets.transfers.disentangling.core import Core, core_of
from hamlets.transfers.disentangling.paulis import QUBITS_PER_WORD, from_words
from hamlets.transfers.disentangling.peeling import peel
from hamlets.transfers.rank import rank_one_terms

# Round numbers. The ranks are known only once a graph is split, so the first lets a large one be refused before that.
MAX_VERTICES = 10_000
MAX_CORE = 2048  # the sum of the hamlets' cut ranks
MAX_ENTANGLED_HAMLETS = 128

# `auto` disentangles a sparse graph only if its cut is small, and the search must not count on more than that.
_SPARSE_DEGREE = 7  # lattices, regular graphs and compiled circuits, of median degree up to 6, gained 0 to 2%
LARGEST_SPARSE_CORE = 400  # the sum of the cut ranks up to which a fast search takes a few tenths of a second


class Effort(NamedTuple):
    steps: int  # of one search
    tries_per_row: float  # which keeps the search of a small core short


# `compare` is one greedy pass, for comparing partitions. On cores of 60 to 140 qubits it was within about 6% of
# `default`, and each fourfold widening of a beam gained about 1%.
EFFORTS = {
    "compare": Effort(0, 0),
    "fast": Effort(10**9, 0.25),
    "default": Effort(10**10, 2),
    "max": Effort(10**11, 20),
}
_STEPS_PER_CALL = 100_000  # what calling the kernels costs a try, as measured


class Side(NamedTuple):
    """A Pauli on the core vertices of one hamlet."""

    hamlet: int
    pauli: int


class Gate(NamedTuple):
    """A controlled-Pauli gate: it negates the states on which both sides are -1."""

    near: Side
    far: Side
    idle: tuple[int, int]  # on each side, how many of the hamlet's first stabilizers hold both before and after it


class Disentangling(NamedTuple):
    """Each hamlet prepares its core vertices, the gates follow, and then the bicliques."""

    cost: float  # of all the Bell pairs, on their routes; UNROUTABLE or more if one has no route
    dense: Graph  # the edges that the gates make, up to signs and spreading from the core
    core: Core  # of `dense`
    stabilizers: dict[int, list[int]]  # of each hamlet's first state
    gates: list[Gate]
    bicliques: list[Biclique]  # the other cut edges


def is_sparse(graph: Graph) -> bool:
    """By the median degree, since a compiled circuit has a few hubs among many vertices of low degree."""
    return bool(np.median(np.diff(graph.indptr)) <= _SPARSE_DEGREE)


def has_open_inputs(graph: Graph) -> bool:
    return isinstance(graph, Program) and bool(graph.inputs)


def check_vertices(count: int) -> None:
    if count > MAX_VERTICES:
        raise InputError(
            f"the protocol disentangle takes at most {MAX_VERTICES:,} vertices, not {count:,}; use the protocol auto"
        )


def is_within_limit(hamlet_ranks: Array | tuple[int, ...]) -> bool:
    return bool(np.sum(hamlet_ranks) <= MAX_CORE and np.count_nonzero(hamlet_ranks) <= MAX_ENTANGLED_HAMLETS)


def disentangle(graph: Graph, homes: Array, routes: Routes | None, effort: str, seed: int) -> Disentangling:
    """The cheapest plan found. Each effort in `EFFORTS` repeats the work of those before it, and so is never dearer.

    Without routes, all hamlets are linked at cost 1.

    Raises:
        InputError: the hamlets' cut ranks fail `is_within_limit`.
    """
    _check_size(np.bincount(homes[core_of(graph, homes).vertices]))
    terms = rank_one_terms(pair_blocks(graph, homes, int(homes.max()) + 1)).sides()
    best = _pairwise(graph, homes, routes, terms)
    apart, dense = peel(graph, homes, terms)
    core = core_of(dense, homes)
    hamlets, places = np.unique(homes[core.vertices], return_inverse=True)
    if not len(hamlets):
        return best
    rows = _stabilizers(core, places)
    distance = np.zeros((0, 0))
    if routes is not None and not routes.uniform:
        distance = np.ascontiguousarray(routes.distance(hamlets[:, None], hamlets), float)
    cost_apart = _cost(apart, homes, routes)
    rng = np.random.default_rng(seed)
    limit = math.inf
    for tries in _tries(rows, effort):
        found = search(rows, distance, tries, rng, limit)
        if found:
            limit = found.cost
            if found.cost + cost_apart < best.cost * (1 - COST_ROUNDING):
                stabilizers, gates = _forwards(found, hamlets.tolist())
                best = Disentangling(float(found.cost + cost_apart), dense, core, stabilizers, gates, apart)
    return best


def _check_size(ranks: Array) -> None:
    if not is_within_limit(ranks):
        raise InputError(
            f"the cut ranks of {np.count_nonzero(ranks):,} hamlets add up to {ranks.sum():,}, and the limit of the "
            f"protocol disentangle is {MAX_CORE:,} over {MAX_ENTANGLED_HAMLETS} hamlets; use the protocol auto"
        )


def _cost(bicliques: list[Biclique], homes: Array, routes: Routes | None) -> float:
    ends = homes[np.array([(left[0], right[0]) for left, right in bicliques], int).reshape(-1, 2)]
    return float(len(ends) if routes is None else routes.distance(*ends.T).sum())


def _pairwise(graph: Graph, homes: Array, routes: Routes | None, terms: list[Biclique]) -> Disentangling:
    nothing = np.zeros((0, 2), int)
    no_core = Core(nothing[:, 0], nothing)
    return Disentangling(_cost(terms, homes, routes), from_edges(graph.labels, nothing), no_core, {}, [], terms)


def _stabilizers(core: Core, homes: Array) -> Array:
    """The rows of the core's graph state. Core vertex i is in hamlet `homes[i]`."""
    word, qubit = np.divmod(rank_in_group(homes).astype(np.int64), QUBITS_PER_WORD)
    rows = np.zeros((len(homes), homes.max() + 1, word.max() + 1), np.int64)
    rows[np.arange(len(homes)), homes, word] = 1 << 2 * qubit
    edges = np.searchsorted(core.vertices, core.edges)
    u, v = np.concatenate((edges, edges[:, ::-1])).T
    np.bitwise_or.at(rows, (u, homes[v], word[v]), 2 << 2 * qubit[v])
    return rows


def _tries(rows: Array, effort: str) -> Iterator[int]:
    """The breadth of each search to run. There are about as many gates as rows, and a try is a few eliminations."""
    count = len(rows)
    steps_per_try = count * rows.size + _STEPS_PER_CALL
    for name, (steps, tries_per_row) in EFFORTS.items():
        tries = min(steps // (count * steps_per_try), int(tries_per_row * count))
        if tries > 1 or name == "compare":
            yield max(tries, 1)
        if name == effort:
            return


def _forwards(found: State, hamlets: list[int]) -> tuple[dict[int, list[int]], list[Gate]]:
    """Each hamlet's first stabilizers, and the gates in the order of the preparation."""
    stabilizers: dict[int, list[int]] = {hamlet: [] for hamlet in hamlets}
    gates = []
    for step in reversed(found.steps()):
        near, far = (Side(hamlets[h], from_words(words)) for h, words in zip(step.hamlets, step.paulis, strict=True))
        gates.append(Gate(near, far, (len(stabilizers[near.hamlet]), len(stabilizers[far.hamlet]))))
        for local in step.freed:
            stabilizers[hamlets[local.hamlet]].append(from_words(local.pauli))
    return stabilizers, gates[::-1]
