"""Check that the operations are those of the protocol whose name they bear.

A name says two things. Each transfer has the protocol's form, and all together cost no more than the protocol needs on
the network's cheapest routes. Two names may both be true of one list, as when no edge is cut.
"""

import math
from collections import defaultdict
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from hamlets.base.arrays import Array
from hamlets.base.errors import VerificationError, excerpt
from hamlets.model.graph import Graph
from hamlets.model.network import Network
from protocols.checks.recount import PairCounts, Solvers, count_pairs
from protocols.checks.rules import forbid
from protocols.checks.transfers import Transfers, read_transfers
from protocols.operations import Op, Protocol

_ROUNDING = 1e-9  # the same link costs, summed in another order, may differ in their last digits


def _joins_two_sides(transfers: Transfers, *, in_y: int = 0, copies: int = 0) -> Array:
    """Whether each joins two hamlets' vertices by CZs, with so many Y measurements and so many copies received."""
    count = transfers.operations.T
    by_cz = (count[Op.CX] == 0) & (count[Op.MZ] == 0)
    return np.asarray((transfers.sides == 2) & by_cz & (count[Op.MY] == in_y) & (count[Op.IF_X] == copies))


def _is_edge(transfers: Transfers) -> Array:
    return np.asarray(_joins_two_sides(transfers) & (transfers.largest_side == 1))


def _is_graft(transfers: Transfers) -> Array:
    return np.asarray(_joins_two_sides(transfers, in_y=2) & (transfers.smallest_side == 1))


def _is_relayed(transfers: Transfers) -> Array:
    count = transfers.operations.T
    return np.asarray((count[Op.IF_X] == count[Op.BELL]) & (count[Op.MY] == 0))


def _is_biclique_or_copy(transfers: Transfers) -> Array:
    is_copy = _joins_two_sides(transfers, copies=1) & (transfers.smallest_side == 1)
    return np.asarray(_joins_two_sides(transfers) | is_copy)


def _is_star_or_copy(transfers: Transfers) -> Array:
    return np.asarray(_is_biclique_or_copy(transfers) & (transfers.smallest_side == 1))


def _measures_in_x(transfers: Transfers) -> Array:
    count = transfers.operations.T
    return np.asarray((count[Op.MY] == 0) & (count[Op.MZ] == 0))


def _is_controlled_pauli(transfers: Transfers) -> Array:
    return np.asarray((transfers.sides == 2) & _measures_in_x(transfers))


class _Definition(NamedTuple):
    has_form: Callable[[Transfers], Array]
    form: str  # the same in words
    bound: str | None  # the pairwise protocol whose cost it does not exceed


_STATIC = {
    "edges": _Definition(_is_edge, "make a single edge by measuring in X", "edges"),
    "vcg": _Definition(_is_graft, "graft a star by measuring in Y", "vcg"),
    "cut-rank": _Definition(_joins_two_sides, "make a biclique by measuring in X", "cut-rank"),
    # A saved relay may cross a dear link where a route around it is cheaper, so its name sets no bound.
    "relay": _Definition(_is_relayed, "send a parity over each link that it uses", None),
    "disentangle": _Definition(_is_controlled_pauli, "join Paulis of two hamlets by measuring in X", "cut-rank"),
}
_DYNAMIC = {
    "edges": _STATIC["edges"],
    "vcg": _Definition(_is_star_or_copy, "make a star by measuring in X, or copy a vertex", "vcg"),
    "cut-rank": _Definition(_is_biclique_or_copy, "make a biclique by measuring in X, or copy a vertex", "cut-rank"),
    "relay": _Definition(_measures_in_x, "make bicliques and send parities by measuring in X", "cut-rank"),
}
_IN_PLACE = ("cut-rank", "relay")


def check_name(protocol: Protocol, graph: Graph, network: Network, births: Array | None, solvers: Solvers) -> None:
    """`births` has each vertex's step in a dynamic plan. The protocol must have passed `check_rules`."""
    definitions = _STATIC if births is None else _DYNAMIC
    if protocol.name not in definitions:
        raise VerificationError(f"there is no protocol {excerpt(protocol.name)}, only {', '.join(definitions)}")
    definition = definitions[protocol.name]
    fault = f"the operations are not the {protocol.name} protocol's"
    transfers = read_transfers(protocol, len(graph))
    forbid(
        ~definition.has_form(transfers),
        lambda i: f"{fault}: the transfer that starts at operation {transfers.start[i]} does not {definition.form}",
    )
    if births is None and protocol.name != "disentangle":
        op, a, b = protocol.rows.T
        forbid(
            np.isin(op, (Op.H, Op.CX)) & (np.maximum(a, b) < len(graph)),
            lambda i: f"{fault}: operation {i} takes a vertex out of the basis in which edges are made",
        )
    if definition.bound is None:
        return
    pairs = count_pairs(graph, protocol.hamlets[: len(graph)], definition.bound, solvers, births)
    needed = _cost_on_cheapest_routes(pairs, network)
    spent = _cost_spent(protocol, network)
    if spent > needed * (1 + _ROUNDING):
        raise VerificationError(f"{fault}: their Bell pairs cost {spent:.12g}, and it needs at most {needed:.12g}")


def check_name_in_place(protocol: Protocol) -> None:
    """Where wires advance in place and move, no count of cut edges applies. Each Bell pair must send one parity."""
    if protocol.name not in _IN_PLACE:
        names = " or ".join(_IN_PLACE)
        raise VerificationError(f"operations in place belong to the protocol {names}, not {excerpt(protocol.name)}")
    count = np.bincount(protocol.rows[:, 0], minlength=len(Op))
    if count[Op.IF_X] != count[Op.BELL] or count[Op.MY] or count[Op.MZ]:
        raise VerificationError(f"the operations are not the {protocol.name} protocol's: a pair sends no parity")


def _cost_spent(protocol: Protocol, network: Network) -> float:
    links = network.links
    if links is None:
        return protocol.bell_pairs
    ends = np.sort(protocol.hamlets[protocol.rows[protocol.rows[:, 0] == Op.BELL, 1:]], axis=1)
    return math.fsum(links[a, b].cost for a, b in ends.tolist())


def _cost_on_cheapest_routes(pairs: PairCounts, network: Network) -> float:
    """A route leaves a hamlet only if it starts there, or if that hamlet has two mayors to swap with."""
    if not network.links:
        return sum(pairs.values())
    from scipy.sparse import csr_array
    from scipy.sparse.csgraph import dijkstra

    ends = np.array(list(network.links), np.int32)
    tail, head = np.concatenate((ends, ends[:, ::-1])).T
    cost = np.array([link.cost for link in network.links.values()] * 2, float)
    can_swap = np.array(network.mayors)[tail] >= 2
    targets: dict[int, dict[int, int]] = defaultdict(dict)
    for (a, b), count in pairs.items():
        targets[a][b] = count
    total = 0.0
    for a, counts in targets.items():
        usable = can_swap | (tail == a)
        arcs = csr_array((cost[usable], (tail[usable], head[usable])), shape=(len(network), len(network)))
        total += dijkstra(arcs, indices=a)[list(counts)] @ list(counts.values())
    return total
