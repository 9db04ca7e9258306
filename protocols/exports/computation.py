"""What a plan computes once its graph state is there."""

from collections.abc import Mapping

from hamlets.base.errors import InputError
from hamlets.model.angles import bind, parameter_of
from hamlets.model.program import Correction, Measurement, Program, program_on
from protocols.operations import Op
from protocols.plan import Plan


def computation(plan: Plan, parameters: Mapping[str, float]) -> Program:
    """The plan's program with these parameters bound. A bare graph's layers, if any, are measured in X."""
    graph, rows = plan.partition.graph, plan.protocol.rows
    if not isinstance(graph, Program):
        measured = dict.fromkeys(rows[rows[:, 0] == Op.MEASURE, 1].tolist(), Measurement("XY", 0.0))
        graph = program_on(graph, (), measured, {v: Correction() for v in range(len(graph)) if v not in measured})
    if unknown := set(parameters) - {str(parameter_of(m.angle)) for m in graph.measurements.values()}:
        raise InputError(f"the program has no parameter {min(unknown)!r}")
    bound = {v: m._replace(angle=bind(m.angle, parameters)) for v, m in graph.measurements.items()}
    return program_on(graph, graph.inputs, bound, graph.outputs)
