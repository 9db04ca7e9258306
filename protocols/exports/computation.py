"""What a plan computes once its graph state is there."""

from collections.abc import Mapping

from hamlets.base.errors import InputError
from hamlets.model.angles import bind, parameter_of
from hamlets.model.measurements import Correction, Measurement
from hamlets.model.program import Program, program_on
from hamlets.partitioning.result import Partition
from protocols.operations import Protocol, measured_vertices


def computation(protocol: Protocol, split: Partition, parameters: Mapping[str, float]) -> Program:
    """The plan's program with these parameters bound. A bare graph's layers, if any, are measured in X."""
    graph = split.graph
    if not isinstance(graph, Program):
        measured = dict.fromkeys(measured_vertices(protocol.rows).tolist(), Measurement("XY", 0.0))
        outputs = {v: Correction() for v in range(len(graph)) if v not in measured}
        graph = program_on(graph, (), measured, outputs)
    if unknown := set(parameters) - {str(parameter_of(m.angle)) for m in graph.measurements.values()}:
        raise InputError(f"the program has no parameter {min(unknown)!r}")
    bound = {v: m._replace(angle=bind(m.angle, parameters)) for v, m in graph.measurements.items()}
    return program_on(graph, graph.inputs, bound, graph.outputs)
