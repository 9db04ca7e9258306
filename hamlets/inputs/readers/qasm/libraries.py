"""The gates that a file may use without defining them, by its header.

Those that are not library gates of ours are defined here in OpenQASM 3. Each is exact in its global phase, against the
matrix that its own SDK gives it.
"""

from hamlets.model.source import LIBRARY

# Gates of qelib1.inc and stdgates.inc, with Qiskit's matrices, and those that Qiskit, Cirq and pytket take to be there.
STANDARD = """
gate U(theta, phi, lam) a { u(theta, phi, lam) a; }
gate CX a, b { cx a, b; }
gate u0(count) a { id a; }
gate phase(lam) a { p(lam) a; }
gate cphase(lam) a, b { cp(lam) a, b; }
gate cy a, b { ctrl @ y a, b; }
gate cs a, b { ctrl @ s a, b; }
gate csdg a, b { ctrl @ sdg a, b; }
gate csx a, b { ctrl @ sx a, b; }
gate crx(theta) a, b { ctrl @ rx(theta) a, b; }
gate cry(theta) a, b { ctrl @ ry(theta) a, b; }
gate cu3(theta, phi, lam) a, b { ctrl @ u(theta, phi, lam) a, b; }
gate cu(theta, phi, lam, gamma) a, b { p(gamma) a; ctrl @ u(theta, phi, lam) a, b; }
gate rxx(theta) a, b { h a; h b; rzz(theta) a, b; h a; h b; }
gate ryy(theta) a, b { sx a; sx b; rzz(theta) a, b; sxdg a; sxdg b; }
gate rccx a, b, c { h c; t c; cx b, c; tdg c; cx a, c; t c; cx b, c; tdg c; h c; }
gate rc3x a, b, c, d {
    h d; t d; cx c, d; tdg d; h d;
    cx a, d; t d; cx b, d; tdg d; cx a, d; t d; cx b, d; tdg d;
    h d; t d; cx c, d; tdg d; h d;
}
gate c3x a, b, c, d { ctrl(3) @ x a, b, c, d; }
gate c3sqrtx a, b, c, d { ctrl(3) @ sx a, b, c, d; }
gate c4x a, b, c, d, e { ctrl(4) @ x a, b, c, d, e; }
"""

# Quantinuum's native gates, which hqslib1.inc adds and pytket writes.
QUANTINUUM = """
gate Rz(lam) a { rz(lam) a; }
gate U1q(theta, phi) a { rz(-phi) a; rx(theta) a; rz(phi) a; }
gate ZZ a, b { rzz(pi / 2) a, b; }
gate RZZ(theta) a, b { rzz(theta) a, b; }
gate Rxxyyzz(alpha, beta, gamma) a, b { rxx(alpha) a, b; ryy(beta) a, b; rzz(gamma) a, b; }
"""

# Braket writes these with no include. Other SDKs give some of the names other angles, so an include turns them off.
BRAKET = """
gate i a { id a; }
gate si a { sdg a; }
gate ti a { tdg a; }
gate v a { sx a; }
gate vi a { sxdg a; }
gate phaseshift(lam) a { p(lam) a; }
gate prx(theta, phi) a { rz(-phi) a; rx(theta) a; rz(phi) a; }
gate gpi(phi) a { x a; rz(2 * phi) a; }
gate gpi2(phi) a { prx(pi / 2, phi) a; }
gate cnot a, b { cx a, b; }
gate ccnot a, b, c { ccx a, b, c; }
gate cv a, b { csx a, b; }
gate cphaseshift(lam) a, b { cp(lam) a, b; }
gate cphaseshift00(lam) a, b { x a; x b; cp(lam) a, b; x a; x b; }
gate cphaseshift01(lam) a, b { x a; cp(lam) a, b; x a; }
gate cphaseshift10(lam) a, b { x b; cp(lam) a, b; x b; }
gate xx(theta) a, b { rxx(theta) a, b; }
gate yy(theta) a, b { ryy(theta) a, b; }
gate zz(theta) a, b { rzz(theta) a, b; }
gate xy(theta) a, b { rxx(-theta / 2) a, b; ryy(-theta / 2) a, b; }
gate iswap a, b { s a; s b; cz a, b; swap a, b; }
gate pswap(lam) a, b { gphase(lam / 2); rzz(lam) a, b; swap a, b; }
gate ecr a, b { gphase(-pi / 4); s a; sx b; cx a, b; x a; }
gate ms(first, second, theta) a, b { rz(-first) a; rz(-second) b; rxx(theta) a, b; rz(first) a; rz(second) b; }
"""

PRIMITIVES = (*(name for name in LIBRARY if name != "j"), "gphase")

# What each file that can be included adds to the standard gates.
INCLUDES = {"qelib1.inc": "", "stdgates.inc": "", "hqslib1.inc": QUANTINUUM, "hqslib1_dev.inc": QUANTINUUM}

# The original gates of qelib1.inc, which OpenQASM 2 has only with an include. Like Qiskit, we always know the others.
NEED_AN_INCLUDE = frozenset(
    {"u3", "u2", "u1", "id", "x", "y", "z", "h", "s", "sdg", "t", "tdg", "rx", "ry", "rz"}
    | {"cx", "cy", "cz", "ch", "ccx", "crz", "cu1", "cu3"}
)
