"""A program's part of a saved file: the keys beside "vertices" and "edges" in its "graph"."""

from collections.abc import Mapping
from typing import Any

from hamlets.base.errors import InputError, excerpt
from hamlets.inputs.saved_circuit import (
    angle_from_json,
    angle_to_json,
    are_different_below,
    origin_from_json,
    origin_to_json,
)
from hamlets.inputs.saved_stabilizers import stabilizers_from_json
from hamlets.model.graph import Graph
from hamlets.model.measurements import Correction, Measurement
from hamlets.model.program import Program, program_on


def program_to_json(program: Program) -> dict[str, Any]:
    return {
        "inputs": program.inputs,
        "measurements": [
            [v, m.plane, angle_to_json(m.angle), m.adapt, m.flip] for v, m in program.measurements.items()
        ],
        "outputs": [[v, *correction] for v, correction in program.outputs.items()],
        **(origin_to_json(program.origin) if program.origin else {}),
        **({} if program.stabilizers is None else {"stabilizers": program.stabilizers.to_texts()}),
    }


def program_from_json(graph: Graph, document: Mapping[str, Any]) -> Program:
    measurements: dict[int, Measurement] = {}
    outputs: dict[int, Correction] = {}
    inputs = document.get("inputs")
    measured = document.get("measurements")
    left = document.get("outputs")
    if not (isinstance(inputs, list) and isinstance(measured, list) and isinstance(left, list)):
        raise InputError('a program needs the lists "inputs", "measurements" and "outputs"')

    def measured_earlier(*domains: list[Any]) -> bool:
        return all(type(u) is int and u in measurements for domain in domains for u in domain)

    for row in measured:
        match row:
            case [int(v), "XY" | "YZ" | "XZ" as plane, angle, [*adapt], [*flip]] if measured_earlier(adapt, flip):
                measurements[v] = Measurement(plane, angle_from_json(angle), tuple(adapt), tuple(flip))
            case _:
                raise InputError(f"a measurement is malformed, or needs one that comes after it: {excerpt(row)}")
    for row in left:
        match row:
            case [int(v), [*x], [*z], str(clifford)] if measured_earlier(x, z) and set(clifford) <= {"H", "S"}:
                outputs[v] = Correction(tuple(x), tuple(z), clifford)
            case _:
                raise InputError(f"an output is malformed: {excerpt(row)}")
    if sorted(row[0] for row in measured + left) != list(range(len(graph))):
        raise InputError("each vertex must be either measured once or an output")
    if not are_different_below(inputs, len(graph)):
        raise InputError('"inputs" must be different vertices')
    origin = origin_from_json(document, len(graph), inputs) if "circuit" in document else None
    stabilizers = stabilizers_from_json(document["stabilizers"], len(graph)) if "stabilizers" in document else None
    return program_on(graph, tuple(inputs), measurements, outputs, origin, stabilizers)
