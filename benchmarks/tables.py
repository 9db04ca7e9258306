"""How long a large table takes to read, and one past the limits to be refused. Each runs in a new process."""

import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np
from common import parser, print_row, start_table

ROOT = Path(__file__).parent.parent
EDGES = 1_000_000
QUICK_EDGES = 100
MEMORY_CAP = 4 * 10**9  # bytes
LAYOUTS = {  # a header, and a row from its number and its two vertices
    "numbers": ("source,target\n", "{1},{2}\n"),
    "words and weights": ("source,target,weight\n", "q{1},q{2},0.5\n"),
    "pandas' index": (",u,v\n", "{0},{1},{2}\n"),
    "networkx's data": ("", "{1} {2} {{'weight': 2}}\n"),
}
TIMED_LOAD = f"""
import resource, sys, time, warnings
resource.setrlimit(resource.RLIMIT_AS, ({MEMORY_CAP}, {MEMORY_CAP}))
warnings.simplefilter("ignore")
from hamlets import InputError, load
start = time.process_time()
try:
    outcome = f"{{len(load(sys.argv[1]).edges):,}} edges"
except InputError as error:
    outcome = str(error).removeprefix(sys.argv[1] + ": ")
print(time.process_time() - start, outcome)
"""


def timed_load(path: Path, checkout: Path) -> tuple[float, str]:
    """The CPU seconds that this checkout's `load` takes, and what it finds."""
    command = [sys.executable, "-c", TIMED_LOAD, str(path)]
    seconds, outcome = subprocess.check_output(command, cwd=checkout, text=True).strip().split(" ", 1)
    return float(seconds), outcome


def main() -> None:
    options = parser(__doc__)
    options.add_argument("--against", type=Path, metavar="CHECKOUT", help="also time this other version's reading")
    asked = options.parse_args()
    count = QUICK_EDGES if asked.quick else EDGES
    edges = np.random.default_rng(0).integers(count // 4, size=(count, 2)).tolist()
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "edges.csv"
        start_table(f"Reading {count:,} rows", ["table", "found", "CPU s", "other version, CPU s"])
        for name, (header, row) in list(LAYOUTS.items())[: 1 if asked.quick else None]:
            path.write_text(header + "".join(row.format(i, u, v) for i, (u, v) in enumerate(edges)))
            seconds, outcome = timed_load(path, ROOT)
            print_row(name, outcome, seconds, timed_load(path, asked.against)[0] if asked.against else "")
        if asked.quick:
            return

        start_table("Refusing a table under a cap of 4 GB", ["table", "message", "CPU s"])
        path.write_text("".join(f"{u % 1000},{v % 1000}\n" for u, v in edges) * 25)
        print_row("25,000,000 rows", *reversed(timed_load(path, ROOT)))
        path.write_text("".join(f"{2 * i},{2 * i + 1}\n" for i in range(6_000_000)))
        print_row("12,000,000 vertices", *reversed(timed_load(path, ROOT)))


if __name__ == "__main__":
    main()
