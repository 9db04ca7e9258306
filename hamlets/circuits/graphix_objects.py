"""Graphix circuits, patterns and open graphs, both ways. Only this module knows Graphix, whose releases break."""

import warnings
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from hamlets.base.errors import InputError
from hamlets.circuits.deferral import Deferral
from hamlets.circuits.gates import DECOMPOSITIONS, Circuit
from hamlets.model.angles import Angle, Symbolic, quarter_turns, tidy
from hamlets.model.graph import from_edges
from hamlets.model.program import Correction, Measurement, Program, pauli_domains, program_on

Command = tuple[
    Any, ...
]  # ("N", node), ("E", a, b), ("M", node, Measurement), ("X" or "Z", node, domain), ("C", node, word)

_MOST_FOR_PAULI_REMOVAL = 3000  # vertices; its time and its edges can grow as their square
_GATE_NAMES = {"cnot": "cx", "i": "id"}


def from_graphix_circuit(circuit: Any) -> Circuit:
    from graphix.transpiler import instructions_to_jcz

    deferral = Deferral(circuit.width)

    def add(instruction: Any) -> None:
        kind = instruction.kind.name.lower()
        name = _GATE_NAMES.get(kind, kind)
        if name == "m":  # the qubit stays as an output, turned so that Z is the axis measured
            for turn in {"X": ("h",), "Y": ("sdg", "h"), "Z": ()}[instruction.axis.name]:
                deferral.gate(turn, [instruction.target], ())
        elif name in DECOMPOSITIONS:
            deferral.gate(name, _fields(instruction, "control", "controls", "target", "targets"), _angles(instruction))
        elif name != "gphase":
            for part in instructions_to_jcz([instruction]):
                add(part)

    for instruction in circuit.instruction:
        add(instruction)
    return deferral.circuit


def _fields(instruction: Any, *names: str) -> list[Any]:
    values = [getattr(instruction, name) for name in names if hasattr(instruction, name)]
    return [part for value in values for part in (value if isinstance(value, tuple | list) else [value])]


def _angles(instruction: Any) -> list[Angle]:
    return [_angle(value) for value in _fields(instruction, "angle", "theta", "phi", "lambda_")]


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
            pattern = (
                source.infer_pauli_measurements(rel_tol=1e-15).to_pattern()
                if hasattr(source, "neighbors")
                else source.to_pattern()
            )
            if any(command.kind.name == "S" for command in pattern):
                raise InputError("the pattern has S commands; shift its signals first")
            standard = StandardizedPattern.from_pattern(pattern)
    except (OpenGraphError, PatternError, NotImplementedError) as error:
        raise InputError(f"Graphix cannot bring this to a runnable standard pattern: {error}") from None
    if odd := [command.node for command in standard.n_list if command.state != BasicStates.PLUS]:
        raise InputError(f"node {odd[0]} is not prepared in |+>, so the pattern has no graph state")
    return _from_standard(standard)


def _from_standard(pattern: Any) -> Program:
    from graphix import Clifford

    labels = (*pattern.input_nodes, *(command.node for command in pattern.n_list))
    number = {node: v for v, node in enumerate(labels)}

    def domain(nodes: Iterable[int]) -> tuple[int, ...]:
        return tuple(sorted(number[node] for node in nodes))

    measurements = {}
    for command in pattern.m_list:
        bloch, s, t = command.measurement.to_bloch(), command.s_domain, command.t_domain
        adapt, flip = {"XY": (s, t), "YZ": (t, s), "XZ": (s ^ t, s)}[bloch.plane.name]
        measurements[number[command.node]] = Measurement(
            bloch.plane.name, _angle(bloch.angle), domain(adapt), domain(flip)
        )
    outputs, words = {}, {Clifford.I: "", Clifford.H: "H", Clifford.S: "S", Clifford.Z: "SS"}
    for node in pattern.output_nodes:
        gates = reversed(pattern.c_dict[node].hsz) if node in pattern.c_dict else ()
        word = "".join(words[gate] for gate in gates)
        outputs[number[node]] = Correction(
            domain(pattern.x_dict.get(node, ())), domain(pattern.z_dict.get(node, ())), word
        )
    graph = from_edges(labels, [[number[node] for node in edge] for edge in pattern.e_set])
    return program_on(graph, tuple(number[node] for node in pattern.input_nodes), measurements, outputs)


