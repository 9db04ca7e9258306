"""The gates that a file knows, and what a call of one comes to.

A definition is checked when it is read, and its size is added up from those of the gates that it calls. So one that
doubles at each level is refused before any of it is written out.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cache

from hamlets.base.errors import InputError, counted, excerpt
from hamlets.inputs.readers.qasm import libraries, modifiers, syntax
from hamlets.inputs.readers.qasm.controls import SHAPES, least_gates
from hamlets.inputs.readers.qasm.evaluation import Evaluator, built_in_scope
from hamlets.inputs.readers.qasm.limits import check_gates, check_steps
from hamlets.inputs.readers.qasm.modifiers import Block
from hamlets.inputs.readers.qasm.operations import Operation, moved
from hamlets.inputs.readers.qasm.statements import StatementParser
from hamlets.inputs.readers.qasm.tokens import Tokens, located_at
from hamlets.inputs.readers.qasm.values import Qubits, Real, Scope, as_qubits, described
from hamlets.model.source import Shape


class DefinitionError(InputError):
    """A fault that shows only when a definition is written out. It names the innermost definition."""


@dataclass
class Gate:
    name: str
    shape: Shape
    size: int  # the fewest elementary gates that it takes
    definition: syntax.GateDefinition | None = None  # None for a primitive
    scope: Scope | None = None  # where it was defined
    callees: dict[str, Gate] = field(default_factory=dict)  # as they were named there
    written: Block | None = None  # kept if it has no angle


class Gates:
    def __init__(self, version: int, evaluator: Evaluator) -> None:
        self._version = version
        self._evaluator = evaluator
        self._has_include = False
        self._steps = 0
        self._own: dict[str, Gate] = {}
        self._used: dict[str, Gate] = {}  # those that the file has taken from a library
        self._library = {name: Gate(name, SHAPES[name], least_gates(name, 0)) for name in libraries.PRIMITIVES}
        self._offered = {*libraries.PRIMITIVES, *_definitions(libraries.STANDARD)}
        if version == 2:
            self._offered -= libraries.NEED_AN_INCLUDE

    def include(self, file: str) -> None:
        if file not in libraries.INCLUDES:
            raise InputError(f"cannot include {excerpt(file)}; the files known are {', '.join(libraries.INCLUDES)}")
        self._has_include = True
        self._offered |= {*libraries.NEED_AN_INCLUDE, *_definitions(libraries.INCLUDES[file])}

    def define(self, definition: syntax.GateDefinition, scope: Scope) -> None:
        """A file's own gate wins over a library's. An opaque one stands for the library's, if that has its shape."""
        name = definition.name
        if name in self._own:
            raise InputError(f"the gate {excerpt(name)} is already defined")
        if definition.body is None and name == "delay" and len(definition.angles) == len(definition.qubits) == 1:
            definition = definition._replace(body=())  # as Qiskit writes its own
        gate = self._checked(definition, scope, self.find)
        is_known = name in self._offered or name in libraries.NEED_AN_INCLUDE
        if definition.body is None and is_known and self._from_library(name).shape == gate.shape:
            gate = self._from_library(name)
        elif name in self._used:
            raise InputError(
                f"the gate {excerpt(name)} is defined here, after the library's gate of that name was used"
            )
        self._own[name] = gate

    def find(self, name: str) -> Gate:
        if gate := self._own.get(name) or self._used.get(name):
            return gate
        is_brakets = name in _definitions(libraries.BRAKET)
        if name in self._offered or (is_brakets and self._version == 3 and not self._has_include):
            self._used[name] = self._from_library(name)
            return self._used[name]
        hint = ""
        if name in libraries.NEED_AN_INCLUDE:
            hint = '; the line include "qelib1.inc"; is missing'
        elif name in _definitions(libraries.QUANTINUUM):
            hint = '; the line include "hqslib1.inc"; is missing'
        elif is_brakets:
            hint = "; Braket's gate of that name is known only in OpenQASM 3 with no include"
        raise InputError(f"the gate {excerpt(name)} is not defined{hint}")

    def called(self, gate: Gate, call: syntax.GateCall, scope: Scope) -> Block:
        """The gate with the call's angles and modifiers, on as many qubits as the call names."""
        _check_angles(gate, call)
        block = self._written(gate, tuple(self._evaluator.angle(angle, scope) for angle in call.angles))
        # Controls commute with powers, and a power is cheaper on fewer qubits, so the controls go on last.
        innermost_first = call.modifiers[::-1]
        for modifier in sorted(innermost_first, key=lambda modifier: modifier.name in ("ctrl", "negctrl")):
            block = self._modified(block, modifier, scope)
        if gate.name == "gphase" and gate.definition is None and len(call.qubits) > block.width:
            return block._replace(width=len(call.qubits))  # it may name qubits, which it leaves alone
        if len(call.qubits) != block.width:
            raise InputError(f"{excerpt(call.name)} takes {counted(block.width, 'qubit')} here, not {len(call.qubits)}")
        return block

    def _from_library(self, name: str) -> Gate:
        if name not in self._library:
            definition = _definitions(libraries.STANDARD + libraries.BRAKET + libraries.QUANTINUUM)[name]
            self._library[name] = self._checked(definition, built_in_scope(3), self._from_library)
        return self._library[name]

    def _checked(self, definition: syntax.GateDefinition, scope: Scope, find: Callable[[str], Gate]) -> Gate:
        names = definition.angles + definition.qubits
        if len(set(names)) < len(names) or not definition.qubits:
            raise InputError(
                f"the gate {excerpt(definition.name)} needs a qubit, and a different name for each argument"
            )
        gate = Gate(definition.name, Shape(len(definition.qubits), len(definition.angles)), 0, definition, scope)
        gate.size = max(1, self._check_body(definition.body or (), gate, find))
        return gate

    def _check_body(self, body: syntax.Body, gate: Gate, find: Callable[[str], Gate]) -> int:
        """Note the gates that it calls, and return its size with each loop run once."""
        size = 0
        for action, position in body:
            try:
                if isinstance(action, syntax.GateCall):
                    callee = gate.callees[action.name] = find(action.name)
                    _check_angles(callee, action)
                    size += callee.size
                elif isinstance(action, syntax.For):
                    size += self._check_body(action.body, gate, find)
                elif not isinstance(action, syntax.Idle):
                    raise InputError("a gate's definition can hold only gates, barriers and 'for' loops")
            except InputError as error:
                raise located_at(error, position) from None
        return size

    def _written(self, gate: Gate, angles: tuple[Real, ...]) -> Block:
        definition = gate.definition
        if definition is None:
            return Block([Operation(gate.name, tuple(range(gate.shape.qubits)), angles)], gate.shape.qubits, gate.size)
        if gate.written is not None:
            return gate.written
        if definition.body is None:
            raise InputError(f"the opaque gate {excerpt(gate.name)} has no definition in gates")
        check_gates(gate.size)
        scope = Scope(gate.scope, is_closed=True, names=dict(zip(definition.angles, angles, strict=True)))
        scope.names |= {name: Qubits((i,), is_single=True) for i, name in enumerate(definition.qubits)}
        operations: list[Operation] = []
        size = 0
        try:
            for call, inner in self._calls(definition.body, scope):
                part = self.called(gate.callees[call.name], call, inner)
                size += part.size
                check_gates(size)
                qubits = _own_qubits(call, definition, inner)
                is_in_place = qubits == list(range(len(qubits)))
                operations += part.operations if is_in_place else moved(part.operations, qubits)
        except DefinitionError:
            raise
        except InputError as error:
            raise DefinitionError(f"the definition of {excerpt(gate.name)} cannot be evaluated: {error}") from None
        block = Block(operations, gate.shape.qubits, max(1, size))
        gate.written = None if angles else block
        return block

    def _calls(self, body: syntax.Body, scope: Scope) -> Iterator[tuple[syntax.GateCall, Scope]]:
        """The gate calls of a definition, each with its scope, and with loops unrolled."""
        for action, _ in body:
            if isinstance(action, syntax.GateCall):
                yield action, scope
            elif isinstance(action, syntax.For):
                values = self._evaluator.loop_values(action, scope)
                self._steps += len(values)
                check_steps(self._steps)
                for value in values:
                    yield from self._calls(action.body, self._evaluator.turn(action, value, scope))

    def _modified(self, block: Block, modifier: syntax.Modifier, scope: Scope) -> Block:
        match modifier:
            case ("inv", None):
                return modifiers.inverse(block)
            case ("pow", argument) if argument is not None:
                exponent = self._evaluator.angle(argument, scope)
                if not isinstance(exponent, float):
                    raise InputError(f"'pow' with {described(exponent)} is not supported")
                return modifiers.power(block, exponent)
            case ("ctrl" | "negctrl", argument):
                count = 1 if argument is None else self._evaluator.integer(argument, scope, "a number of controls")
                if count < 0:
                    raise InputError(f"{modifier.name!r} cannot have {excerpt(count)} controls")
                return modifiers.controlled(block, count, state=int(modifier.name == "ctrl"))
        raise InputError("'pow' takes one argument, and 'inv' takes none")


def check_distinct(qubits: Sequence[int]) -> None:
    if len(set(qubits)) < len(qubits):
        raise InputError("a gate is given the same qubit twice")


@cache
def _definitions(library: str) -> dict[str, syntax.GateDefinition]:
    actions = (statement.action for statement in StatementParser(Tokens(library), 3).program())
    return {action.name: action for action in actions if isinstance(action, syntax.GateDefinition)}


def _own_qubits(call: syntax.GateCall, definition: syntax.GateDefinition, scope: Scope) -> list[int]:
    qubits = []
    for operand in call.qubits:
        if not (isinstance(operand, str) and operand in definition.qubits):
            raise InputError("a gate can act only on the qubits that it is given")
        qubits.append(as_qubits(scope.value_of(operand)).numbers[0])
    check_distinct(qubits)
    return qubits


def _check_angles(gate: Gate, call: syntax.GateCall) -> None:
    if len(call.angles) != gate.shape.angles:
        raise InputError(f"{excerpt(call.name)} takes {counted(gate.shape.angles, 'angle')}, not {len(call.angles)}")
