"""Bell pairs for circuits on QPUs of floor(n/k) + 1 data qubits, with `--dynamic eager`.

By default the circuits come from our generators. `--suite TABLE` takes them from a CSV file with the columns file,
qubits, hamlets, capacity, disqco and pytket_dqc, where the last two are those tools' Bell pairs. Pairs and qubits are
counted from the OpenQASM export, and by `--referee SCRIPT qasm EXPORT` if an outside judge is named.
"""

import csv
import json
import re
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from statistics import geometric_mean
from typing import NamedTuple

from common import EFFORTS, parser, print_row, start_table

import protocols


class Case(NamedTuple):
    source: str
    k: int
    capacity: int
    peers: tuple[int, ...] = ()  # DISQCO's pairs and pytket-dqc's


GENERATED = [Case(f"{name}:36", 4, 10) for name in ("qft", "qaoa-circuit", "rca")] + [Case("xxz:36,5", 4, 10)]
QUICK = [Case("qft:4", 2, 3)]


def read_suite(table: Path) -> list[Case]:
    with open(table, encoding="utf-8", newline="") as file:
        return [
            Case(
                str(table.parent / row["file"]),
                int(row["hamlets"]),
                int(row["capacity"]),
                (int(row["disqco"]), int(row["pytket_dqc"])),
            )
            for row in csv.DictReader(file)
        ]


def counted_pairs(plan: protocols.Plan, referee: Path | None) -> int:
    """The export's Bell pairs. No register may be larger than its hamlet."""
    network = plan.partition.network
    with tempfile.TemporaryDirectory() as folder:
        export = Path(folder) / "out.qasm"
        plan.export(export)
        if referee:
            judged = subprocess.run([sys.executable, referee, "qasm", export], stdout=subprocess.PIPE, check=True)
            found = json.loads(judged.stdout)
            pairs, sizes = found["bell_pairs"], found["qubits"]
        else:
            text = export.read_text("utf-8")
            pairs = text.count("// Bell pair")
            sizes = [int(size) for size in re.findall(r"qubit\[(\d+)\]", text)]
    if max(sizes) > network.capacities[0] + network.mayors[0]:
        raise SystemExit(f"the export has a register of {max(sizes)} qubits")
    return int(pairs)


def main() -> None:
    options = parser(__doc__)
    options.add_argument("--suite", type=Path, metavar="TABLE")
    options.add_argument("--referee", type=Path, metavar="SCRIPT")
    options.add_argument("--mayors", type=int, nargs="+", default=[1, 2, 8])
    options.add_argument("--inputs", choices=["lazy", "resident"], default="lazy")
    options.add_argument("--effort", choices=EFFORTS, default="default")
    arguments = options.parse_args()
    cases = QUICK if arguments.quick else read_suite(arguments.suite) if arguments.suite else GENERATED

    peers = ["DISQCO", "pytket-dqc"] if cases[0].peers else []
    columns = [f"mayors {mayors}" for mayors in arguments.mayors]
    start_table(f"Bell pairs with {arguments.inputs} inputs", ["circuit", "k", *peers, *columns, "slowest, s"])
    rows = []
    for case in cases:
        pairs, seconds = [], []
        for mayors in arguments.mayors:
            start = time.perf_counter()
            plan = protocols.distribute(
                case.source,
                case.k,
                capacity=case.capacity,
                mayors=mayors,
                dynamic="eager",
                inputs=arguments.inputs,
                effort=arguments.effort,
            )
            seconds.append(time.perf_counter() - start)
            pairs.append(counted_pairs(plan, arguments.referee))
        rows.append(pairs)
        print_row(Path(case.source).stem, case.k, *case.peers, *pairs, max(seconds))
    if peers:
        start_table("Our pairs over theirs: geometric mean (worst case)", ["against", *columns])
        print_ratios("DISQCO", rows, [case.peers[0] for case in cases])
        print_ratios("the better peer", rows, [min(case.peers) for case in cases])


def print_ratios(name: str, rows: list[list[int]], theirs: list[int]) -> None:
    cells = []
    for ours in zip(*rows, strict=True):
        ratios = [a / b for a, b in zip(ours, theirs, strict=True)]
        cells.append(f"{geometric_mean(ratios):.3f} ({max(ratios):.2f})")
    print_row(name, *cells)


if __name__ == "__main__":
    main()
