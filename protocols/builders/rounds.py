"""Arrange operations in rounds: first a Bell pair on each of some links, then all the local work that they allow.

One pass gives each operation the earliest round that its slots, outcome and link allow. Only a Bell pair takes time, so
only a Bell pair starts a later round than what it waits for. The operations themselves are then put in this order, so
the checker's proof covers the schedule too.
"""

import numpy as np

from hamlets.base.arrays import Array
from hamlets.base.kernels import kernel
from protocols.operations import CONDITIONAL, MEASUREMENTS, Op

# The columns of a protocol's rows. The operand is a second qubit or an outcome's number.
_OP, _QUBIT, _OPERAND = range(3)


def in_rounds(rows: Array, hamlets: Array, slots: Array, vertices: int, is_villager: Array | None = None) -> Array:
    """The same operations, round by round. Qubit q is in `slots[q]` of `hamlets[q]`; the first ones are `vertices`.

    Where wires move, `is_villager` marks the qubits that may be a wire's home.
    """
    is_bell = rows[:, _OP] == Op.BELL
    lower, upper = np.sort(hamlets[rows[is_bell, _QUBIT:]], axis=1).T
    link_of_pair = _number_pairs(lower, upper)
    slot_of_qubit = _number_pairs(hamlets, slots)
    nothing = np.zeros(len(rows), bool)
    enters, leaves = (nothing, nothing) if is_villager is None else _villager_traffic(rows, is_villager)
    rounds = _earliest_rounds(rows, slot_of_qubit, link_of_pair, vertices, enters, leaves)
    half_rounds = np.where(is_bell, 2 * rounds, 2 * rounds + 1)  # a round's Bell pairs come before its local work
    return _reordered(rows, np.argsort(half_rounds, kind="stable"))


def _villager_traffic(rows: Array, is_villager: Array) -> tuple[Array, Array]:
    """Whether each operation brings a copy into a villager, and whether it takes one out. A swap does both."""
    op, qubit, operand = rows.T
    is_cx = op == Op.CX
    turns_round = np.flatnonzero(is_cx[:-1] & is_cx[1:] & (qubit[:-1] == operand[1:]) & (operand[:-1] == qubit[1:]))
    in_swap = np.zeros(len(rows), bool)
    in_swap[turns_round] = in_swap[turns_round + 1] = True
    return in_swap | ((op == Op.H) & is_villager[qubit]), in_swap | ((op == Op.MX) & is_villager[qubit])


def _number_pairs(first: Array, second: Array) -> Array:
    """Number the distinct pairs (first[i], second[i]) from 0."""
    _, numbers = np.unique((first.astype(np.int64) << 32) | second, return_inverse=True)
    return numbers


def _reordered(rows: Array, order: Array) -> Array:
    """The rows in another order. Outcomes are numbered as they are measured, so the conditions are renumbered."""
    is_measurement = np.isin(rows[:, _OP], MEASUREMENTS)
    outcome_of_row = is_measurement.cumsum() - 1
    outcomes_in_new_order = outcome_of_row[order[is_measurement[order]]]
    new_number = np.argsort(outcomes_in_new_order)
    rows = rows[order]
    is_conditional = np.isin(rows[:, _OP], CONDITIONAL)
    rows[is_conditional, _OPERAND] = new_number[rows[is_conditional, _OPERAND]]
    return rows


@kernel
def _earliest_rounds(
    rows: Array, slot_of_qubit: Array, link_of_pair: Array, vertices: int, enters: Array, leaves: Array
) -> Array:
    """Diagonal gates commute, so one waits only for its slots' last other operation; any other waits for them all."""
    rounds = np.zeros(len(rows), np.int64)
    # The latest round so far: of each slot's operations, of those that are not diagonal, and of each link's pairs.
    last_any = np.zeros(len(slot_of_qubit), np.int64)
    last_non_diagonal = np.zeros(len(slot_of_qubit), np.int64)
    last_pair = np.zeros(len(link_of_pair), np.int64)
    round_of_outcome = np.zeros(len(rows), np.int64)
    last_program_step = 0  # the program's own preparations and measurements keep their order
    last_entry = 0  # a wire must reach its new villager before it leaves the old one
    pairs = 0
    outcomes = 0
    for i in range(len(rows)):
        op = rows[i, _OP]
        two_qubit = op == Op.BELL or op == Op.CZ or op == Op.CX
        diagonal = op == Op.CZ or op == Op.IF_Z or op == Op.Z or op == Op.S_DAG
        acts_on_operand = op == Op.ROTATE or op == Op.INPUT
        a = slot_of_qubit[rows[i, _OPERAND if acts_on_operand else _QUBIT]]
        b = slot_of_qubit[rows[i, _OPERAND]] if two_qubit else a
        earliest = max(last_non_diagonal[a], last_non_diagonal[b]) if diagonal else max(last_any[a], last_any[b])
        if leaves[i]:
            earliest = max(earliest, last_entry)

        if op == Op.BELL:
            link = link_of_pair[pairs]
            earliest = 1 + max(earliest, last_pair[link])
            last_pair[link] = earliest
            pairs += 1
        elif op == Op.IF_X or op == Op.IF_Z:
            earliest = max(earliest, round_of_outcome[rows[i, _OPERAND]])
        elif op == Op.MX or op == Op.MY or op == Op.MZ:
            round_of_outcome[outcomes] = earliest
            outcomes += 1
        elif op == Op.MEASURE or (op == Op.PREPARE and rows[i, _QUBIT] < vertices):
            earliest = max(earliest, last_program_step)
            last_program_step = earliest

        if enters[i]:
            last_entry = max(last_entry, earliest)
        rounds[i] = earliest
        last_any[a] = max(earliest, last_any[a])
        last_any[b] = max(earliest, last_any[b])
        if not diagonal:
            last_non_diagonal[a] = earliest
            last_non_diagonal[b] = earliest
    return rounds