def closing_commands(
    program: Program, node: Mapping[int, int] | Sequence[int], done: Iterable[int] = ()
) -> list[Command]:
    """The program's measurements, but for those done, and its corrections. `node` gives each vertex's node."""
    skipped = set(done)
    commands = [measure_command(program, v, node) for v in program.measurements if v not in skipped]
    for v, (x, z, clifford) in program.outputs.items():
        commands += [
            ("Z", node[v], [node[u] for u in z]),
            ("X", node[v], [node[u] for u in x]),
            ("C", node[v], clifford),
        ]
    return commands


def measure_command(program: Program, v: int, node: Mapping[int, int] | Sequence[int]) -> Command:
    plane, angle, adapt, flip = program.measurements[v]
    return "M", node[v], Measurement(plane, angle, tuple(node[u] for u in adapt), tuple(node[u] for u in flip))


def make_pattern(inputs: Sequence[int], commands: Iterable[Command], outputs: Sequence[int]) -> Any:
    import graphix
    from graphix import command
    from graphix.parameter import Placeholder

    placeholders: dict[Any, Any] = {}
    made: list[Any] = []
    for kind, node, *rest in commands:
        if kind == "M":
            plane, angle = rest[0][:2]
            if isinstance(angle, Symbolic):
                name = angle.parameter
                symbol = placeholders.setdefault(name, Placeholder(name) if isinstance(name, str) else name)
                measurement = getattr(graphix.Measurement, plane)(symbol * angle.scale + angle.offset)
            else:  # Graphix would take a tiny angle's distance from a Pauli axis for rounding, so decide here
                measurement = getattr(graphix.Measurement, plane)(float(angle))
                measurement = measurement if quarter_turns(angle) is None else measurement.to_pauli_or_bloch()
            made.append(command.M(node, measurement, *pauli_domains(rest[0])))
        elif kind == "N" or kind == "E":
            made.append(command.E((node, *rest)) if rest else command.N(node))
        elif kind == "C" and rest[0]:
            clifford = graphix.Clifford.I
            for gate in rest[0]:
                clifford = getattr(graphix.Clifford, gate) @ clifford
            made.append(command.C(node, clifford))
        elif rest[0]:
            made.append(getattr(command, kind)(node, set(rest[0])))
    return graphix.Pattern(input_nodes=inputs, cmds=made, output_nodes=outputs)


def measured_lazily(pattern: Any, first: Sequence[int]) -> Any:
    """The same pattern with nodes made late: those `first` keep their order, and others wait until needed."""
    from graphix.optimization import StandardizedPattern

    standard = StandardizedPattern.from_pattern(pattern)
    waiting, order = {command.node: command for command in standard.m_list}, []
    stack = [*reversed(waiting), *reversed(first)]
    while stack:
        command = waiting.get(stack[-1])
        if command and (needed := [u for u in sorted(command.s_domain | command.t_domain) if u in waiting]):
            stack += needed
        elif (node := stack.pop()) in waiting:
            order.append(waiting.pop(node))
    fields = (standard.input_nodes, standard.output_nodes, standard.n_list, standard.e_set, order)
    return StandardizedPattern(*fields, standard.z_dict, standard.x_dict, standard.c_dict).to_space_optimal_pattern()


def fewer_pauli_measurements(program: Program, least_share: float) -> Program:
    """Let Graphix absorb the Pauli measurements into the graph, if that leaves fewer vertices and edges in all.

    It is tried only when they are over `least_share` of the vertices: Graphix takes seconds to import, and it
    absorbs all or none, which in most circuits adds several edges for each vertex that it removes.
    """
    inputs = set(program.inputs)
    paulis = sum(quarter_turns(m.angle) is not None for v, m in program.measurements.items() if v not in inputs)
    if paulis <= least_share * len(program) or len(program) > _MOST_FOR_PAULI_REMOVAL:
        return program
    return min(program, _without_pauli_measurements(program), key=lambda found: len(found) + len(found.edges))


def _without_pauli_measurements(program: Program) -> Program:
    from graphix.optimization import StandardizedPattern

    node: Any = program.labels
    commands: list[Command] = [("N", node[v]) for v in sorted(set(range(len(program))) - set(program.inputs))]
    commands += [("E", node[u], node[v]) for u, v in program.edges.tolist()]
    ends = [[node[v] for v in vertices] for vertices in (program.inputs, program.outputs)]
    pattern = make_pattern(ends[0], commands + closing_commands(program, node), ends[1])
    with warnings.catch_warnings(action="ignore"):
        return _from_standard(StandardizedPattern.from_pattern(pattern).remove_pauli_measurements())
