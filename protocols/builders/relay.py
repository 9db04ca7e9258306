"""The relay protocol: a parity that has reached a hamlet serves every edge there, and may be added to and passed on.

`hamlets.transfers.relay` plans which parities go where. Each hop is a Bell pair on one link, so nothing is swapped.
"""

from collections.abc import Sequence
from typing import NamedTuple

from hamlets.partitioning.result import Partition
from hamlets.transfers.gathering import Gathering, Operand, SentParity
from hamlets.transfers.relay import Relay, cheapest_relay
from hamlets.transfers.stops import Stop
from protocols.builders.interleaving import Route, interleave
from protocols.builders.writer import Writer
from protocols.operations import Op, Protocol


class _Arrival(NamedTuple):
    """A forwarded parity that has reached a stop."""

    stop: Stop
    mayor: int  # the qubit that holds it
    support: list[int]  # the vertices that it sums


def build_relay(split: Partition, name: str) -> Protocol:
    writer = Writer(split)
    writer.make_all()
    write_relay(writer, cheapest_relay(split.graph, split.homes, split.network.routes), range(len(split.graph)))
    return writer.finish(name)


def write_relay(writer: Writer, relay: Relay, vertices: Sequence[int]) -> None:
    """The relay's vertex i is `vertices[i]`. All mayors must be free."""
    routes = [_route_of(first) for first in relay.forwarded]
    for parity in interleave(routes, writer.routes.mayors):
        _forward(writer, relay.forwarded[parity], vertices)
    _gather(writer, relay.gatherings, vertices)


def _route_of(first: Stop) -> Route:
    return tuple((stop.hamlet, after.hamlet) for stop, after in first.hops())


def _forward(writer: Writer, first: Stop, vertices: Sequence[int]) -> None:
    """Take one parity through its tree of stops, depth first."""
    arrivals = []
    for after in first.onward:
        support = [vertices[v] for v in first.adds]
        arrivals.append(_Arrival(after, writer.send(support, after.hamlet, direct=True), support))
    while arrivals:
        stop, mayor, support = arrivals.pop()
        writer.apply(Op.CZ, [vertices[v] for v in stop.joins], mayor)
        adds = [vertices[v] for v in stop.adds]
        for after in stop.onward:
            sent = writer.send([mayor, *adds], after.hamlet, direct=True)
            arrivals.append(_Arrival(after, sent, support + adds))
        writer.erase(mayor, support)


def _gather(writer: Writer, work: list[Gathering], vertices: Sequence[int]) -> None:
    mayor_of: dict[SentParity, int] = {}

    def qubit(operand: Operand) -> int:
        return mayor_of[operand] if isinstance(operand, SentParity) else vertices[operand]

    for step in work:
        for a, b in step.joins:
            writer.apply(Op.CZ, [qubit(a)], qubit(b))
        for number, operands in enumerate(step.sends):
            sources = [qubit(operand) for operand in operands]
            mayor_of[SentParity(step.hamlet, number)] = writer.send(sources, step.parent, direct=True)
        for erasure in step.erasures:
            writer.erase(mayor_of[erasure.parity], [vertices[v] for v in erasure.support])
