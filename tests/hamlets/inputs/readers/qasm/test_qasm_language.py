"""The language: each text reads as the plain one beside it, and what is not supported is refused with its line."""

import math
import subprocess
import sys

import pytest
from qasm_reading import HEADER, assert_same_up_to_phase, gates_run, read, unitary
from qiskit import qasm3

from hamlets import InputError, InputWarning
from hamlets.circuits.from_qiskit import from_qiskit
from hamlets.model.source import Branch, LibraryGate, Measure, Register

START = HEADER + "qubit[4] q; bit[3] c;\n"
START_2 = 'OPENQASM 2.0; include "qelib1.inc"; qreg q[4]; creg c[3];\n'
RETURNING = "def f(qubit a) -> bit { bit b; h a; b = measure a; if (b) x a; return b; }"

SAME = {
    "const int n = 2; const float t = pi / 2 ** n; rz(t) q[n];": "rz(pi/4) q[2];",
    "for int i in [0:2] cx q[i], q[i + 1];": "cx q[0], q[1]; cx q[1], q[2]; cx q[2], q[3];",
    "for uint i in [3:-2:0] { h q[i]; } for i in [1:0] { x q; }": "h q[3]; h q[1];",
    "for float t in {0.5, 1} { rx(t / 2) q[-1]; }": "rx(0.25) q[3]; rx(0.5) q[3];",
    "const int i = 3; for int i in {0} { h q[i]; } x q[i];": "h q[0]; x q[3];",
    "for int i in [0:9] { if (i % 2 == 0) continue; if (i > 3) break; h q[i]; }": "h q[1]; h q[3];",
    "for int i in [0:1999999] { h q[0]; break; }": "h q[0];",
    "int k = 0; for int i in [1:2] { k += i; } h q[k]; x q[7 / 2];": "h q[3]; x q[3];",
    "uint[4] a = 0b0110; for int i in [0:3] { if (bool(a[i])) x q[i]; }": "x q[1]; x q[2];",
    "array[float[64], 2] t = {0.1, 0.2}; rx(t[1]) q[0];": "rx(0.2) q[0];",
    "h q[1:-2]; x q[3:-3:0]; z q[:0]; s q[{2, 0}];": "h q[1]; h q[2]; x q[3]; x q[0]; z q[0]; s q[2]; s q[0];",
    "let r = q[2:3] ++ q[0]; let a = r[2]; cx q[1], r[1:]; h a;": "cx q[1], q[3]; cx q[1], q[0]; h q[0];",
    "gate g(z, a) x { rx(z / 2) x; ry(a) x; } g(1, 2) q[1];": "rx(0.5) q[1]; ry(2) q[1];",
    "gate h a { x a; } gate cy a, b { h b; } cy q[0], q[1];": "x q[1];",
    "gate g a { for int i in [1:2] { rz(i) a; } } g q[0];": "rz(1) q[0]; rz(2) q[0];",
    "def f(float t, qubit[2] r) { rx(t / 2) r; } f(1, q[1:2]);": "rx(0.5) q[1]; rx(0.5) q[2];",
    "def twice(int n) -> int { return 2 * n; } h q[twice(1)];": "h q[2];",
    "def f(qubit a) -> bit { h a; return measure a; } c[1] = f(q[2]);": "h q[2]; c[1] = measure q[2];",
    RETURNING + "c[1] = f(q[0]); c[1] = f(q[0]);": "h q[0]; c[1] = measure q[0]; if (c[1]) x q[0];" * 2,
    "def f(bit b, qubit a) { if (b) x a; } f(c[2], q[1]);": "if (c[2]) x q[1];",
    "measure q[1:2] -> c[0:1];": "c[0] = measure q[1]; c[1] = measure q[2];",
    "box[1us] { delay[20 ns] q; barrier; h q[0]; } gphase(1);": "h q[0];",
}


@pytest.mark.parametrize("text", SAME)
def test_a_text_reads_as_its_plain_form(text):
    assert read(START + text).instructions == from_qiskit(qasm3.loads(START + SAME[text])).source.instructions


@pytest.mark.parametrize(
    ("start", "text", "radians"),
    [
        (START, "-2 ** 2 + 2 ** 3 ** 2 / 512. - 2 ** -1", -3.5),
        (START, "1 - 2 - 3 * 4 % 5 + (1 << 2 | 1)", 2),
        (START, "sqrt(4) * cos(τ) + log(euler) + arccos(0) + floor(1.5) / 2 + mod(7, 4)", 6.5 + math.pi / 2),
        (START, "1_0e-1 + .5 + 0x10 + int(2.9) + float(1) / 4", 19.75),
        (START, "angle[2](-1.5)", 1.5 * math.pi),
        (START_2, "1/2 - 2^2 + ln(exp(1)) * 1.e0", -2.5),
    ],
)
def test_arithmetic(start, text, radians):
    assert read(f"{start}rz({text}) q[0];").instructions[0].angles[0] * math.pi == pytest.approx(radians)


