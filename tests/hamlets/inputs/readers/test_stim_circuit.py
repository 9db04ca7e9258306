import pytest
import stim
from states import is_state_of

import hamlets

WHOLE = """# a state
QUBIT_COORDS(0, 1) 6
RX 0 1
RY 2
R 1 3
TICK
REPEAT 3 {  # nested
    cnot[a # tag] 0 1
    REPEAT 2 {
        SQRT_X 1
        CZ 1 2
    }
    SHIFT_COORDS(1)
}
SPP X0*!Y3
RY 5
"""


@pytest.fixture
def load(tmp_path):
    def load_text(text, name="state.stim", encoding="utf-8"):
        (tmp_path / name).write_bytes(text.encode(encoding))
        return hamlets.load(tmp_path / name)

    return load_text


@pytest.mark.parametrize("name", ["state.stim", "state.txt", "state"])
@pytest.mark.parametrize(("line_end", "encoding"), [("\n", "utf-8"), ("\r\n", "utf-8-sig"), ("\r", "utf-16")])
def test_blocks_resets_and_idle_qubits_are_read_as_stim_runs_them(load, name, line_end, encoding):
    program = load(WHOLE.replace("\n", line_end), name, encoding)
    assert len(program) == 7
    assert is_state_of(program, stim.Circuit(WHOLE + "I 6"))


def test_a_block_without_gates_costs_nothing_however_often_it_repeats(load):
    assert is_state_of(load("REPEAT 999999999999999999 {\nTICK\nRX 0\n}"), stim.Circuit("H 0"))


def test_a_table_whose_labels_look_like_gates_stays_a_table(load):
    assert load("H 0\nX 1\nS 0\n", "edges.txt").labels == ("H", "0", "X", "1", "S")


def test_a_misspelt_gate_is_reported_without_a_suffix_too(load):
    with pytest.raises(hamlets.InputError, match="line 3: cannot read 'CXX 1 2'"):
        load("H 0\nCX 0 1\nCXX 1 2\n", "state")


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("H 0\nM 0", "line 2: M is a measurement"),
        ("H 0\n\nMPP X0*X1", "line 3: MPP is a measurement"),
        ("MR 0", "line 1: MR is a measurement"),
        ("H 0\nDEPOLARIZE1(0.1) 0", "line 2: DEPOLARIZE1 is noise"),
        ("HERALDED_ERASE(0.1) 0", "line 1: HERALDED_ERASE is noise"),
        ("H 0\nDETECTOR", "line 2: DETECTOR is about measurement outcomes"),
        ("CX rec[-1] 0", "line 1: CX is controlled by a measurement"),
        ("CZ sweep[0] 0", "line 1: CZ is controlled by a measurement or a sweep bit"),
        ("CX 0 1\nR 1", "line 2: R resets qubit 1 after a gate"),
        ("REPEAT 2 {\nREPEAT 1 {\nR 0\n}\nH 0\n}", "line 6: the block repeats line 3, which then resets qubit 0"),
        ("H 0\nT 0", "line 2: cannot read 'T 0'"),
        ("CX 0", "line 1: cannot read"),
        ("H[tag 0", "line 1: cannot read"),
        ("H é", "line 1: cannot read"),
        ("SPP X0*Z0", "line 1: cannot read"),
        ("H 0\nREPEAT 2 {\nH 0", "line 2: this REPEAT block is never closed"),
        ("H 0\n}", "line 2: this } closes no"),
        ("REPEAT 0 {\nH 0\n}", "line 1: a REPEAT needs a count"),
        ("REPEAT 9999 {\nREPEAT 9999 {\nH 0\n}\n}", "line 5: 99,980,001 gate targets"),
        ("H 16000000", "line 1: 16,000,001 qubits in a stabilizer state are over the limit of 4,096"),
        pytest.param("REPEAT 1 {\n" * 101, "line 101: 101 nested REPEAT blocks", id="deep"),
        pytest.param("H 0\n" * 500_002, "lines in a Stim circuit are over the limit", id="long"),
        ("# nothing\nTICK", "no qubits"),
    ],
)
def test_what_prepares_no_single_state_is_refused_by_line(load, text, cause):
    with pytest.raises(hamlets.InputError, match=cause):
        load(text)
