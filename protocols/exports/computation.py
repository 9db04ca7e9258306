"""What a plan computes once its graph state is there."""

from collections.abc import Mapping
from typing import Any

from hamlets.model.binding import bind
from hamlets.model.measurements import Correction, Measurement
from hamlets.model.program import Program, program_on
from hamlets.partitioning.result import Partition
from protocols.operations import Protocol, measured_vertices


def computation(protocol: Protocol, split: Partition, parameters: Mapping[Any, Any]) -> Program:
    """The plan's program with these parameters bound. A bare graph's layers, if any, are measured in X."""
    graph = split.graph
    if not isinstance(graph, Program):
        measured = dict.fromkeys(measured_vertices(protocol.rows).tolist(), Measurement("XY", 0.0))
        outputs = {v: Correction() for v in range(len(graph)) if v not in measured}
        graph = program_on(graph, (), measured, outputs)
    return bind(graph, parameters)
