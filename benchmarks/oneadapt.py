"""Depth beside Tables 1 and 2 of the OneAdapt paper, what each of its ideas is worth, and its two estimates.

The paper is "OneAdapt: Adaptive Compilation for Resource-Constrained Photonic One-Way Quantum Computing".
"""

import math
from typing import Any

from common import print_row, slashed, start_table
from photonic import TRANSLATIONS, Case, chosen, compare_with_paper, compiled, parser, program, qubits

import compile_mbqc
import hamlets
from compile_mbqc.oneadapt.percolation import pl_estimate

# Depth by the limit on a link's length: 10 is from Table 1, and 1 from Table 2.
TABLES_1_AND_2 = {
    "qaoa-circuit:36": {10: 202, 1: 264},
    "qaoa-circuit:64": {10: 530, 1: 557},
    "qaoa-circuit:100": {10: 930, 1: 1048},
    "rca:36": {10: 745, 1: 561},
    "rca:64": {10: 1430, 1: 1075},
    "rca:100": {10: 2389, 1: 1595},
    "vqe:36": {10: 194, 1: 191},
    "vqe:64": {10: 609, 1: 452},
    "vqe:100": {10: 1094, 1: 813},
}
VARIANTS: dict[str, dict[str, Any]] = {
    "default": {},
    "`--refresh periodic`": {"refresh": "periodic"},
    "`--no-skew`": {"skew": False},
}
GRID_SIDES = (4, 5, 6, 8, 10)
FUSION_SUCCESSES = (0.6, 0.66, 0.75, 0.9, 0.99, 1)
NODE_SIZES = (24, 16)  # the authors' size, and a smaller one at which failures show sooner
SURFACE_CODE_CIRCUITS = ["bv:30", "rca:30", "grover:16"]  # each is Clifford+T on 30 wires
TIGHT_PERIOD = 45  # half of the 90 blocks that 30 wires take at 1:1:1


def paper_cases() -> list[Case]:
    return [
        Case(circuit, {"grid": math.isqrt(qubits(circuit)), "max_link": limit}, {"depth": depth})
        for circuit, depths in TABLES_1_AND_2.items()
        for limit, depth in depths.items()
    ]


def depths(circuit: str, **options: Any) -> str:
    return slashed(compiled(circuit, translation, "oneadapt", **options)["depth"] for translation in TRANSLATIONS)


def print_grids(circuits: list[str], sides: tuple[int, ...]) -> None:
    columns = ["circuit", *(f"{side}x{side}" for side in sides)]
    start_table(f"Depth against the grid (Fig. 11) at a limit of 10: {slashed(TRANSLATIONS)}", columns)
    for circuit in circuits:
        print_row(f"`{circuit}`", *(depths(circuit, grid=side, max_link=10) for side in sides))


def print_variants(circuits: list[str]) -> None:
    start_table(f"Depth on 6x6 at a limit of 10: {slashed(TRANSLATIONS)}", ["circuit", *VARIANTS])
    for circuit in circuits:
        print_row(f"`{circuit}`", *(depths(circuit, grid=6, max_link=10, **more) for more in VARIANTS.values()))


def print_pl_ratios(circuits: list[str], samples: int) -> None:
    title = f"The PL ratio by fusion success, plain, on 6x6: an estimate from {samples} layers, and its standard error"
    start_table(title, ["circuit", "node size", *map(str, FUSION_SUCCESSES)])
    for circuit in circuits:
        lattice = compile_mbqc.compile(program(circuit, "plain"), "oneadapt", grid=6, max_link=10)
        for size in NODE_SIZES:
            ratios = [pl_text(lattice, success, size, samples) for success in FUSION_SUCCESSES]
            print_row(f"`{circuit}`", size, *ratios)


def pl_text(lattice: compile_mbqc.Lattice, success: float, node_size: int, samples: int) -> str:
    try:
        estimate = pl_estimate(lattice, success, node_size=node_size, samples=samples)
    except hamlets.InputError:
        return "a layer fails"
    return f"{estimate.ratio:.2f} ± {estimate.error:.2f}"


def print_surface_code(circuits: list[str]) -> None:
    columns = ["circuit", "static", "dynamic", "dynamic, half the period"]
    start_table("Physical layers for surface-code blocks at 1:1:1 and distance 15, an estimate", columns)
    for circuit in circuits:
        usual = compile_mbqc.surface_code_refresh(circuit)
        tight = compile_mbqc.surface_code_refresh(circuit, period=TIGHT_PERIOD)
        print_row(f"`{circuit}`", usual.static_layers, usual.dynamic_layers, tight.dynamic_layers)


def main() -> None:
    arguments = parser(__doc__).parse_args()
    compare_with_paper("OneAdapt", chosen(paper_cases(), arguments), "oneadapt")
    if arguments.quick:
        print_grids(["rca:4"], GRID_SIDES[:1])
        print_variants(["rca:4"])
        print_pl_ratios(["rca:4"], samples=2)
        print_surface_code(SURFACE_CODE_CIRCUITS[:1])
    else:
        print_grids(["qaoa-circuit:64", "rca:64", "vqe:64"], GRID_SIDES)
        print_variants(["qaoa-circuit:36", "rca:36", "vqe:36"])
        print_pl_ratios(["qaoa-circuit:36", "rca:36", "vqe:36"], samples=200)
        print_surface_code(SURFACE_CODE_CIRCUITS)


if __name__ == "__main__":
    main()
