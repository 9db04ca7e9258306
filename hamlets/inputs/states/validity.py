"""Refuse stabilizers that do not fix exactly one state. Messages count rows from 0."""

import numpy as np

from hamlets.base.errors import InputError, counted
from hamlets.base.gf2 import Span, set_bits
from hamlets.base.limits import MAX_STATE_QUBITS, check_limit
from hamlets.inputs.states.binary import product
from hamlets.model.stabilizers import Stabilizers

_MOST_ROWS_NAMED = 10  # so that the message fits on a line


def check_qubit_count(qubits: int) -> None:
    check_limit(qubits, MAX_STATE_QUBITS, "qubits in a stabilizer state")
    if not qubits:
        raise InputError("the state has no qubits")


def check_one_state(stabilizers: Stabilizers) -> None:
    """They must commute, be independent, and be as many as the qubits."""
    rows, qubits = stabilizers.x.shape
    overlaps = product(stabilizers.x, stabilizers.z.T)
    clashes = overlaps ^ overlaps.T
    if clashes.any():
        first, second = divmod(int(clashes.argmax()), rows)
        raise InputError(f"the stabilizers in rows {first} and {second} do not commute")
    _check_independent(stabilizers)
    if rows < qubits:
        raise InputError(
            f"too few stabilizers: a state of {counted(qubits, 'qubit')} needs {qubits:,}, not {rows:,}; "
            "for a code, add a logical operator for each logical qubit"
        )


def _check_independent(stabilizers: Stabilizers) -> None:
    span = Span()
    for i, row in enumerate(np.packbits(np.hstack((stabilizers.x, stabilizers.z)), axis=1)):
        factors = sorted(set_bits(span.express(int.from_bytes(row.tobytes()))))
        if factors == [i]:
            continue
        named = ", ".join(map(str, factors[:_MOST_ROWS_NAMED]))
        if not factors:
            equal = "the identity"
        elif len(factors) == 1:
            equal = f"row {named}"
        else:
            equal = f"the product of rows {named}{', ...' if len(factors) > _MOST_ROWS_NAMED else ''}"
        raise InputError(f"the stabilizers are dependent: up to its sign, row {i} is {equal}")
