"""Measurement, reset and classical control as unitary gates on extra wires (deferred measurement).

A measured bit is a copy on a fresh wire. That wire is never touched again, so the phases that a control leaves on
it do no harm, and decompositions that hold only up to a global phase may be controlled as they are.
"""

from collections.abc import Hashable, Iterator, Sequence
from contextlib import contextmanager

from hamlets.circuits.gates import DECOMPOSITIONS, Circuit
from hamlets.model.angles import Angle

_CONTROLLED = {"h": "ch", "p": "cp", "cz": "ccz", "cx": "ccx", "swap": "cswap"}


class Deferral:
    """Builds a `Circuit` from gates, measurements, resets and conditioned blocks."""

    def __init__(self, qubits: int) -> None:
        self.circuit = Circuit(qubits)
        self._records: dict[Hashable, int] = {}  # the wire of each bit; the others are still 0
        self._unused: dict[int, list[Hashable]] = {}  # by qubit, the measurements that may yet prove to be final
        self._flags: dict[Hashable, int] = {}
        self._flag: int | None = None  # the wire that controls the current block

    def gate(self, name: str, wires: Sequence[int], angles: Sequence[Angle]) -> None:
        self._use(wires)
        if self._flag is None:
            self.circuit.add(name, *wires, *angles)
            return
        for part in DECOMPOSITIONS[name](*wires, *angles):
            phase = [part.angle] if part.name == "p" else []
            self.circuit.add(_CONTROLLED[part.name], self._flag, *part.wires, *phase)

    def reset(self, qubit: int) -> None:
        """Swap in a fresh wire. The old one stays as an extra output."""
        self.gate("swap", (qubit, self.circuit.fresh_zero()), ())

    def measure(self, qubit: int, bit: Hashable) -> None:
        self._settle([bit])
        if self._flag is None:
            self._unused.setdefault(qubit, []).append(bit)
            return
        record = self.circuit.fresh_zero()
        if bit in self._records:  # the bit keeps its old value unless the block runs
            self.circuit.add("cx", self._records[bit], record)
            self.gate("cx", (self._records[bit], record), ())
        self.gate("cx", (qubit, record), ())
        self._records[bit] = record

    def flag_for(self, bits: Sequence[Hashable], value: int) -> int | bool:
        """A wire that tells whether the bits, lowest first, spell the value; or the answer, if it is known."""
        self._settle(bits)
        wanted = [(self._records.get(bit), value >> i & 1) for i, bit in enumerate(bits)]
        if value >> len(bits) or (None, 1) in wanted:
            return False
        flag: int | bool = True
        for wire, one in wanted:
            if wire is not None:
                flag = self._both(flag, wire if one else self.negation(wire))
        return flag

    def negation(self, wire: int) -> int:
        if ("not", wire) not in self._flags:
            self._flags["not", wire] = result = self.circuit.fresh_zero()
            self.circuit.add("cx", wire, result)
            self.circuit.add("x", result)
        return self._flags["not", wire]

    def _both(self, first: int | bool | None, second: int) -> int:
        """A wire that is 1 if both are."""
        if first is True or first is None or first == second:
            return second
        if (first, second) not in self._flags:
            self._flags[first, second] = self.circuit.fresh_zero()
            self.circuit.add("ccx", first, second, self._flags[first, second])
        return self._flags[first, second]

    @contextmanager
    def controlled_by(self, flag: int) -> Iterator[None]:
        outer, self._flag = self._flag, self._both(self._flag, flag)
        yield
        self._flag = outer

    def _settle(self, bits: Sequence[Hashable]) -> None:
        """These bits are about to be read or written, so the measurements into them were not final."""
        self._use([qubit for qubit, measured in self._unused.items() if not set(bits).isdisjoint(measured)])

    def _use(self, qubits: Sequence[int]) -> None:
        """These qubits are about to be used, so copy any outcome measured on them to a wire of its own."""
        for qubit in qubits:
            if bits := self._unused.pop(qubit, None):
                record = self.circuit.fresh_zero()
                self.circuit.add("cx", qubit, record)
                self._records.update(dict.fromkeys(bits, record))
