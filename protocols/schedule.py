"""What a protocol asks of the links, counted from its operations."""

from collections import Counter

from hamlets.model.network import Network
from protocols.operations import Op, Protocol, runs

Pair = tuple[int, int]


def rounds_of(protocol: Protocol) -> list[list[Pair]]:
    """A round is a run of BELL operations, which ends early if a link comes up again."""
    rounds = []
    for op, operands in runs(protocol):
        if op == Op.BELL:
            current: dict[Pair, None] = {}
            for a, b in map(sorted, protocol.hamlets[operands].tolist()):
                if (a, b) in current:
                    rounds.append(list(current))
                    current = {}
                current[a, b] = None
            rounds.append(list(current))
    return rounds


def loads_of(rounds: list[list[Pair]]) -> dict[Pair, int]:
    return dict(sorted(Counter(pair for links in rounds for pair in links).items()))


def link_figures(network: Network, pairs: list[Pair], name: str) -> list[float] | None:
    """The cost, rate or fidelity of each of these links, unless one lacks it."""
    figures = [getattr(network.link(*pair), name) for pair in pairs]
    return None if None in figures else figures
