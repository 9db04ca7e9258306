"""Check that no wire rests in a mayor.

A mayor may hold half a Bell pair, or a copy in the Z basis of what villagers hold. The checker follows each qubit's
value in that basis, as a sum modulo 2 of variables. A villager that is prepared gets a new variable. A copy gets the
sum of the qubits that were joined to the other half of its pair, or, within a hamlet, to itself before an H. Any other
H gives a new variable. At each step, which is a Bell pair or one of the program's measurements, every mayor's
value must be a sum of villagers' values.
"""

from collections import Counter
from itertools import count

import numpy as np

from hamlets.base.errors import VerificationError
from hamlets.model.network import Network
from protocols.operations import BY_PROGRAM, MEASUREMENTS, Op, Protocol

_Value = frozenset[int]


def check_mayors(protocol: Protocol, network: Network) -> None:
    """The protocol must have passed `check_rules`."""
    is_mayor = protocol.slots >= np.array(network.capacities)[protocol.hamlets]
    values = _Values(is_mayor.tolist())
    for step, (op, a, b) in enumerate(protocol.rows.tolist()):
        is_step = op == Op.BELL or op in BY_PROGRAM
        if is_step and (mayor := values.unbacked_mayor()) is not None:
            raise VerificationError(
                f"a wire rests in a mayor: at operation {step}, qubit {mayor} holds what no villager does"
            )
        values.follow(op, a, b)


class _Values:
    def __init__(self, is_mayor: list[bool]) -> None:
        self.is_mayor = is_mayor
        self.variables = count()
        self.value: dict[int, _Value] = {}
        self.in_mayors: set[int] = set()  # the mayors that have a value
        self.in_villagers: Counter[_Value] = Counter()
        self.has_changed = False
        # Qubits that have had only CZ gates since they started: the sum of those that they were joined to.
        self.joined: dict[int, _Value] = {}
        self.partner: dict[int, int] = {}  # of each half of a pair
        self.swapping: dict[int, int] = {}  # for a half that is joined to a half of another pair, that half

    def follow(self, op: int, a: int, b: int) -> None:
        if op == Op.BELL:
            self.partner[a], self.partner[b] = b, a
            self.joined[a] = self.joined[b] = frozenset()
        elif op == Op.PREPARE:
            self._set(a, self._new_variable())
            self.joined[a] = frozenset()
        elif op in (Op.INPUT, Op.ADVANCE):
            if op == Op.ADVANCE:
                self._end(a)
            self._set(b, self._new_variable())
        elif op == Op.RENAME:
            self._set(b, self._value_of(a))
            self._end(a)
        elif op == Op.CZ:
            self._join(a, b)
        elif op == Op.CX:
            self._set(b, self._value_of(b) ^ self._value_of(a))
            self._touch(a)
            self._touch(b)
        elif op == Op.H:
            is_copy = a in self.joined and a not in self.partner
            self._set(a, self.joined[a] if is_copy else self._new_variable())
            self._touch(a)
        elif op in MEASUREMENTS or op == Op.MEASURE:
            self._measure(a, in_x=op == Op.MX)

    def unbacked_mayor(self) -> int | None:
        """A mayor whose value is no sum of the villagers' values. One that is just prepared holds nothing yet."""
        if not self.has_changed:
            return None
        self.has_changed = False
        for mayor in self.in_mayors:
            value = self.value[mayor]
            is_blank = self.joined.get(mayor) == frozenset()
            is_plain_copy = all(self.in_villagers[frozenset((variable,))] for variable in value)
            if not is_blank and not is_plain_copy and not self._is_sum_of_villagers(value):
                return mayor
        return None

    def _is_sum_of_villagers(self, value: _Value) -> bool:
        pivots: dict[int, _Value] = {}
        for row in (*self.in_villagers, value):
            while row and max(row) in pivots:
                row ^= pivots[max(row)]
            if row:
                pivots[max(row)] = row
        return not row

    def _new_variable(self) -> _Value:
        return frozenset((next(self.variables),))

    def _value_of(self, qubit: int) -> _Value:
        """Half a pair that is used as more than that holds a value of its own."""
        if qubit not in self.value:
            self._set(qubit, self._new_variable())
        return self.value[qubit]

    def _join(self, a: int, b: int) -> None:
        self.has_changed = True
        if a not in self.value and b not in self.value:
            self.swapping[a], self.swapping[b] = b, a
            return
        for qubit, other in ((a, b), (b, a)):
            if qubit in self.joined:
                self.joined[qubit] ^= self.value.get(other, frozenset())

    def _measure(self, qubit: int, *, in_x: bool) -> None:
        partner = self.partner.get(qubit)
        other = self.swapping.get(qubit)
        if partner is not None and other in self.partner:  # a swap, which pairs the two far halves
            far = self.partner.pop(other)
            del self.partner[qubit]
            self.partner[partner], self.partner[far] = far, partner
        elif partner is not None and in_x and partner not in self.value:
            self._set(partner, self.joined[qubit])
            self._touch(partner)
        self._end(qubit)

    def _touch(self, qubit: int) -> None:
        """The qubit is no longer as it started, nor half a pair."""
        self.joined.pop(qubit, None)
        self.swapping.pop(qubit, None)
        if (partner := self.partner.pop(qubit, None)) is not None:
            self.partner.pop(partner, None)

    def _end(self, qubit: int) -> None:
        self._touch(qubit)
        self._set(qubit, None)

    def _set(self, qubit: int, value: _Value | None) -> None:
        self.has_changed = True
        old = self.value.pop(qubit, None)
        if value is not None:
            self.value[qubit] = value
        if self.is_mayor[qubit]:
            self.in_mayors.discard(qubit)
            if value is not None:
                self.in_mayors.add(qubit)
            return
        if old is not None:
            self.in_villagers[old] -= 1
            if not self.in_villagers[old]:
                del self.in_villagers[old]
        if value is not None:
            self.in_villagers[value] += 1
