"""Run a file's statements. Loops, subroutines and conditions on known values leave only the gates that they apply."""

from collections.abc import Iterable
from contextlib import suppress
from functools import partial
from typing import NamedTuple

from hamlets.base.errors import InputError, excerpt
from hamlets.inputs.readers.qasm import modifiers, syntax
from hamlets.inputs.readers.qasm.arithmetic import as_condition
from hamlets.inputs.readers.qasm.declarations import Declarations, holds_measurements
from hamlets.inputs.readers.qasm.evaluation import Evaluator, built_in_scope
from hamlets.inputs.readers.qasm.gates import Gates
from hamlets.inputs.readers.qasm.limits import check_steps
from hamlets.inputs.readers.qasm.lookahead import Lookahead, is_step
from hamlets.inputs.readers.qasm.output import Output
from hamlets.inputs.readers.qasm.registers import Registers
from hamlets.inputs.readers.qasm.returned_bits import check_returned, returned_declaration
from hamlets.inputs.readers.qasm.syntax import Expression, Statement
from hamlets.inputs.readers.qasm.tokens import LineError, located_at
from hamlets.inputs.readers.qasm.values import Bits, Loan, Qubits, Scope, Value, Variable, as_qubits
from hamlets.model.source import SourceCircuit

_ONLY_MEASURED = "classical assignment to bits is not supported: they start as 0, and only a measurement sets them"
_WORTH_COUNTING = 1000  # turns of an inner loop, beside which counting it ahead takes no time


class _Exit(NamedTuple):
    """A `break`, `continue` or `return` on its way out, with the scope that it stood in."""

    jump: syntax.Jump
    scope: Scope
    position: int

    def refusal(self, where: str) -> LineError:
        return LineError(f"{self.jump.keyword!r} {where} is not supported", self.position)


