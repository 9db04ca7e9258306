"""The limits that only an OpenQASM file can reach. docs/circuits.md lists them for users."""

from hamlets.base.limits import MAX_GATES, check_limit

# Round numbers, each low enough that reaching it takes a few seconds at most.
MAX_NESTING = 100  # of brackets and blocks, which the parser follows by recursion
MAX_STEPS = 100_000  # statements that apply nothing themselves, run in loops and subroutines
MAX_CONTROLS = 100  # on one gate, whose size grows with their square
MAX_MATRIX_QUBITS = 6  # of a gate that is made from its matrix
MAX_MATRIX_GATES = 5_000  # multiplied into a matrix, for a fractional power
MAX_ANGLE_TERMS = 10_000  # numbers, inputs and operations in one angle
MAX_INTEGER_BITS = 10_000


def check_gates(count: int) -> None:
    check_limit(count, MAX_GATES, "gates, with definitions and loops written out,")


def check_steps(count: int) -> None:
    check_limit(count, MAX_STEPS, "classical steps in loops and subroutines")
