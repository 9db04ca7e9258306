"""The stabilizers of a state, as the user gave them."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np

from hamlets.base.arrays import Array, frozen


@dataclass(frozen=True, eq=False, repr=False)
class Stabilizers:
    """Signed Pauli products, with a row for each product and a column for each qubit.

    Attributes:
        x: where a row has X or Y.
        z: where a row has Z or Y. So `x | z` is the qubits that each row acts on.
        negative: whether each row's sign is minus.

    >>> Stabilizers(np.array([[1, 1], [0, 0]]), np.array([[0, 1], [1, 1]]), np.array([0, 1])).to_texts()
    ['+X0*Y1', '-Z0*Z1']
    """

    x: Array
    z: Array
    negative: Array

    def __post_init__(self) -> None:
        for name in ("x", "z", "negative"):
            object.__setattr__(self, name, frozen(getattr(self, name), np.bool_))

    def __reduce__(self) -> tuple[Any, ...]:
        return Stabilizers, (self.x, self.z, self.negative)

    def __len__(self) -> int:
        return len(self.negative)

    def __repr__(self) -> str:
        return f"<Stabilizers: {len(self)} on {self.x.shape[1]} qubits>"

    def to_texts(self) -> list[str]:
        """Each row in the sparse form that `stim.PauliString` reads."""
        texts = []
        for x, z, negative in zip(self.x, self.z, self.negative, strict=True):
            qubits = np.flatnonzero(x | z)
            letters = np.where(x & z, "Y", np.where(x, "X", "Z"))[qubits]
            factors = [f"{letter}{q}" for letter, q in zip(letters.tolist(), qubits.tolist(), strict=True)]
            texts.append(("-" if negative else "+") + "*".join(factors))
        return texts
