"""Depth and fusions beside Table 2 of "OneQ: A Compilation Framework for Photonic One-Way Quantum Computation"."""

from common import print_row, slashed, start_table
from photonic import Case, chosen, compare_with_paper, parser

import compile_mbqc


def case(circuit: str, grid: int, depth: int, fusions: int) -> Case:
    return Case(circuit, {"grid": grid, "resource_state": "line3"}, {"depth": depth, "fusions": fusions})


TABLE_2 = [
    case("bv:16", grid=16, depth=1, fusions=63),
    case("bv:25", grid=21, depth=1, fusions=114),
    case("bv:100", grid=43, depth=4, fusions=644),
    case("qft:16", grid=16, depth=83, fusions=8167),
    case("qft:25", grid=21, depth=162, fusions=26921),
    case("qft:36", grid=25, depth=324, fusions=66830),
    case("qaoa-circuit:16", grid=16, depth=29, fusions=2578),
    case("qaoa-circuit:25", grid=21, depth=63, fusions=8343),
    case("qaoa-circuit:36", grid=25, depth=122, fusions=21302),
    case("rca:16", grid=16, depth=46, fusions=4568),
    case("rca:25", grid=21, depth=65, fusions=8915),
    case("rca:36", grid=25, depth=85, fusions=14115),
]


def print_cluster_baseline(cases: list[Case]) -> None:
    start_table("The cluster-state baseline, an estimate", ["circuit", "depth / fusions"])
    for circuit, _, _ in cases:
        baseline = compile_mbqc.cluster_baseline(circuit)
        print_row(f"`{circuit}`", slashed([baseline.depth, baseline.fusions]))


def main() -> None:
    cases = chosen(TABLE_2, parser(__doc__, max_qubits=100).parse_args())
    compare_with_paper("OneQ", cases, "oneq")
    compare_with_paper("OneQ with the paper's mapper", cases, "oneq", mapper="oneq")
    print_cluster_baseline(cases)


if __name__ == "__main__":
    main()
