"""How long reading OpenQASM takes in each version, and the whole command on a circuit of four statements."""

import random
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

from common import parser, print_row, start_table
from qiskit import qasm2
from speed import run

from hamlets.circuits.from_qiskit import from_qiskit
from hamlets.inputs.readers import qasm

QUBITS = 20
REPEATS = 3  # the least time of these is shown
VERSION_2 = f'OPENQASM 2.0;\ninclude "qelib1.inc";\nqreg q[{QUBITS}];\n'
VERSION_3 = f'OPENQASM 3.0;\ninclude "stdgates.inc";\nqubit[{QUBITS}] q;\n'
SMALL = """OPENQASM 3.0;
include "stdgates.inc";
qubit[2] pair;
bit[1] found;
h pair[1];
found[0] = measure pair[1];
if (found[0]) z pair[0];
if (!found[0]) x pair[0];
"""


def random_gates(count: int) -> str:
    rng = random.Random(0)
    lines = []
    for _ in range(count):
        a, b = rng.sample(range(QUBITS), 2)
        lines.append(rng.choice([f"h q[{a}];", f"rz({rng.random()}) q[{a}];", f"cx q[{a}], q[{b}];"]))
    return "\n".join(lines)


def cpu_seconds(read: Callable[[str], object], text: str) -> float:
    times = []
    for _ in range(REPEATS):
        start = time.process_time()
        read(text)
        times.append(time.process_time() - start)
    return min(times)


def main() -> None:
    quick = parser(__doc__).parse_args().quick
    columns = ["gates", "OpenQASM 2, s", "OpenQASM 3, s", "ratio", "OpenQASM 2 through Qiskit, s"]
    start_table("From text to elementary gates, in CPU time", columns)
    for count in [300] if quick else [3000, 30_000]:
        gates = random_gates(count)
        two, three = (cpu_seconds(lambda text: qasm.read(text)[0](), head + gates) for head in (VERSION_2, VERSION_3))
        through_qiskit = cpu_seconds(lambda text: from_qiskit(qasm2.loads(text)), VERSION_2 + gates)
        print_row(count, two, three, three / two if two else "", through_qiskit)
    if quick:
        return
    start_table("A circuit of four statements", ["command", "whole command, s", "peak MB"])
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "small.qasm"
        path.write_text(SMALL, "utf-8")
        arguments = ["distribute", str(path), "-k", "2"]
        run(arguments)  # so that the timed run has no kernel to compile
        result = run(arguments)
        print_row("`distribute small.qasm -k 2`", result.seconds, result.peak_megabytes)


if __name__ == "__main__":
    main()
