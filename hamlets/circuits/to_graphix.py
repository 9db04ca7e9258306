"""Make and rewrite Graphix patterns. Only this module and `from_graphix` know Graphix."""

from collections.abc import Hashable, Iterable, Sequence
from typing import Any

from hamlets.circuits.commands import Byproduct, Command, Entangle, LocalClifford, Measure, Prepare
from hamlets.model.angles import Symbolic, quarter_turns
from hamlets.model.measurements import Measurement, pauli_domains


def make_pattern(inputs: Sequence[int], commands: Iterable[Command], outputs: Sequence[int]) -> Any:
    """A `graphix.Pattern` of these commands, less any that do nothing."""
    import graphix

    placeholders: dict[Hashable, Any] = {}
    made: list[Any] = []
    for command in commands:
        match command:
            case Prepare(node):
                made.append(graphix.command.N(node))
            case Entangle(first, second):
                made.append(graphix.command.E((first, second)))
            case Measure(node, measurement):
                made.append(graphix.command.M(node, _basis(measurement, placeholders), *pauli_domains(measurement)))
            case Byproduct(pauli, node, domain) if domain:
                made.append(getattr(graphix.command, pauli)(node, set(domain)))
            case LocalClifford(node, word) if word:
                clifford = graphix.Clifford.I
                for gate in word:
                    clifford = getattr(graphix.Clifford, gate) @ clifford
                made.append(graphix.command.C(node, clifford))
    return graphix.Pattern(input_nodes=inputs, cmds=made, output_nodes=outputs)


def _basis(measurement: Measurement, placeholders: dict[Hashable, Any]) -> Any:
    import graphix
    from graphix.parameter import Placeholder

    in_plane = getattr(graphix.Measurement, measurement.plane)
    angle = measurement.angle
    if isinstance(angle, Symbolic):
        name = angle.parameter
        symbol = placeholders.setdefault(name, Placeholder(name) if isinstance(name, str) else name)
        return in_plane(symbol * angle.scale + angle.offset)
    # Graphix would take a tiny angle's distance from a Pauli axis for rounding, so decide here.
    basis = in_plane(float(angle))
    return basis if quarter_turns(angle) is None else basis.to_pauli_or_bloch()


def measured_lazily(pattern: Any, first: Sequence[int]) -> Any:
    """The same pattern with nodes made late: those `first` keep their order, and others wait until needed."""
    from graphix.optimization import StandardizedPattern

    standard = StandardizedPattern.from_pattern(pattern)
    waiting = {command.node: command for command in standard.m_list}
    order = []
    stack = [*reversed(waiting), *reversed(first)]
    while stack:
        command = waiting.get(stack[-1])
        if command is None:
            stack.pop()
        elif needed := [u for u in sorted(command.s_domain | command.t_domain) if u in waiting]:
            stack += needed
        else:
            order.append(waiting.pop(stack.pop()))
    fields = (standard.input_nodes, standard.output_nodes, standard.n_list, standard.e_set, order)
    return StandardizedPattern(*fields, standard.z_dict, standard.x_dict, standard.c_dict).to_space_optimal_pattern()
