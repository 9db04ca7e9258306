"""Standard circuits of any size. Each builder takes the sizes from its name, such as `hea:16,3`, and a seed."""

from itertools import combinations, pairwise

import numpy as np

from hamlets.base.errors import InputError
from hamlets.base.limits import MAX_GATES, check_circuit_size, check_limit
from hamlets.circuits.draft import Draft
from hamlets.circuits.gates import Circuit

_QAOA_DENSITY = 0.39  # the share of pairs with a ZZ term in the photonic compilers' benchmarks


def _start(qubits: int, gates: int, first: str = "id") -> Draft:
    """An empty circuit with the gate `first` on every qubit. `gates` is about how many will follow, to refuse early."""
    circuit = Draft(qubits)
    check_limit(gates, MAX_GATES, "elementary gates")
    check_circuit_size(qubits, gates)
    for q in range(qubits):
        circuit.add(first, q)
    return circuit


def _with_repeats(sizes: list[int]) -> tuple[int, int]:
    """The qubits, and the layers or steps, which default to one."""
    return sizes[0], sizes[1] if len(sizes) > 1 else 1


def qft(sizes: list[int], seed: int) -> Circuit:
    """The quantum Fourier transform, without the final reversal of the qubits."""
    (n,) = sizes
    circuit = _start(n, 5 * n * (n - 1) // 2)
    for target in range(n):
        circuit.add("h", target)
        for control in range(target + 1, n):
            circuit.add("cp", control, target, 2.0 ** (target - control))
    return circuit.finish()


def qaoa(sizes: list[int], seed: int) -> Circuit:
    """One round of MaxCut on a random graph."""
    (n,) = sizes
    circuit = _start(n, int(1.5 * n * n * _QAOA_DENSITY), "h")
    rng = np.random.default_rng(seed)
    pairs = np.column_stack(np.triu_indices(n, 1))
    gamma, beta = rng.random(2).tolist()
    for a, b in rng.permutation(pairs)[: round(_QAOA_DENSITY * len(pairs))].tolist():
        circuit.add("rzz", a, b, gamma)
    for q in range(n):
        circuit.add("rx", q, beta)
    return circuit.finish()


def vqe(sizes: list[int], seed: int) -> Circuit:
    """A layer of RY, a CX on every pair, and another layer of RY."""
    (n,) = sizes
    circuit = _start(n, n * (n - 1) // 2)
    rng = np.random.default_rng(seed)
    _rotate(circuit, rng, "ry")
    for control, target in combinations(range(n), 2):
        circuit.add("cx", control, target)
    _rotate(circuit, rng, "ry")
    return circuit.finish()


def hardware_efficient(sizes: list[int], seed: int) -> Circuit:
    """Layers of RY and RZ, each followed by a chain of CX."""
    n, layers = _with_repeats(sizes)
    circuit = _start(n, 7 * n * layers)
    rng = np.random.default_rng(seed)
    for _ in range(layers):
        _rotate(circuit, rng, "ry", "rz")
        for control, target in pairwise(range(n)):
            circuit.add("cx", control, target)
    return circuit.finish()


def _rotate(circuit: Draft, rng: np.random.Generator, *names: str) -> None:
    for q in range(circuit.qubits):
        for name in names:
            circuit.add(name, q, 2 * rng.random())


def adder(sizes: list[int], seed: int) -> Circuit:
    """Cuccaro's ripple-carry adder on qubits carry, b0, a0, b1, a1, ...; an even count ends in the carry out."""
    (n,) = sizes
    if n < 3:
        raise InputError("an adder needs at least 3 qubits")
    circuit = _start(n, 17 * n)
    digits = [(c, c + 1, c + 2) for c in range(0, n - 2, 2)]
    for c, b, a in digits:
        circuit.add("cx", a, b)
        circuit.add("cx", a, c)
        circuit.add("ccx", c, b, a)
    if n % 2 == 0:
        circuit.add("cx", n - 2, n - 1)
    for c, b, a in reversed(digits):
        circuit.add("ccx", c, b, a)
        circuit.add("cx", a, c)
        circuit.add("cx", c, b)
    return circuit.finish()


def bernstein_vazirani(sizes: list[int], seed: int) -> Circuit:
    """The secret has every odd bit set, and the last qubit is the oracle's."""
    (n,) = sizes
    circuit = _start(n, 3 * n, "h")
    circuit.add("z", n - 1)
    for q in range(n - 1):
        if q % 2:
            circuit.add("cx", q, n - 1)
        circuit.add("h", q)
    return circuit.finish()


def grover(sizes: list[int], seed: int) -> Circuit:
    """Grover iterations that mark the state of all ones. The AND of the qubits is built on n - 2 ancillas."""
    n, iterations = _with_repeats(sizes)
    if n < 2:
        raise InputError("Grover's search needs at least 2 qubits")
    circuit = _start(n, 70 * n * iterations, "h")
    partial = [0, *(circuit.ancilla() for _ in range(n - 2))]
    ladder = [(partial[i - 1], i, partial[i]) for i in range(1, n - 1)]
    # The oracle and the diffusion are the same reflection, with a change of basis before and after the second.
    for turn in [("h", "x"), ("x", "h")] * iterations:
        for wires in ladder:
            circuit.add("ccx", *wires)
        circuit.add("cz", partial[-1], n - 1)
        for wires in reversed(ladder):
            circuit.add("ccx", *wires)
        for q in range(n):
            for name in turn:
                circuit.add(name, q)
    return circuit.finish()


def xxz(sizes: list[int], seed: int) -> Circuit:
    """Trotter steps of an open chain with H = sum of XX + YY + ZZ / 2, each of duration pi / 20."""
    n, steps = _with_repeats(sizes)
    circuit = _start(n, 25 * n * steps)
    even_then_odd = [*range(0, n - 1, 2), *range(1, n - 1, 2)]
    for a in even_then_odd * steps:
        for into, back, angle in (("h", "h", 0.1), ("sx", "sxdg", 0.1), ("id", "id", 0.05)):
            circuit.add(into, a)
            circuit.add(into, a + 1)
            circuit.add("rzz", a, a + 1, angle)
            circuit.add(back, a)
            circuit.add(back, a + 1)
    return circuit.finish()
