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
from hamlets.inputs.saved import document_text
from hamlets.model.verdict import Verdict
from hamlets.partitioning.result import Partition
from protocols.exports.fidelity import Fidelity, sample_fidelity
from protocols.exports.options import Options
from protocols.exports.pattern import to_pattern
from protocols.exports.plan_json import body_keys, summary_keys
from protocols.exports.registry import exporter_for
from protocols.exports.stim_circuit import stim_text
from protocols.local_work import local_depth, local_work
from protocols.operations import Protocol, peak_villagers
from protocols.schedule import Schedule
from protocols.verification import prove

if TYPE_CHECKING:
    import stim


@dataclass(frozen=True, eq=False, repr=False)
class Plan(Pictured):
    """Which qubit goes where, and what each hamlet does. Make one with `protocols.distribute`.

    Attributes:
        partition: each vertex's hamlet, and the costs.
        protocol: the operations.
        verified: whether the checker has proved them correct.
        seconds: the time that each stage took.
        verdict: if it is verified, what that covers.
    """

    partition: Partition
    protocol: Protocol
    verified: bool = False
    seconds: Mapping[str, float] = field(default_factory=dict)
    verdict: Verdict | None = None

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
    def _schedule(self) -> Schedule:
        return Schedule(self.protocol, self.partition.network)

    @property
    def rounds(self) -> list[list[tuple[int, int]]]:
        """For each round, the links that make a Bell pair in it."""
        return self._schedule.rounds

    @property
    def link_loads(self) -> dict[tuple[int, int], int]:
        """The Bell pairs on each link that makes any."""
        return self._schedule.link_loads

    @cached_property
    def local_gates(self) -> int:
        """The gates on two qubits within hamlets."""
        return int(local_work(self.protocol, len(self.partition.network)).gates.sum())

    @cached_property
    def local_depth(self) -> int:
        """The layers that those gates take, if a qubit is in one gate at a time and nothing else takes time."""
        return local_depth(self.protocol)

    @property
    def link_cost(self) -> float:
        """The Bell pairs, each weighted by its link's cost."""
        return self._schedule.link_cost

    @property
    def run_time(self) -> float | None:
        """Seconds, if the links in use have rates: each round lasts one over its slowest link's rate."""
        return self._schedule.run_time

    def fidelity(self, *, shots: int = 10_000, seed: int = 0) -> Fidelity | None:
        """The graph state's `estimate` and `error` by Stim's sampler, if the network states its noise."""
        if not self._schedule.has_fidelities:
            return None
        shots = whole_number(shots, "the number of shots", 1)
        return sample_fidelity(self.protocol, self.partition, shots, whole_number(seed, "the seed"))

    @property
    def peak(self) -> tuple[int, ...]:
        """For each hamlet, the most villagers in use at once, copies included."""
        return peak_villagers(self.protocol, self.partition.network.capacities)

    def to_pattern(self, parameters: Mapping[Any, Any] | None = None) -> Any:
        """A runnable `graphix.Pattern` with the mayors as nodes.

        Its attribute `hamlets` maps each node to its hamlet. Its attribute `registers` gives, for each of the circuit's
        classical registers, the output node to measure in Z for each bit, or None if the bit stays 0.

        Args:
            parameters: values for unbound parameters, by name or by object, in the units of their circuit.
        """
        return to_pattern(self.protocol, self.partition, parameters or {})

    def to_qiskit(self, parameters: Mapping[Any, Any] | None = None, *, unmeasured: bool = False) -> Any:
        """A `QuantumCircuit` with a register for each hamlet, and the circuit's own classical registers and parameters.

        Its `metadata` lists the qubits at which the `inputs` start and the `outputs` end.

        Args:
            parameters: values for unbound parameters, as for `to_pattern`.
            unmeasured: leave the outputs unmeasured, and the circuit's classical registers out.
        """
        from protocols.exports.qiskit_circuit import to_qiskit  # loads Qiskit

        return to_qiskit(self.protocol, self.partition, Options(parameters or {}, unmeasured))

    def to_stim(self) -> stim.Circuit:
        """The protocol as a Stim circuit in which qubit v ends as vertex v, or as a stabilizer state's qubit v."""
        import stim

        return stim.Circuit(stim_text(self.protocol, self.partition))

    def save(self, path: PathLike) -> None:
        """Write the plan as JSON, which `protocols.load_plan` and `hamlets verify` read."""
        write_whole(path, plan_text(self))

    def export(self, path: PathLike, parameters: Mapping[Any, Any] | None = None, *, unmeasured: bool = False) -> None:
        """Write the protocol for another tool, by suffix: `.stim`, `.qasm`, `.json` or the folder `.netqasm`.

        Args:
            parameters: values for unbound parameters, as for `to_pattern`.
            unmeasured: write what version 0.1.0 writes: no bits of the circuit's, and inputs named `parameter0` and on.
        """
        write_whole(path, exporter_for(path)(self.protocol, self.partition, Options(parameters or {}, unmeasured)))

    def _draw(self) -> Any:
        from protocols.exports.picture import draw  # loads Matplotlib

        return draw(self.protocol, self.partition)


def verify(plan: Plan) -> Verdict:
    """Prove a plan's operations, its costs and its computation, and say what that covers.

    Raises:
        VerificationError: with the first fault found.
    """
    return prove(plan.protocol, plan.partition)


def plan_summary(plan: Plan, fidelity: Fidelity | None = None) -> dict[str, Any]:
    """What `--json` prints."""
    keys = summary_keys(plan.protocol, plan.partition, verified=plan.verified, seconds=plan.seconds, fidelity=fidelity)
    return keys | (plan.verdict.to_json() if plan.verdict else {})


def plan_text(plan: Plan, fidelity: Fidelity | None = None) -> str:
    """The whole plan, as it is saved."""
    return document_text(plan_summary(plan, fidelity) | body_keys(plan.protocol, plan.partition))
