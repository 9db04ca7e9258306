"""The key "stabilizers" of a saved program, whose rows are texts such as `-X0*Z3`."""

import re
from typing import Any

import numpy as np

from hamlets.base.errors import InputError, excerpt
from hamlets.inputs.states.validity import check_qubit_count
from hamlets.model.stabilizers import Stabilizers

_ROW = re.compile(r"[+-][XYZ][0-9]{1,9}(?:\*[XYZ][0-9]{1,9})*+")


def stabilizers_from_json(rows: Any, qubits: int) -> Stabilizers:
    """Only their form is checked here. Whether they are the program's is for the checker to say."""
    check_qubit_count(qubits)
    if not isinstance(rows, list) or len(rows) != qubits:
        raise InputError(f'"stabilizers" must be a list with an entry for each of the {qubits} vertices')
    x, z = np.zeros((2, qubits, qubits), np.bool_)
    for i, row in enumerate(rows):
        if not isinstance(row, str) or not _ROW.fullmatch(row):
            raise InputError(f'a stabilizer is a text such as "-X0*Z3", not {excerpt(row)}')
        factors = row[1:].split("*")
        letters = {int(factor[1:]): factor[0] for factor in factors}
        if len(letters) < len(factors) or max(letters) >= qubits:
            raise InputError(f"stabilizer {i} names a qubit twice, or one outside 0 to {qubits - 1}")
        x[i, [q for q, letter in letters.items() if letter != "Z"]] = True
        z[i, [q for q, letter in letters.items() if letter != "X"]] = True
    return Stabilizers(x, z, np.array([row[0] == "-" for row in rows]))
