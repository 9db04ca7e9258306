"""The relay protocol: a parity that has reached a hamlet serves every edge there, and may be added to and passed on.

`hamlets.transfers.relay` plans which parities go where. Each hop is a Bell pair on one link, so nothing is swapped.
"""

from typing import NamedTuple

from hamlets.partitioning.result import Partition
from hamlets.transfers.gathering import Gathering, Operand, SentParity
from hamlets.transfers.relay import cheapest_relay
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
    relay = cheapest_relay(split.graph, split.homes, split.network.routes)
    routes = [_route_of(first) for first in relay.forwarded]
    for parity in interleave(routes, split.network.mayors):
        _forward(writer, relay.forwarded[parity])
    _gather(writer, relay.gatherings)
    return writer.finish(name)


def _route_of(first: Stop) -> Route:
    return tuple((stop.hamlet, after.hamlet) for stop, after in first.hops())


def _forward(writer: Writer, first: Stop) -> None:
    """Take one parity through its tree of stops, depth first."""
    arrivals = []
    for after in first.onward:
        sent = writer.send(first.adds, after.hamlet, direct=True)
        arrivals.append(_Arrival(after, sent, first.adds))
    while arrivals:
        stop, mayor, support = arrivals.pop()
        writer.apply(Op.CZ, stop.joins, mayor)
        for after in stop.onward:
            sent = writer.send([mayor, *stop.adds], after.hamlet, direct=True)
            arrivals.append(_Arrival(after, sent, support + stop.adds))
        writer.erase(mayor, support)


def _gather(writer: Writer, work: list[Gathering]) -> None:
    mayor_of: dict[SentParity, int] = {}

    def qubit(operand: Operand) -> int:
        return mayor_of[operand] if isinstance(operand, SentParity) else operand

    for step in work:
        for a, b in step.joins:
            writer.apply(Op.CZ, [qubit(a)], qubit(b))
        for number, operands in enumerate(step.sends):
            sources = [qubit(operand) for operand in operands]
            mayor_of[SentParity(step.hamlet, number)] = writer.send(sources, step.parent, direct=True)
        for erasure in step.erasures:
            writer.erase(mayor_of[erasure.parity], erasure.support)
