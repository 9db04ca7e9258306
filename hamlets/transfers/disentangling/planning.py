"""Plan the protocol `disentangle`: local states, and then gates between hamlets that cost one Bell pair each.

The cut is reduced to its core, and a search runs the core's preparation backwards. If the search finds nothing cheaper
than the pairwise plan, the plan is the pairwise one, so it never costs more than `cut-rank`.
"""

from typing import NamedTuple

import numpy as np

from hamlets.base.arrays import Array, rank_in_group
from hamlets.base.errors import InputError
from hamlets.model.graph import Graph, from_edges
from hamlets.model.program import Program
from hamlets.model.routes import Routes
from hamlets.transfers.bicliques import Biclique
from hamlets.transfers.blocks import pair_blocks
from hamlets.transfers.disentangling.beam import Breadth, State, search
from hamlets.transfers.disentangling.core import Core, core_of
from hamlets.transfers.disentangling.paulis import QUBITS_PER_WORD, from_words
from hamlets.transfers.rank import rank_one_terms

MAX_CORE = 2048  # the sum of the hamlets' cut ranks
MAX_ENTANGLED_HAMLETS = 128

# The steps that each effort may take. `compare` is one greedy pass, for comparing partitions.
STEPS = {"compare": 0, "fast": 10**9, "default": 10**10, "max": 10**11}
_GATES_PER_STATE = 8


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


def has_open_inputs(graph: Graph) -> bool:
    return isinstance(graph, Program) and bool(graph.inputs)


def is_within_limit(hamlet_ranks: Array | tuple[int, ...]) -> bool:
    return bool(np.sum(hamlet_ranks) <= MAX_CORE and np.count_nonzero(hamlet_ranks) <= MAX_ENTANGLED_HAMLETS)


def disentangle(graph: Graph, homes: Array, routes: Routes | None, effort: str, seed: int) -> Disentangling:
    """The cheapest plan found. Each effort in `STEPS` repeats the work of those before it, and so is never dearer.

    Without routes, all hamlets are linked at cost 1.

    Raises:
        InputError: the hamlets' cut ranks fail `is_within_limit`.
    """
    core = core_of(graph, homes)
    hamlets, ranks = np.unique(homes[core.vertices], return_counts=True)
    if not is_within_limit(ranks):
        raise InputError(
            f"the cut ranks of {len(hamlets):,} hamlets add up to {ranks.sum():,}, and the limit of the protocol "
            f"disentangle is {MAX_CORE:,} over {MAX_ENTANGLED_HAMLETS} hamlets; use the protocol auto"
        )
    best = _pairwise(graph, homes, routes)
    if not len(hamlets):
        return best
    rows = _stabilizers(core, np.searchsorted(hamlets, homes[core.vertices]))
    distance = np.zeros((0, 0)) if routes is None or routes.uniform else routes.distance(hamlets[:, None], hamlets)
    rng = np.random.default_rng(seed)
    for name, steps in STEPS.items():
        found = search(rows, np.ascontiguousarray(distance), _breadth(rows, steps), rng, best.cost)
        if found:
            best = _plan(graph, core, hamlets.tolist(), found)
        if name == effort:
            break
    return best


def _pairwise(graph: Graph, homes: Array, routes: Routes | None) -> Disentangling:
    bicliques = rank_one_terms(pair_blocks(graph, homes, int(homes.max()) + 1)).sides()
    ends = homes[np.array([(left[0], right[0]) for left, right in bicliques], int).reshape(-1, 2)]
    cost = len(ends) if routes is None else float(routes.distance(*ends.T).sum())
    nothing = np.zeros((0, 2), int)
    return Disentangling(cost, from_edges(graph.labels, nothing), Core(nothing[:, 0], nothing), {}, [], bicliques)


def _stabilizers(core: Core, homes: Array) -> Array:
    """The rows of the core's graph state. Core vertex i is in hamlet `homes[i]`."""
    word, qubit = np.divmod(rank_in_group(homes).astype(np.int64), QUBITS_PER_WORD)
    rows = np.zeros((len(homes), homes.max() + 1, word.max() + 1), np.int64)
    rows[np.arange(len(homes)), homes, word] = 1 << 2 * qubit
    edges = np.searchsorted(core.vertices, core.edges)
    u, v = np.concatenate((edges, edges[:, ::-1])).T
    np.bitwise_or.at(rows, (u, homes[v], word[v]), 2 << 2 * qubit[v])
    return rows


def _breadth(rows: Array, steps: int) -> Breadth:
    count = len(rows)
    tries = max(1, steps // (count * (count * rows[0].size * count + 50_000)))
    states = max(1, tries // _GATES_PER_STATE)
    return Breadth(states, tries // states)


def _plan(graph: Graph, core: Core, hamlets: list[int], found: State) -> Disentangling:
    stabilizers: dict[int, list[int]] = {hamlet: [] for hamlet in hamlets}
    gates = []
    for step in reversed(found.steps()):
        near, far = (Side(hamlets[h], from_words(words)) for h, words in zip(step.hamlets, step.paulis, strict=True))
        gates.append(Gate(near, far, (len(stabilizers[near.hamlet]), len(stabilizers[far.hamlet]))))
        for local in step.freed:
            stabilizers[hamlets[local.hamlet]].append(from_words(local.pauli))
    return Disentangling(float(found.cost), graph, core, stabilizers, gates[::-1], [])
