"""Protocols that interleave making, entangling and measuring."""

from hamlets.dynamic.steps import cheapest_actions
from hamlets.partitioning.result import Partition
from protocols.builders.writer import Writer
from protocols.operations import Op, Protocol


def dynamic(split: Partition, name: str) -> Protocol:
    """The paper's methods pay layer by layer, as in the paper. Ours and a user's placement keep copies."""
    assert split.timeline is not None
    ahead = split.method in ("auto", "given")
    _, actions = cheapest_actions(split.graph, split.timeline, split.homes, split.network, name, ahead)
    run = _Run(split)
    for kind, *arguments in actions:
        getattr(run, kind)(*arguments)
    return run.writer.finish(name)


class _Run:
    """A method for each kind of action. The actions count qubits; which slot holds a copy is settled here."""

    def __init__(self, split: Partition) -> None:
        self.graph, self.writer = split.graph, Writer(split)
        self.copies: list[dict[int, int]] = [{} for _ in range(len(split.network))]
        self.made: set[int] = set()
        self.biclique = self.writer.biclique

    def make(self, v: int) -> None:
        homes = self.writer.homes
        self._vacate(homes[v], mayor=False)
        self.writer.make(v)
        self.writer.each(Op.CZ, [u for u in self.graph.neighbours(v) if u in self.made and homes[u] == homes[v]], v)
        self.made.add(v)

    def measure(self, v: int) -> None:
        self.writer.measure(v, Op.MEASURE)

    def send(self, u: int, hamlet: int) -> None:
        for here in self.writer.routes.path(self.writer.homes[u], hamlet):
            self._vacate(here, mayor=True)
        self.copies[hamlet][u] = self.writer.send([u], hamlet)

    def join(self, u: int, hamlet: int, v: int) -> None:
        self.writer.each(Op.CZ, [v], self.copies[hamlet][u])

    def drop(self, u: int, hamlet: int) -> None:
        self.writer.erase(self.copies[hamlet].pop(u), [u])

    def _vacate(self, hamlet: int, mayor: bool) -> None:
        """Move copies until a slot of this kind is free. Where routes may pass, all mayors must be."""
        slots, everyone = (
            (self.writer.mayors if mayor else self.writer.villagers)[hamlet],
            mayor and not self.writer.routes.uniform,
        )
        for u, copy in self.copies[hamlet].items():
            if slots and not everyone:
                return
            if self.writer.is_mayor(copy) == mayor:
                self.copies[hamlet][u] = self.writer.move(copy)
