"""Give a program's parameters their values."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Any

from hamlets.base.errors import InputError, excerpt
from hamlets.model.angles import Angle, Symbolic
from hamlets.model.expressions import Expression, as_linear, expression_text, names_in, substitute
from hamlets.model.program import Program
from hamlets.model.source import Branch, Instruction, LibraryGate, Parameters, library_gates


def parameters_of(program: Program) -> Parameters:
    """Those of its circuit, or for a pattern the ones in its angles."""
    if program.origin:
        return program.origin.circuit.parameters
    return Parameters(tuple(_symbols(m.angle for m in program.measurements.values())))


def bind(program: Program, given: Mapping[Any, Any]) -> Program:
    """The program with these values put in, in the units of the circuit that the parameters came from.

    A key is a parameter, an expression that is an angle of the circuit, or the text of either. A Qiskit
    `ParameterVector` takes a sequence of values. Parameters that are not given stay unbound.
    """
    if not given:
        return program
    parameters = parameters_of(program)
    values = _values_by_name(given)
    if unknown := values.keys() - {*parameters.names, *parameters.expressions}:
        known = ", ".join(map(repr, parameters.names[:8])) or "none"
        raise InputError(f"the program has no parameter {min(unknown)!r}; it has {known}")
    binder = _Binder(parameters, values)
    measurements = {v: m._replace(angle=binder.angle(m.angle)) for v, m in program.measurements.items()}
    if program.origin is None:
        return replace(program, measurements=measurements)

    instructions = binder.instructions(program.origin.circuit.instructions)
    in_use = _symbols(angle for gate in library_gates(instructions) for angle in gate.angles)
    left = Parameters(
        names=tuple(name for name in parameters.names if name not in values),
        expressions={text: binder.expressions[text] for text in in_use if text in binder.expressions},
        objects=parameters.objects,
    )
    circuit = replace(program.origin.circuit, instructions=instructions, parameters=left)
    return replace(program, measurements=measurements, origin=replace(program.origin, circuit=circuit))


def _symbols(angles: Iterable[Angle]) -> list[str]:
    return list(dict.fromkeys(str(angle.parameter) for angle in angles if isinstance(angle, Symbolic)))


def _values_by_name(given: Mapping[Any, Any]) -> dict[str, float]:
    pairs = []
    for key, value in given.items():
        is_vector = hasattr(key, "params")
        if not is_vector:
            pairs.append((str(key), value))
        elif isinstance(value, Iterable) and len(listed := list(value)) == len(key.params):
            pairs += zip(map(str, key.params), listed, strict=True)
        else:
            raise InputError(f"the parameter vector {key.name!r} takes {len(key.params)} values, not {excerpt(value)}")
    values: dict[str, float] = {}
    for name, value in pairs:
        number = _real(value)
        if not math.isfinite(number):
            raise InputError(f"the parameter {name!r} takes a real number, not {excerpt(value)}")
        if values.setdefault(name, number) != number:
            raise InputError(f"the parameter {name!r} is given two values")
    return values


def _real(value: Any) -> float:
    try:
        return math.nan if isinstance(value, str | complex) else float(value)
    except (TypeError, ValueError):
        return math.nan


class _Binder:
    def __init__(self, parameters: Parameters, values: Mapping[str, float]) -> None:
        self.values = values
        self.expressions: dict[str, Expression] = dict(parameters.expressions)

    def angle(self, angle: Angle) -> Angle:
        if not isinstance(angle, Symbolic):
            return angle
        name = str(angle.parameter)
        if name in self.values:
            return angle.scale * self.values[name] + angle.offset
        if name not in self.expressions or names_in(self.expressions[name]).isdisjoint(self.values):
            return angle
        rest = substitute(self.expressions[name], self.values)
        inner = as_linear(rest)
        if inner is None:
            inner = Symbolic(expression_text(rest))
            self.expressions[expression_text(rest)] = rest
        return inner * angle.scale + angle.offset

    def instructions(self, instructions: Iterable[Instruction]) -> tuple[Instruction, ...]:
        bound = []
        for step in instructions:
            if isinstance(step, LibraryGate):
                step = step._replace(angles=tuple(map(self.angle, step.angles)))
            elif isinstance(step, Branch):
                step = step._replace(then=self.instructions(step.then), otherwise=self.instructions(step.otherwise))
            bound.append(step)
        return tuple(bound)