@pytest.mark.parametrize(
    ("text", "warning", "plain"),
    [
        ("rx(3 / 2) q[0];", "rounds down", "rx(1) q[0];"),
        ("h q[0:4];", "cut short", "h q;"),
        ("@vendor.hint 3\nh q;", "'@vendor.hint' is not used", "h q;"),
    ],
)
def test_what_may_surprise_is_warned_of(text, warning, plain):
    with pytest.warns(InputWarning, match=warning):
        assert read(START + text) == read(START + plain)


CONDITIONS = {
    "c[0]": lambda c: c & 1,
    "c[1] == 1": lambda c: c & 2,
    "!c[2]": lambda c: c < 4,
    "c != 0": lambda c: c != 0,
    'c == "011"': lambda c: c == 3,
    "c == 9 || c == -1": lambda c: False,
    "5 > c": lambda c: c < 5,
    "uint[2](c[1:2]) >= 2": lambda c: c >= 4,
    "int[3](c) == 2": lambda c: c == 2,
    "c[0] && !c[1] || c[2] == true": lambda c: c & 3 == 1 or c & 4,
    "c[0] == 2 && c[1] == 0": lambda c: False,
    "c != 0 && c[0] == 0": lambda c: c in (2, 4, 6),
    "c[0] ^ c[1] ^ c[2]": lambda c: c.bit_count() % 2,
    "c[0] == c[2]": lambda c: c & 1 == c >> 2,
}


@pytest.mark.parametrize("condition", CONDITIONS)
def test_a_condition_has_its_truth_table(condition):
    source = read(f"{START}if ({condition}) x q[0]; else z q[0];")
    wanted = [["x" if CONDITIONS[condition](c) else "z"] for c in range(8)]
    assert [gates_run(source.instructions, c) for c in range(8)] == wanted


def test_a_switch_runs_one_case():
    source = read(START + "switch (uint(c)) { case 1, 2 { x q[0]; } case 3 { } default { z q[0]; } }")
    assert [gates_run(source.instructions, c) for c in range(5)] == [["z"], ["x"], ["x"], [], ["z"]]


def test_version_2_takes_a_phase_one_bit_as_a_condition_and_version_3s_keywords_as_names():
    source = read(START_2 + "creg input[1]; gate inv a { x a; } gphase(1) ; gphase(1) q[0],q[1]; if(c[1]==1) inv q[2];")
    assert source.instructions == (Branch((1,), 1, (LibraryGate("x", (2,)),)),)


def test_names_of_qubits_and_bits():
    source = read(HEADER + "qubit a; qubit[1] B; output bit[2] Out; bit flag = measure a; let low = Out[0:0];")
    assert source.qubits == ("a", "B[0]")
    assert source.registers == (Register("Out", (0, 1)), Register("flag", (2,), True), Register("low", (0,)))
    assert source.instructions == (Measure(0, 2),)
    assert read("cz $2, $0;").qubits == ("$0", "$1", "$2")


def test_inputs_stay_open_in_any_expression():
    angle = "sin(b) * a ** 2.0 - sqrt(a) / b + float(a > b) - 2 * float(a < b)"
    source = read(
        f"{START}input float b; input angle a; input float unused; rx({angle}) q[0]; cry(1 - a / 2) q[0], q[1];"
    )
    assert source.parameters.names == ("a", "b", "unused")
    plain = read(f"{START}rx({math.sin(3) * 4 - math.sqrt(2) / 3 - 2}) q[0];")
    assert_same_up_to_phase(unitary(source, a=2.0, b=3.0), unitary(plain))


