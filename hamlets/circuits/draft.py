"""A source circuit that is written gate by gate."""

from typing import Any

from hamlets.base.limits import MAX_GATES, MAX_QUBITS, check_limit
from hamlets.circuits.deferral import elementary
from hamlets.circuits.gates import Circuit
from hamlets.model.angles import Angle, Symbolic
from hamlets.model.source import LIBRARY, LibraryGate, Parameters, SourceCircuit, numbered_qubits


class Draft:
    """A unitary circuit of library gates on unnamed qubits."""

    def __init__(self, qubits: int) -> None:
        check_limit(qubits, MAX_QUBITS, "qubits")
        self.qubits = qubits
        self._ancillas = 0
        self._gates: list[LibraryGate] = []

    def add(self, name: str, *arguments: Angle) -> None:
        """Append a gate, given its qubits and then its angles."""
        count = LIBRARY[name].qubits
        qubits: Any = arguments[:count]
        if name != "id":
            self._gates.append(LibraryGate(name, qubits, arguments[count:]))
        check_limit(len(self._gates), MAX_GATES, "gates")

    def ancilla(self) -> int:
        """A further qubit, which starts in |0>."""
        self._ancillas += 1
        return self.qubits + self._ancillas - 1

    def finish(self) -> Circuit:
        names = (str(angle.parameter) for gate in self._gates for angle in gate.angles if isinstance(angle, Symbolic))
        parameters = Parameters(tuple(dict.fromkeys(names)))
        qubits = numbered_qubits(self.qubits)
        return elementary(SourceCircuit(qubits, tuple(self._gates), self._ancillas, parameters=parameters))
