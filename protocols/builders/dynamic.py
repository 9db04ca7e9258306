"""Protocols that interleave making, entangling and measuring.

`hamlets.dynamic` lists the actions, and only counts each hamlet's free qubits. Which slot holds a copy is settled here.
A copy arrives in a mayor and stays there until that mayor is needed; then it moves to a free villager, and it moves
back if a new vertex needs the villager.
"""

from hamlets.dynamic.actions import Action, DropCopy, JoinCopy, Make, Measure, Relayed, SendCopy
from hamlets.dynamic.steps import cheapest_actions
from hamlets.partitioning.result import Partition
from hamlets.transfers.bicliques import Biclique
from protocols.builders.relay import write_relay
from protocols.builders.writer import Writer
from protocols.operations import Op, Protocol


def build_dynamic(split: Partition, name: str) -> Protocol:
    """The paper's methods pay layer by layer, as in the paper. Ours and a user's placement keep copies."""
    timeline = split.timeline
    assert timeline is not None
    look_ahead = split.method in ("auto", "given")
    names = [name]
    if name == "auto":
        names = ["cut-rank", "relay"] if max(split.network.mayors) > 1 else ["cut-rank"]
    found = {one: cheapest_actions(split.graph, timeline, split.homes, split.network, one, look_ahead) for one in names}
    name, cheapest = min(found.items(), key=lambda item: item[1].cost)
    builder = _Builder(split)
    for action in cheapest.actions:
        builder.write(action)
    return builder.writer.finish(name)


class _Builder:
    def __init__(self, split: Partition) -> None:
        self.graph = split.graph
        self.writer = Writer(split)
        self.made: set[int] = set()
        # For each hamlet, the qubit that holds each copied vertex.
        self.copies: list[dict[int, int]] = [{} for _ in range(len(split.network))]

    def write(self, action: Action) -> None:
        match action:
            case Make():
                self._make(action.vertex)
            case Measure():
                self.writer.measure_vertex(action.vertex)
            case Biclique():
                self.writer.biclique(action.left, action.right)
            case SendCopy():
                self._send(action.vertex, action.source, action.hamlet)
            case Relayed():
                write_relay(self.writer, action.relay, action.vertices)
            case JoinCopy():
                copy = self.copies[action.hamlet][action.vertex]
                self.writer.apply(Op.CZ, action.neighbours, copy)
            case DropCopy():
                copy = self.copies[action.hamlet].pop(action.vertex)
                self.writer.erase(copy, [action.vertex])

    def _make(self, v: int) -> None:
        homes = self.writer.homes
        self._free_a_villager(homes[v])
        self.writer.make(v)
        local_neighbours = [u for u in self.graph.neighbours(v) if u in self.made and homes[u] == homes[v]]
        self.writer.apply(Op.CZ, local_neighbours, v)
        self.made.add(v)

    def _send(self, v: int, source: int, target: int) -> None:
        for hamlet in self.writer.routes.path(source, target):
            self._free_mayors(hamlet)
        sent = v if source == self.writer.homes[v] else self.copies[source][v]
        self.copies[target][v] = self.writer.send([sent], target)

    def _free_a_villager(self, hamlet: int) -> None:
        for v, copy in self.copies[hamlet].items():
            if self.writer.villagers[hamlet].any_free():
                return
            if not self.writer.is_mayor(copy):
                self.copies[hamlet][v] = self.writer.move(copy)

    def _free_mayors(self, hamlet: int) -> None:
        """Free one mayor; or, on a network where routes may pass through a hamlet, all of them."""
        one_is_enough = self.writer.routes.uniform
        for v, copy in self.copies[hamlet].items():
            if one_is_enough and self.writer.mayors[hamlet].any_free():
                return
            if self.writer.is_mayor(copy):
                self.copies[hamlet][v] = self.writer.move(copy)
