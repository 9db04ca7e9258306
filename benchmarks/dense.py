"""Bell pairs for dense graphs and stabilizer states, with one mayor, ceil(n/k) villagers and default options.

By default the states come from our generators and from networkx. `--suite TABLE` takes them from a CSV file with the
columns file, hamlets, best and best_lower_bound: the fewest Bell pairs known, and the least lower bound of any known
partition. Pairs are counted from the plan's operations, and by `--referee SCRIPT stim STATE EXPORT` if an outside judge
is named for a suite. The lower bound is that of the plan's own partition. The time includes the checker's proof.
"""

import csv
import json
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from statistics import geometric_mean
from typing import NamedTuple

import networkx as nx
import numpy as np
from common import EFFORTS, parser, print_row, start_table

import protocols


class Case(NamedTuple):
    name: str
    source: object
    k: int
    best: int | None = None
    best_lower_bound: int | None = None


def disguised_grid(side: int) -> nx.Graph:
    """A grid after three local complementations a vertex, at random. Its cut ranks are still the grid's."""
    adjacency = nx.to_numpy_array(nx.grid_2d_graph(side, side), dtype=bool)
    for v in np.random.default_rng(0).integers(side**2, size=3 * side**2):
        adjacency ^= np.outer(adjacency[v], adjacency[v])
        np.fill_diagonal(adjacency, False)
    return nx.Graph(nx.from_numpy_array(adjacency, edge_attr=None))


def generated(large: bool) -> list[Case]:
    cases = [
        Case("complete graph of 64", nx.complete_graph(64), 8),
        Case("random graph of 60", nx.gnp_random_graph(60, 0.5, seed=0), 4),
        Case("disguised grid of 144", disguised_grid(12), 6),
        *(Case(name, name, k) for name, k in [("bicycle:72", 6), ("bicycle:144", 8), ("toric:8", 8)]),
    ]
    return [Case("toric:23", "toric:23", 8)] if large else cases


def read_suite(table: Path) -> list[Case]:
    with open(table, encoding="utf-8", newline="") as file:
        return [
            Case(
                Path(row["file"]).stem,
                table.parent / row["file"],
                int(row["hamlets"]),
                int(row["best"]),
                int(row["best_lower_bound"]),
            )
            for row in csv.DictReader(file)
        ]


def judged_pairs(plan: protocols.Plan, state: object, referee: Path) -> int:
    """The Bell pairs of the Stim export, which must make the state with one mayor and an even share of villagers."""
    with tempfile.TemporaryDirectory() as folder:
        export = Path(folder) / "out.stim"
        plan.export(export)
        command = [sys.executable, str(referee), "stim", str(state), str(export)]
        found = json.loads(subprocess.run(command, stdout=subprocess.PIPE, check=True).stdout)
    villagers = max(plan.partition.sizes)
    if found["mayors"] > 1 or villagers > -(-len(plan.partition.graph) // len(plan.partition.network)):
        raise SystemExit(f"the export has a hamlet of {villagers} villagers, and one of {found['mayors']} mayors")
    return int(found["bell_pairs"])


def main() -> None:
    options = parser(__doc__)
    options.add_argument("--suite", type=Path, metavar="TABLE")
    options.add_argument("--referee", type=Path, metavar="SCRIPT")
    options.add_argument("--large", action="store_true", help="plan a code of 1,058 qubits instead")
    options.add_argument("--effort", choices=EFFORTS, default="default")
    arguments = options.parse_args()
    if arguments.referee and (arguments.quick or not arguments.suite):
        options.error("--referee judges the files of a --suite")
    if arguments.quick:
        cases = [Case("disguised grid of 9", disguised_grid(3), 3)]
    else:
        cases = read_suite(arguments.suite) if arguments.suite else generated(arguments.large)

    known = ["over best", "over best bound"] if cases[0].best else []
    columns = ["over bound", *known]
    start_table("Bell pairs with one mayor", ["state", "k", "pairwise", "pairs", "lower bound", *columns, "s", "CPU s"])
    rows = []
    for case in cases:
        start, cpu_start = time.perf_counter(), time.process_time()
        plan = protocols.distribute(case.source, case.k, effort=arguments.effort)
        seconds = time.perf_counter() - start, time.process_time() - cpu_start
        pairs = judged_pairs(plan, case.source, arguments.referee) if arguments.referee else plan.bell_pairs
        costs = plan.partition.costs
        rows.append([pairs / other for other in (costs.lower_bound, case.best, case.best_lower_bound) if other])
        print_row(case.name, case.k, costs.cut_rank, pairs, costs.lower_bound, *rows[-1], *seconds)
    start_table("Our pairs over the others", ["", *columns])
    print_row("geometric mean", *map(geometric_mean, zip(*rows, strict=True)))
    print_row("worst case", *map(max, zip(*rows, strict=True)))


if __name__ == "__main__":
    main()
