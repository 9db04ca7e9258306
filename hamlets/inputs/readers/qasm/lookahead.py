"""Count the work in a loop before it is run, so that a huge one is refused at once.

The count is a lower bound. It leaves out whatever depends on a variable or a condition, and gives up on a loop that can
end early. The interpreter counts again as it runs.
"""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress

from hamlets.base.errors import InputError
from hamlets.inputs.readers.qasm import syntax
from hamlets.inputs.readers.qasm.evaluation import Evaluator
from hamlets.inputs.readers.qasm.limits import check_gates, check_steps
from hamlets.inputs.readers.qasm.values import Qubits, Scope, Value, Variable

_MOST_TURNS = 20_000  # of outer loops that are followed one by one; about half a second's worth
_UNKNOWN = Variable(syntax.Type("int"), None, 0)


def is_step(action: syntax.Action) -> bool:
    """Whether the statement counts as a classical step, because it applies nothing itself."""
    if isinstance(action, syntax.Assignment):
        return not isinstance(action.value, syntax.Measurement)
    return not isinstance(action, syntax.GateCall | syntax.ResetCall | syntax.Idle | syntax.MatrixGate)


class Lookahead:
    """Starts from the gates and steps so far. `size_of` gives a call's fewest gates, by name and register size."""

    def __init__(self, evaluator: Evaluator, size_of: Callable[[str, int], int], gates: int, steps: int) -> None:
        self._evaluator = evaluator
        self._size_of = size_of
        self._gates = gates
        self._steps = steps
        self._turns = 0

    def check(self, loop: syntax.For, values: Sequence[Value], scope: Scope) -> None:
        if not _can_jump(loop.body):
            self._count_loop(loop, values, Scope(scope, is_closed=True), 1)

    def _count_loop(self, loop: syntax.For, values: Sequence[Value], scope: Scope, repeats: int) -> None:
        """Count every turn as the same if the inner loops allow it, and otherwise follow the turns."""
        if not any(_mentions(action.values, loop.name) for action in _inner_loops(loop.body)):
            self._count_body(loop.body, Scope(scope, names={loop.name: _UNKNOWN}), repeats * len(values))
            return
        for value in values:
            self._turns += 1
            if self._turns > _MOST_TURNS:
                return
            self._count_body(loop.body, self._evaluator.turn(loop, value, scope), repeats)

    def _count_body(self, body: syntax.Body, scope: Scope, repeats: int) -> None:
        if not body:
            self._steps += repeats
        for action, _ in body:
            if is_step(action):
                self._steps += repeats
            elif isinstance(action, syntax.GateCall):
                self._gates += repeats * self._size_of(action.name, _broadcast(action, scope))
            else:
                self._gates += repeats
            if isinstance(action, syntax.Declaration | syntax.Alias):
                scope.names[action.name] = _UNKNOWN
            elif isinstance(action, syntax.Box):
                self._count_body(action.body, Scope(scope), repeats)
            elif isinstance(action, syntax.For) and not _calls_function(action.values):
                try:
                    values = self._evaluator.loop_values(action, scope)
                except InputError:  # it depends on a variable, or the interpreter will report it
                    continue
                self._count_loop(action, values, scope, repeats)
        check_gates(self._gates)
        check_steps(self._steps)


def _broadcast(call: syntax.GateCall, scope: Scope) -> int:
    """How often the call applies its gate, as far as the whole registers that it names tell."""
    for operand in call.qubits:
        with suppress(InputError):
            if isinstance(operand, str) and isinstance(qubits := scope.find(operand), Qubits) and not qubits.is_single:
                return len(qubits.numbers)
    return 1


def _parts(record: object) -> Iterator[object]:
    """A record of the syntax, and all that is in it."""
    pending = [record]
    while pending:
        part = pending.pop()
        yield part
        if isinstance(part, tuple):
            pending += part


def _can_jump(body: syntax.Body) -> bool:
    return any(isinstance(part, syntax.Jump) for part in _parts(body))


def _inner_loops(body: syntax.Body) -> Iterator[syntax.For]:
    for action, _ in body:
        if isinstance(action, syntax.For):
            yield action
        if isinstance(action, syntax.For | syntax.Box):
            yield from _inner_loops(action.body)


def _mentions(expression: syntax.Expression, name: str) -> bool:
    return name in _parts(expression)


def _calls_function(expression: syntax.Expression) -> bool:
    return any(isinstance(part, syntax.FunctionCall) for part in _parts(expression))
