"""A partition together with the protocol that makes it."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, Any

from hamlets.base.errors import counted, whole_number
from hamlets.base.paths import PathLike
from hamlets.base.pictures import Pictured
from hamlets.base.writing import write_whole
from hamlets.partitioning.result import Partition
from protocols.operations import Protocol, peak_villagers
from protocols.schedule import link_figures, loads_of, rounds_of

if TYPE_CHECKING:
    import stim

    from protocols.exports.fidelity import Fidelity


@dataclass(frozen=True, eq=False, repr=False)
class Plan(Pictured):
    """Which qubit goes where, and what each hamlet does. Make one with `protocols.distribute`.

    Attributes:
        partition: each vertex's hamlet, and the costs.
        protocol: the operations.
        verified: whether the checker has proved them correct.
        seconds: the time that each stage took.
    """

    partition: Partition
    protocol: Protocol
    verified: bool = False
    seconds: Mapping[str, float] = field(default_factory=dict)

    def __repr__(self) -> str:
        return (
            f"<Plan: {counted(self.bell_pairs, 'Bell pair')} by {self.protocol.name} over "
            f"{counted(len(self.partition.network), 'hamlet')}, {'verified' if self.verified else 'not verified'}>"
        )

    @property
    def bell_pairs(self) -> int:
        """The Bell pairs in the operations."""
        return self.protocol.bell_pairs

    @cached_property
    def rounds(self) -> list[list[tuple[int, int]]]:
        """For each round, the links that make a Bell pair in it."""
        return rounds_of(self.protocol)

    @cached_property
    def link_loads(self) -> dict[tuple[int, int], int]:
        """The Bell pairs on each link that makes any."""
        return loads_of(self.rounds)

    @property
    def link_cost(self) -> float:
        """The Bell pairs, each weighted by its link's cost."""
        costs = link_figures(self.partition.network, list(self.link_loads), "cost") or []
        return sum(cost * load for cost, load in zip(costs, self.link_loads.values(), strict=True))

    @property
    def run_time(self) -> float | None:
        """Seconds, if the links in use have rates: each round lasts one over its slowest link's rate."""
        rates = [link_figures(self.partition.network, links, "rate") for links in self.rounds]
        return None if None in rates or not rates else sum(1 / min(found) for found in rates if found)

    def fidelity(self, *, shots: int = 10_000, seed: int = 0) -> Fidelity | None:
        """The graph state's `estimate` and `error` by Stim's sampler, if the links in use have fidelities."""
        from protocols.exports.fidelity import sample_fidelity

        if not link_figures(self.partition.network, list(self.link_loads), "fidelity"):
            return None
        return sample_fidelity(self, whole_number(shots, "the number of shots", 1), whole_number(seed, "the seed"))

    @property
    def peak(self) -> tuple[int, ...]:
        """For each hamlet, the most villagers in use at once, copies included."""
        return peak_villagers(self.protocol, self.partition.network.capacities)

    def to_pattern(self, parameters: Mapping[str, float] | None = None) -> Any:
        """A runnable `graphix.Pattern` with the mayors as nodes. Its attribute `hamlets` maps each node to its hamlet.

        Args:
            parameters: values for unbound parameters, by name, in the units of the circuit that they came from.
        """
        from protocols.exports.pattern import to_pattern

        return to_pattern(self, parameters or {})

    def to_stim(self) -> stim.Circuit:
        """The protocol as a Stim circuit in which qubit v ends as vertex v."""
        import stim

        from protocols.exports.stim_circuit import stim_text

        return stim.Circuit(stim_text(self))

    def save(self, path: PathLike) -> None:
        """Write the plan as JSON, which `protocols.load_plan` and `hamlets verify` read."""
        from protocols.plan_file import plan_text

        write_whole(path, plan_text(self))

    def export(self, path: PathLike) -> None:
        """Write the protocol for another tool, by suffix: `.stim`, `.qasm`, `.json` or the folder `.netqasm`."""
        from protocols.exports.registry import exporter_for

        write_whole(path, exporter_for(path)(self))

    def _draw(self) -> Any:
        from protocols.exports.picture import draw

        return draw(self)
