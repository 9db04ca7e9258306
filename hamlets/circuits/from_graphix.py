"""Read Graphix's circuits, patterns and open graphs. Only this module and `to_graphix` know Graphix."""

import warnings
from collections.abc import Iterable
from typing import Any

from hamlets.base.errors import InputError
from hamlets.circuits.draft import Draft
from hamlets.circuits.gates import DECOMPOSITIONS, Circuit
from hamlets.model.angles import Angle, Symbolic, tidy
from hamlets.model.graph import from_edges
from hamlets.model.measurements import Correction, Measurement
from hamlets.model.program import Program, program_on

_GATE_NAMES = {"cnot": "cx", "i": "id"}
_TURNS_TO_Z = {"X": ("h",), "Y": ("sdg", "h"), "Z": ()}


def from_graphix_circuit(circuit: Any) -> Circuit:
    from graphix.transpiler import instructions_to_jcz

    draft = Draft(circuit.width)

    def add(instruction: Any) -> None:
        kind = instruction.kind.name.lower()
        name = _GATE_NAMES.get(kind, kind)
        if name == "m":  # the qubit stays as an output, turned so that Z is the axis measured
            for turn in _TURNS_TO_Z[instruction.axis.name]:
                draft.add(turn, instruction.target)
        elif name in DECOMPOSITIONS:
            wires = _fields(instruction, "control", "controls", "target", "targets")
            angles = _fields(instruction, "angle", "theta", "phi", "lambda_")
            draft.add(name, *wires, *map(_angle, angles))
        elif name != "gphase":
            for part in instructions_to_jcz([instruction]):
                add(part)

    for instruction in circuit.instruction:
        add(instruction)
    return draft.finish()


def _fields(instruction: Any, *names: str) -> list[Any]:
    """The values of those of these attributes that the instruction has, as one flat list."""
    values: list[Any] = []
    for name in names:
        value = getattr(instruction, name, ())
        values += value if isinstance(value, tuple | list) else [value]
    return values


def _angle(value: Any) -> Angle:
    from graphix.parameter import AffineExpression, Expression

    if isinstance(value, AffineExpression):
        return Symbolic(value.x, value.a, value.b)
    return Symbolic(str(value)) if isinstance(value, Expression) else tidy(float(value))


def from_graphix_pattern(source: Any) -> Program:
    """From a pattern, or from an open graph by way of its flow. Vertices are labelled by the user's nodes."""
    from graphix.opengraph import OpenGraphError
    from graphix.optimization import StandardizedPattern
    from graphix.pattern import PatternError
    from graphix.states import BasicStates

    try:
        with warnings.catch_warnings(action="ignore"):
            is_open_graph = hasattr(source, "neighbors")
            if is_open_graph:
                source = source.infer_pauli_measurements(rel_tol=1e-15)
            pattern = source.to_pattern()
            if any(command.kind.name == "S" for command in pattern):
                raise InputError("the pattern has S commands; shift its signals first")
            standard = StandardizedPattern.from_pattern(pattern)
    except (OpenGraphError, PatternError, NotImplementedError) as error:
        raise InputError(f"Graphix cannot bring this to a runnable standard pattern: {error}") from None
    for command in standard.n_list:
        if command.state != BasicStates.PLUS:
            raise InputError(f"node {command.node} is not prepared in |+>, so the pattern has no graph state")
    return _from_standardized(standard)


def _from_standardized(pattern: Any) -> Program:
    from graphix import Clifford

    labels = (*pattern.input_nodes, *(command.node for command in pattern.n_list))
    number = {node: v for v, node in enumerate(labels)}

    def domain(nodes: Iterable[int]) -> tuple[int, ...]:
        return tuple(sorted(number[node] for node in nodes))

    measurements = {}
    for command in pattern.m_list:
        bloch = command.measurement.to_bloch()
        plane = bloch.plane.name
        x, z = command.s_domain, command.t_domain  # the signals of an X and of a Z just before the measurement
        adapt, flip = {"XY": (x, z), "YZ": (z, x), "XZ": (x ^ z, x)}[plane]
        measurements[number[command.node]] = Measurement(plane, _angle(bloch.angle), domain(adapt), domain(flip))

    words = {Clifford.I: "", Clifford.H: "H", Clifford.S: "S", Clifford.Z: "SS"}
    outputs = {}
    for node in pattern.output_nodes:
        gates = reversed(pattern.c_dict[node].hsz) if node in pattern.c_dict else ()
        outputs[number[node]] = Correction(
            x=domain(pattern.x_dict.get(node, ())),
            z=domain(pattern.z_dict.get(node, ())),
            clifford="".join(words[gate] for gate in gates),
        )
    graph = from_edges(labels, [[number[node] for node in edge] for edge in pattern.e_set])
    return program_on(graph, tuple(number[node] for node in pattern.input_nodes), measurements, outputs)
