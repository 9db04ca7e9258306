"""How a placed dynamic plan gets its edges across hamlets.

In Quantum Hamlets (section VII B) each step is a static problem: it makes its new edges with the static protocol, and
keeps nothing for the next. Looking ahead, we also try keeping copies from step to step (`copies`), and take whichever
list of actions costs least on the network's routes. Under `relay`, a step's edges may be made by the static relay
protocol, and a copy may be sent on from another.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from hamlets.base.arrays import Array
from hamlets.dynamic.actions import Action, Make, Measure, Relayed, SendCopy
from hamlets.dynamic.copies import keep_copies
from hamlets.dynamic.timeline import Step, Timeline, by_step, steps_of
from hamlets.model.graph import Graph, from_edges
from hamlets.model.network import Network
from hamlets.transfers.bicliques import Biclique
from hamlets.transfers.blocks import blocks_of, cut_edges
from hamlets.transfers.counting import DECOMPOSITIONS, pairwise_form
from hamlets.transfers.relay import cheapest_relay

# What a neighbour that is not yet made counts for, beside one that waits for its edge, in choosing which end of an edge
# to copy. A copy may be dropped before that neighbour comes, so both are tried: a mere tie-break, and a half, which was
# set by trial.
_FUTURE_WEIGHTS = (1e-6, 0.5)


class CostedActions(NamedTuple):
    cost: float
    actions: list[Action]


def cheapest_actions(
    graph: Graph, timeline: Timeline, homes: Array, network: Network, protocol: str, look_ahead: bool
) -> CostedActions:
    """The paper's actions, or with `look_ahead` the cheapest found. The protocol `edges` never keeps copies."""
    steps = steps_of(timeline)
    bicliques = _bicliques_by_step(graph, timeline, homes, len(network), pairwise_form(protocol))
    relays = protocol == "relay" and max(network.mayors) > 1
    transfers = [_relayed(due, homes, network) if relays else due for due in bicliques]
    options = [_step_by_step(steps, transfers)]
    if look_ahead and protocol != "edges":
        for weight in _FUTURE_WEIGHTS:
            options.append(keep_copies(graph, timeline, steps, homes, network, weight, relays=relays))
    costed = [CostedActions(_cost(actions, homes, network), actions) for actions in options]
    return min(costed, key=lambda option: option.cost)


def _relayed(bicliques: list[Biclique], homes: Array, network: Network) -> Sequence[Action]:
    """One step's edges by the relay protocol, if that is cheaper than their bicliques."""
    if len(bicliques) < 2:
        return bicliques
    edges: set[tuple[int, int]] = set()
    for left, right in bicliques:
        edges ^= {(min(u, v), max(u, v)) for u in left for v in right}
    vertices, ends = np.unique(sorted(edges), return_inverse=True)
    relay = cheapest_relay(from_edges(range(len(vertices)), ends), homes[vertices], network.routes)
    return [Relayed(vertices.tolist(), relay)] if relay.cost < _cost(bicliques, homes, network) else bicliques


def _cost(actions: Sequence[Action], homes: Array, network: Network) -> float:
    home = homes.tolist()
    sources = []
    targets = []
    relayed = 0.0
    for action in actions:
        if isinstance(action, SendCopy):
            sources.append(action.source)
            targets.append(action.hamlet)
        elif isinstance(action, Biclique):
            sources.append(home[action.left[0]])
            targets.append(home[action.right[0]])
        elif isinstance(action, Relayed):
            relayed += action.relay.cost
    return relayed + float(network.routes.distance(np.array(sources, int), np.array(targets, int)).sum())


def _bicliques_by_step(graph: Graph, timeline: Timeline, homes: Array, k: int, protocol: str) -> list[list[Biclique]]:
    """The protocol's bicliques for each step's new edges. An edge is new when its later end is made."""
    u, v = cut_edges(graph, homes)
    step_of_edge = np.maximum(timeline.birth[u], timeline.birth[v])
    # One block for each step and each two hamlets.
    _, block = np.unique((step_of_edge * k + homes[u]) * k + homes[v], return_inverse=True)
    terms = DECOMPOSITIONS[protocol](blocks_of(u, v, block, len(graph)))
    step_of_term = np.zeros(terms.size, np.int64)
    np.maximum.at(step_of_term, terms.term, timeline.birth[terms.vertex])
    bicliques = terms.sides()
    return [[bicliques[term] for term in due] for due in by_step(step_of_term, timeline.steps)]


def _step_by_step(steps: list[Step], transfers: list[Sequence[Action]]) -> list[Action]:
    actions: list[Action] = []
    for step, due in zip(steps, transfers, strict=True):
        actions += map(Make, step.born)
        actions += due
        actions += map(Measure, step.measured)
    return actions
