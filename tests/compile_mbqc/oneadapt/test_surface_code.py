import pytest
from qiskit import QuantumCircuit

import compile_mbqc
import hamlets


def test_surface_code_layers_for_one_gate_by_hand():
    circuit = QuantumCircuit(2)
    circuit.cx(0, 1)  # 2 x 3 rounds for each of three blocks, among six
    found = compile_mbqc.surface_code_refresh(circuit, distance=3)
    assert (found.static_layers, found.dynamic_layers) == (5 * 6 + 3, 3 * 6)


@pytest.mark.parametrize("period", [11, 16, 24])
def test_dynamic_refresh_keeps_its_period_and_beats_static_interleaving(period):
    found = compile_mbqc.surface_code_refresh("rca:8", period=period, distance=3)
    assert found.dynamic_wait <= period <= found.static_wait == 24
    assert found.dynamic_layers < found.static_layers or period == 11


def test_surface_code_refresh_needs_clifford_and_t():
    with pytest.raises(hamlets.InputError, match=r"not Clifford\+T"):
        compile_mbqc.surface_code_refresh("qft:4")


def test_the_ratio_has_three_parts():
    with pytest.raises(ValueError, match="three parts"):
        compile_mbqc.surface_code_refresh("rca:4", ratio=(1, 1))
