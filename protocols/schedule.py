"""What a protocol asks of the links, counted from its operations."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property

from hamlets.model.network import Network
from protocols.operations import Op, Protocol, runs

Pair = tuple[int, int]  # two hamlets, the lower first


@dataclass(frozen=True, eq=False)
class Schedule:
    protocol: Protocol
    network: Network

    @cached_property
    def rounds(self) -> list[list[Pair]]:
        """A round is a run of BELL operations, which ends early if a link comes up again."""
        rounds = []
        for op, operands in runs(self.protocol):
            if op != Op.BELL:
                continue
            current: dict[Pair, None] = {}  # a set that keeps its order
            for a, b in map(sorted, self.protocol.hamlets[operands].tolist()):
                if (a, b) in current:
                    rounds.append(list(current))
                    current = {}
                current[a, b] = None
            rounds.append(list(current))
        return rounds

    @cached_property
    def link_loads(self) -> dict[Pair, int]:
        """The Bell pairs on each link that makes any."""
        loads = Counter(pair for links in self.rounds for pair in links)
        return dict(sorted(loads.items()))

    @property
    def link_cost(self) -> float:
        """The Bell pairs, each weighted by its link's cost."""
        costs = self._figures(self.link_loads, "cost") or []
        return sum(cost * load for cost, load in zip(costs, self.link_loads.values(), strict=True))

    @property
    def run_time(self) -> float | None:
        """Seconds, if the links in use have rates: each round lasts one over its slowest link's rate."""
        rates = [self._figures(links, "rate") for links in self.rounds]
        if not rates or None in rates:
            return None
        return sum(1 / min(found) for found in rates if found)

    @property
    def has_fidelities(self) -> bool:
        """Whether the network says how noisy the protocol is.

        It does if all the links in use state a fidelity. If it states local errors and no link's fidelity, the links
        count as perfect.
        """
        network = self.network
        has_local_errors = any(network.gate_error + network.measurement_error)
        if has_local_errors and not any(link.fidelity for link in (network.links or {}).values()):
            return True
        fidelities = self._figures(self.link_loads, "fidelity")
        return fidelities is not None and (bool(fidelities) or has_local_errors)

    def _figures(self, pairs: Iterable[Pair], name: str) -> list[float] | None:
        """The cost, rate or fidelity of each of these links, unless one lacks it."""
        figures = [getattr(self.network.link(*pair), name) for pair in pairs]
        return None if None in figures else figures
