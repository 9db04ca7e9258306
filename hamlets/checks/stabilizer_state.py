"""Prove that a program's graph state and its outputs' Cliffords make the state that its stabilizers describe.

Stim undoes the preparation. The prepared state is then |0...0>, so each stated stabilizer must become a product of Zs
with a plus sign. If n of them are independent, no other state has them all.
"""

from hamlets.base.errors import VerificationError
from hamlets.model.program import Program
from hamlets.model.stabilizers import Stabilizers


def check_stabilizer_state(program: Program, stated: Stabilizers) -> None:
    import stim

    _check_form(program, stated)
    undo = stim.Tableau.from_circuit(stim.Circuit(_preparation(program)).inverse())
    echelon: dict[int, int] = {}  # the products of Zs so far, reduced, by their highest qubit
    for row, (x, z, negative) in enumerate(zip(stated.x, stated.z, stated.negative, strict=True)):
        undone = undo(stim.PauliString.from_numpy(xs=x, zs=z, sign=-1 if negative else 1))
        xs, zs = undone.to_numpy(bit_packed=True)
        if xs.any():
            raise VerificationError(f"the graph and its Cliffords make a state that lacks stabilizer {row}")
        if undone.sign != 1:
            raise VerificationError(f"the graph and its Cliffords give stabilizer {row} the wrong sign")
        rest = int.from_bytes(zs.tobytes(), "little")
        while rest.bit_length() in echelon:
            rest ^= echelon[rest.bit_length()]
        if not rest:
            raise VerificationError(f"stabilizer {row} follows from those before it, so they do not fix one state")
        echelon[rest.bit_length()] = rest


def _check_form(program: Program, stated: Stabilizers) -> None:
    n = len(program)
    has_signals = any(output.x or output.z for output in program.outputs.values())
    if program.inputs or program.measurements or has_signals or program.origin:
        raise VerificationError("a stabilizer state has no inputs, no measurements and no circuit")
    if list(program.outputs) != list(range(n)):
        raise VerificationError("a stabilizer state's outputs must be its vertices, in order")
    if len(stated) != n or stated.x.shape != (n, n) or stated.z.shape != (n, n):
        raise VerificationError(f"a state of {n} qubits needs {n} stabilizers on those qubits")


def _preparation(program: Program) -> str:
    lines = [f"H {v}" for v in range(len(program))]
    lines.append("CZ " + " ".join(map(str, program.edges.ravel().tolist())))
    lines += [f"{gate} {v}" for v, output in program.outputs.items() for gate in output.clifford]
    return "\n".join(lines)
