"""The relay protocol: a parity that has reached a hamlet serves every edge there, and may be added to and passed on."""

from hamlets.partitioning.result import Partition
from hamlets.transfers.forwarding import Stop
from hamlets.transfers.gathering import Gathering, Held
from hamlets.transfers.relay import cheapest_relay
from protocols.builders.rounds import interleave
from protocols.builders.writer import Writer
from protocols.operations import Op, Protocol


def relay(split: Partition, name: str) -> Protocol:
    writer = Writer(split)
    writer.make_all()
    _, carries, gatherings = cheapest_relay(split.graph, split.homes, writer.routes)
    routes = [tuple((a.hamlet, b.hamlet) for a, b in carry.hops()) for carry in carries]
    for c in interleave(routes, split.network.mayors):
        _carry(writer, carries[c])
    _gather(writer, gatherings)
    return writer.finish(name)


def _carry(writer: Writer, first: Stop) -> None:
    """Each stop is a hamlet, the mayor (none at first) that holds the bit, and the vertices whose parity that is."""
    stack: list[tuple[Stop, list[int], list[int]]] = [(first, [], [])]
    while stack:
        stop, held, support = stack.pop()
        for copy in held:
            writer.each(Op.CZ, stop.joins, copy)
        for after in stop.onward:
            stack.append((after, [writer.send(held + stop.adds, after.hamlet, direct=True)], support + stop.adds))
        for copy in held:
            writer.erase(copy, support)


def _gather(writer: Writer, work: list[Gathering]) -> None:
    sent: dict[Held, int] = {}

    def qubit(held: Held) -> int:
        return held[1] if held[0] is None else sent[held]

    for hamlet, parent, joins, sends, erasures in work:
        for a, b in joins:
            writer.each(Op.CZ, [qubit(a)], qubit(b))
        for i, parts in enumerate(sends):
            sent[hamlet, i] = writer.send(list(map(qubit, parts)), parent, direct=True)
        for held, support in erasures:
            writer.erase(sent[held], support)
