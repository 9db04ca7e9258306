"""The key "rules" of a saved layout or lattice."""

from typing import Any

from compile_mbqc.results.rules import PLUS, ZERO, KeptVertex, MeasuredVertex, Parity, Rules
from hamlets.base.errors import InputError, excerpt, located
from hamlets.inputs.saved import member
from hamlets.inputs.saved_circuit import angle_from_json, angle_to_json


def rules_to_json(rules: Rules) -> dict[str, Any]:
    return {
        "inputs": rules.inputs,
        "answer_cycle": rules.answer_cycle,
        "parities": rules.parities,
        "measured": [row._replace(angle=angle_to_json(row.angle)) for row in rules.measured],
        "kept": rules.kept,
        "qubits": dict(rules.qubits),
        "bits": rules.bits,
        "registers": dict(rules.registers),
    }


def rules_from_json(document: dict[str, Any]) -> Rules:
    """Only the shape is checked here. Whether the numbers name anything is for the checker."""
    with located('"rules"'):
        inputs = member(document, "inputs", str)
        if inputs not in (ZERO, PLUS):
            raise InputError(f'"inputs" is {ZERO} or {PLUS}, not {excerpt(inputs)}')
        qubits = member(document, "qubits", dict)
        return Rules(
            inputs,
            member(document, "answer_cycle", int),
            tuple(map(_parity, member(document, "parities", list))),
            tuple(map(_measured, member(document, "measured", list))),
            tuple(map(_kept, member(document, "kept", list))),
            dict(zip(qubits, _numbers(list(qubits.values())), strict=True)),
            _numbers(member(document, "bits", list)),
            {name: _numbers(bits) for name, bits in member(document, "registers", dict).items()},
        )


def _parity(row: Any) -> Parity:
    match row:
        case [int(0 | 1 as constant), photons, parities]:
            return Parity(constant, _numbers(photons), _numbers(parities))
    raise InputError(f"a parity is [0 or 1, photons, parities], not {excerpt(row)}")


def _measured(row: Any) -> MeasuredVertex:
    match row:
        case [vertex, photon, layer, "XY" | "YZ" | "XZ" as plane, angle, negate, result]:
            _numbers([vertex, photon, layer, negate, result])
            return MeasuredVertex(vertex, photon, layer, plane, angle_from_json(angle), negate, result)
    raise InputError(f"a measured vertex is [vertex, photon, layer, plane, angle, negate, result], not {excerpt(row)}")


def _kept(row: Any) -> KeptVertex:
    match row:
        case [vertex, photon, x, z, str(clifford)]:
            _numbers([vertex, photon, x, z])
            return KeptVertex(vertex, photon, x, z, clifford)
    raise InputError(f"a kept vertex is [vertex, photon, x, z, clifford], not {excerpt(row)}")


def _numbers(values: Any) -> tuple[int, ...]:
    if not isinstance(values, list) or not all(type(value) is int and value >= 0 for value in values):
        raise InputError(f"expected a list of whole numbers from 0, found {excerpt(values)}")
    return tuple(values)