class Interpreter:
    def __init__(self, version: int) -> None:
        self._registers = Registers()
        self._evaluator = Evaluator(version, self._registers, self._call_in_expression)
        self._gates = Gates(version, self._evaluator)
        self._output = Output(self._registers)
        self._globals = Scope(built_in_scope(version))
        self._declarations = Declarations(self._evaluator, self._registers, self._globals)
        self._subroutines: dict[str, syntax.Subroutine] = {}
        self._steps = 0
        self._repeated = 0  # how many loops and subroutines are running

    def run_program(self, statements: Iterable[Statement]) -> None:
        self._run_whole(statements, self._globals, "outside a loop or a subroutine")

    def source(self) -> SourceCircuit:
        return self._registers.circuit(self._output.instructions)

    def _run_whole(self, statements: Iterable[Statement], scope: Scope, where: str) -> None:
        if leaving := self._run(statements, scope):
            raise leaving.refusal(where)

    def _run(self, statements: Iterable[Statement], scope: Scope) -> _Exit | None:
        for action, position in statements:
            try:
                if self._repeated and is_step(action):
                    self._count_step()
                if isinstance(action, syntax.Jump):
                    return _Exit(action, scope, position)
                if leaving := self._do(action, scope):
                    return leaving
            except InputError as error:
                raise located_at(error, position) from None
        return None

    def _do(self, action: syntax.Action, scope: Scope) -> _Exit | None:
        match action:
            case syntax.GateCall() if action.name in self._subroutines and not action.modifiers:
                self._call(syntax.FunctionCall(action.name, action.angles + action.qubits), scope, None)
            case syntax.GateCall():
                block = self._gates.called(self._gates.find(action.name), action, scope)
                self._output.apply(block, self._operands(action.qubits, scope))
            case syntax.Assignment(target, value):
                self._assign(target, value, scope)
            case syntax.ResetCall(qubits):
                self._output.reset(as_qubits(self._evaluator.value(qubits, scope)))
            case syntax.If():
                return self._if(action, scope)
            case syntax.For():
                return self._for(action, scope)
            case syntax.Box(body):
                return self._run(body, Scope(scope))
            case syntax.Idle(qubits):
                self._operands(qubits, scope)
                self._output.count(1)
            case syntax.MatrixGate(rows, qubits):
                self._output.apply(modifiers.from_matrix(rows, len(qubits)), self._operands(qubits, scope))
            case syntax.Declaration():
                self._declare(action, scope)
            case syntax.Alias():
                self._declarations.alias(action, scope)
            case _ if scope is not self._globals:
                raise InputError("an include or a definition must stand outside every block")
            case syntax.Include(file):
                self._gates.include(file)
            case syntax.GateDefinition(name) | syntax.Subroutine(name) if name in self._subroutines:
                raise InputError(f"{excerpt(name)} is already defined")
            case syntax.GateDefinition():
                self._gates.define(action, scope)
            case syntax.Subroutine(name):
                self._subroutines[name] = action
        return None

    def _count_step(self) -> None:
        self._steps += 1
        check_steps(self._steps)

    def _operands(self, operands: Iterable[Expression], scope: Scope) -> list[Qubits]:
        return [as_qubits(self._evaluator.value(operand, scope)) for operand in operands]

    def _if(self, statement: syntax.If, scope: Scope) -> _Exit | None:
        condition = as_condition(self._evaluator.value(statement.condition, scope))
        if isinstance(condition, bool):
            return self._run(statement.then if condition else statement.otherwise, Scope(scope))
        where = "under a condition on a measurement"
        then = partial(self._run_whole, statement.then, Scope(scope), where)
        otherwise = partial(self._run_whole, statement.otherwise, Scope(scope), where)
        self._output.choose(condition, then, otherwise)
        return None

    def _for(self, loop: syntax.For, scope: Scope) -> _Exit | None:
        values = self._evaluator.loop_values(loop, scope)
        if len(values) >= _WORTH_COUNTING or not self._repeated:
            Lookahead(self._evaluator, self._size_of, self._output.gates, self._steps).check(loop, values, scope)
        self._repeated += 1
        leaving = None
        for value in values:
            if not loop.body:
                self._count_step()
            leaving = self._run(loop.body, self._evaluator.turn(loop, value, scope))
            if leaving and leaving.jump.keyword != "continue":
                break
        self._repeated -= 1
        return leaving if leaving and leaving.jump.keyword == "return" else None

    def _size_of(self, name: str, register_size: int) -> int:
        """The fewest gates for a call. A subroutine counts the gates that stand before any block in it."""
        if name not in self._subroutines:
            with suppress(InputError):  # reported when the call is run, with its line
                return self._gates.find(name).size * register_size
            return 0
        size = 0
        for action, _ in self._subroutines[name].body:
            if isinstance(action, syntax.If | syntax.For | syntax.Box | syntax.Jump):
                break
            if isinstance(action, syntax.GateCall) and action.name not in self._subroutines:
                size += self._size_of(action.name, 1)
        return size

    def _declare(self, declaration: syntax.Declaration, scope: Scope) -> None:
        value = declaration.value
        if not holds_measurements(declaration):
            self._declarations.declare(declaration, scope, self._output.branch_depth)
            return
        bits = self._declarations.bits(declaration, scope)
        if value is not None and (self._measures(value) or self._evaluator.value(value, scope) != 0):
            self._fill(bits, value, scope)
        scope.declare(declaration.name, bits)

    def _assign(self, target: Expression | None, value: Expression, scope: Scope) -> None:
        if target is None:
            self._fill(None, value, scope)
            return
        variable = scope.find(target) if isinstance(target, str) else None
        if isinstance(variable, Variable):
            if variable.branch_depth != self._output.branch_depth:
                raise InputError("assigning a variable under a condition on a measurement is not supported")
            self._declarations.assign(variable, self._evaluator.value(value, scope), scope)
            return
        bits = self._evaluator.value(target, scope)
        if not isinstance(bits, Bits) or bits.is_argument:
            raise InputError("only a whole variable, or bits that are not a subroutine's argument, can be assigned")
        self._fill(bits, value, scope)

    def _measures(self, value: Expression) -> bool:
        is_call = isinstance(value, syntax.FunctionCall) and value.name in self._subroutines
        return is_call or isinstance(value, syntax.Measurement)

    def _fill(self, bits: Bits | None, value: Expression, scope: Scope) -> None:
        """Run a measurement, or a subroutine that returns one, into these bits or else into new ones."""
        if isinstance(value, syntax.Measurement):
            qubits = as_qubits(self._evaluator.value(value.qubits, scope))
            bits = bits or self._registers.new_bits(len(qubits.numbers))
            self._output.measure(qubits, bits)
            self._declarations.forget_copies(bits)
        elif isinstance(value, syntax.FunctionCall) and value.name in self._subroutines:
            self._call(value, scope, bits)
        else:
            raise InputError(_ONLY_MEASURED)

    def _call_in_expression(self, call: syntax.FunctionCall, scope: Scope) -> Value | None:
        if call.name not in self._subroutines:
            return None
        before = self._output.gates
        result = self._call(call, scope, None)
        if result is None or self._output.gates != before:
            raise InputError(f"in an expression, {excerpt(call.name)} must return a number and act on no qubit")
        return result

    def _call(self, call: syntax.FunctionCall, outer: Scope, target: Bits | None) -> Value | None:
        """Run a subroutine. Bits cannot be copied, so those that it returns are measured straight into the target."""
        subroutine = self._subroutines[call.name]
        self._count_step()
        arguments = [self._evaluator.value(argument, outer) for argument in call.arguments]
        scope = self._declarations.arguments(subroutine, arguments, self._output.branch_depth)
        set_before = self._output.measured_bits.intersection(target.numbers) if target else set()
        if target and (declaration := returned_declaration(subroutine)):
            scope.lent = Loan(declaration, target)
        start = len(self._output.instructions)
        self._repeated += 1
        leaving = self._run(subroutine.body, scope)
        result = self._returned(subroutine, leaving, target)
        self._repeated -= 1
        if target and (result is not None or scope.lent):
            check_returned(target, result, arguments, set_before, self._output.instructions[start:])
        return result

    def _returned(self, subroutine: syntax.Subroutine, leaving: _Exit | None, target: Bits | None) -> Value | None:
        """The subroutine's result. A returned measurement goes into the target, and leaves none."""
        if leaving and leaving.jump.keyword != "return":
            raise leaving.refusal("outside a loop")
        if leaving is None or leaving.jump.value is None or subroutine.result is None:
            if target or (leaving and leaving.jump.value is not None):
                raise InputError(f"{excerpt(subroutine.name)} must both declare a result and return one")
            return None
        if subroutine.result.name == "bit" and self._measures(leaving.jump.value):
            self._fill(target, leaving.jump.value, leaving.scope)
            return None
        value = self._evaluator.value(leaving.jump.value, leaving.scope)
        return self._evaluator.stored(subroutine.result, value, self._globals)
