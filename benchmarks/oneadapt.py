"""Depth beside Tables 1 and 2 of the OneAdapt paper, what each of its ideas is worth, and its two estimates.

The paper is "OneAdapt: Adaptive Compilation for Resource-Constrained Photonic One-Way Quantum Computing".
"""

import math
from typing import Any

from common import print_row, start_table
from photonic import Case, chosen, compare_with_paper, compiled, parser, program, qubits

import compile_mbqc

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
SURFACE_CODE_CIRCUITS = ["bv:30", "rca:30", "grover:16"]  # each is Clifford+T on 30 wires
TIGHT_PERIOD = 45  # half of the 90 blocks that 30 wires take at 1:1:1


def paper_cases() -> list[Case]:
    return [
        Case(circuit, {"grid": math.isqrt(qubits(circuit)), "max_link": limit}, {"depth": depth})
        for circuit, depths in TABLES_1_AND_2.items()
        for limit, depth in depths.items()
    ]


def simplified_depth(circuit: str, **options: Any) -> int:
    return compiled(circuit, "simplified", "oneadapt", **options)["depth"]


def print_grids(circuits: list[str], sides: tuple[int, ...]) -> None:
    columns = ["circuit", *(f"{side}x{side}" for side in sides)]
    start_table("Depth against the grid (Fig. 11), simplified, at a limit of 10", columns)
    for circuit in circuits:
        print_row(f"`{circuit}`", *(simplified_depth(circuit, grid=side, max_link=10) for side in sides))


def print_variants(circuits: list[str], samples: int) -> None:
    """The PL ratio is the physical layers for a logical one, at fusion success 0.75 and 24 x 24 sites a node."""
    start_table("Depth on 6x6, simplified, at a limit of 10", ["circuit", *VARIANTS, "PL ratio, an estimate"])
    for circuit in circuits:
        depths = [simplified_depth(circuit, grid=6, max_link=10, **more) for more in VARIANTS.values()]
        lattice = compile_mbqc.compile(program(circuit, "simplified"), "oneadapt", grid=6, max_link=10)
        print_row(f"`{circuit}`", *depths, compile_mbqc.pl_ratio(lattice, samples=samples))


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
        print_variants(["rca:4"], samples=1)
        print_surface_code(SURFACE_CODE_CIRCUITS[:1])
    else:
        print_grids(["qaoa-circuit:64", "rca:64", "vqe:64"], GRID_SIDES)
        print_variants(["qaoa-circuit:36", "rca:36", "vqe:36"], samples=20)
        print_surface_code(SURFACE_CODE_CIRCUITS)


if __name__ == "__main__":
    main()