REFUSED = {
    "duration d = 5ns;": "timing .'duration'",
    "stretch s;": "timing .'stretch'",
    "delay[2 * d] q;": "timing .a 'delay'",
    "rx(1)[5ns] q;": "timing",
    "defcal x $0 { }": "calibration .'defcal'",
    "while (true) { }": "unbounded loop .'while'",
    "for int i in [0:] { }": "unbounded loop",
    "extern f(int);": "'extern'",
    "#pragma braket noise bit_flip(0.1) q[0]": "pragma .*noise",
    "#pragma braket unitary([[1, 1], [0, 1]]) q[0]": "not unitary",
    'include "mine.inc";': "cannot include 'mine.inc'",
    "input int n;": "'input' of type 'int'",
    "ms(1, 2, 3) q[0], q[1];": "only in OpenQASM 3 with no include",
    "h q[4];": "index 4 is out of range",
    "h q[1.0];": "must be an integer",
    "h c;": "expected qubits",
    "cx q[0], q;": "same qubit twice",
    "cx q[0:1], q[1:3];": "different sizes",
    "ctrl @ x q[0];": "takes 2 qubits",
    "rx q[0];": "takes 1 angle",
    "rx(pi ^ 2) q[0];": r"power as '\*\*'",
    "rx(1e999) q[0];": "angle is inf",
    "rx(c) q[0];": "not a measured value",
    "h $0;": "cannot be mixed",
    "c = measure q;": "4 qubits cannot be measured into 3 bits",
    "c[0] = c[1];": "classical assignment",
    'bit[2] d = "01";': "classical assignment",
    "int k = 0; if (c[0]) k = 1;": "under a condition on a measurement",
    "for int i in [0:1] { if (c[0]) break; }": "'break' under a condition",
    "int k; k = c; c[1] = measure q[0]; if (k == 1) x q;": "measured again",
    "bool b = c[0];": "keeping a measured value",
    "if (int[3](c) == 4) x q;": "highest bit is a sign",
    "uint[2] k = 4;": "does not fit",
    "const int k = 1; k = 2;": "can be assigned",
    "qubit q;": "already defined",
    "h q; gate h a { }": "after the library's gate",
    "gate g a { h q; } g q;": "only on the qubits that it is given",
    "gate g a { reset a; }": "only gates",
    "def f(bit b, qubit a) { b = measure a; } f(c[0], q[0]);": "subroutine's argument",
    "def f(qubit a) -> bit { return measure a; } if (f(q[0])) x q;": "in an expression",
    "def f(qubit a) -> bit { bit b; return b; } c[0] = measure q[0]; c[0] = f(q[0]);": "bits to be copied",
    "h q[0]\nh q[1];": "expected ';'",
    "/* h q;": "never closed",
}


@pytest.mark.parametrize("text", REFUSED)
def test_a_refusal_names_its_cause_and_its_line(text):
    with pytest.raises(InputError, match=f"^line 4: .*{REFUSED[text]}"):
        read(f"/* two\nlines */ // and more\n{START}{text}\n")


def test_an_undefined_h_in_version_2_asks_for_the_include():
    with pytest.raises(InputError, match=r'line 2: .*"qelib1.inc"; is missing'):
        read("OPENQASM 2.0; qreg r[1];\nh r[0];")


def nested(body, angle=""):
    levels = (f"gate g{i + 1}{angle} a {{ {body.replace('G', f'g{i}')} }}" for i in range(40))
    return f"gate g0{angle} a {{ h a; }}" + "".join(levels)


TOO_LARGE = {
    "lines": ("ccx q[0], q[1], q[2];" * 140_000, "2,000,000"),
    "loops": ("for int i in [0:999] { for int j in [0:9999] { rx(i * j) q[0]; } }", "2,000,000"),
    "triangle": ("for int i in [0:9999] { for int j in [0:i] { h q; } }", "2,000,000"),
    "idle loops": ("for int i in [0:999] { for int j in [0:999] { } }", "100,000"),
    "definitions": (nested("G(t + 1) a; G(2 * t) a;", "(t)") + "g40(1) q[0];", "2,000,000"),
    "powers": (nested("pow(2) @ G a;") + "g40 q[0];", "2,000,000"),
    "controls": ("ctrl(1000000000) @ x q[0], q[1];", "100"),
    "controlled": (nested("G a; G a;") + "ctrl(3) @ g17 q[0], q[1], q[2], q[3];", "2,000,000"),
    "formula": ("input float x;" + nested("G(t * t) a;", "(t)") + "g40(x) q[0];", "10,000"),
    "integer": ("rx(9 ** 9 ** 9) q;", "10,000"),
    "parity": ("if (" + " ^ ".join(["c[0]"] * 40) + ") x q;", "2,000,000"),
}


@pytest.mark.parametrize("kind", TOO_LARGE)
def test_a_blow_up_is_refused_with_its_limit(kind):
    text, limit = TOO_LARGE[kind]
    with pytest.raises(InputError, match=f"over the limit of {limit}$"):
        read(START + text)


def test_a_physical_qubit_is_held_to_the_limit():
    with pytest.raises(InputError, match="qubits are over the limit of 100,000"):
        read(HEADER + "cx $0, $30000000;")


def test_an_ordinary_file_is_read_without_qiskit():
    code = f"from hamlets.inputs.readers import qasm; import sys; qasm.read({START + 'cry(1) q[0], q[1];'!r})[0]()"
    subprocess.run([sys.executable, "-c", code + "; sys.exit('qiskit' in sys.modules)"], check=True)
