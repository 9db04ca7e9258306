"""Depth and photon lifetime beside Tables III to V of the DC-MBQC paper, and what each of our choices is worth.

The paper is "DC-MBQC: A Distributed Compilation Framework for Measurement-Based Quantum Computing". The plain
translation is the one to compare with it; the simplified one shows what a user gains. A last table follows plans on
three networks, which the paper does not have.
"""

import math
from statistics import median
from typing import Any

from common import print_row, slashed, start_table
from photonic import TRANSLATIONS, Case, chosen, compare_with_paper, compiled, parser, qubits

import compile_mbqc
import protocols

RESOURCE_STATES = {4: "star5", 8: "star4"}  # by the number of QPUs

# Tables III (4 QPUs) and IV (8 QPUs): circuit, QPUs, depth on one QPU, depth, lifetime.
TABLES_III_AND_IV = [
    ("qaoa-circuit:16", 4, 45, 16, 10),
    ("qaoa-circuit:64", 4, 284, 83, 70),
    ("qaoa-circuit:121", 4, 731, 198, 183),
    ("qaoa-circuit:196", 4, 1401, 394, 369),
    ("vqe:16", 4, 46, 21, 14),
    ("vqe:36", 4, 155, 46, 36),
    ("vqe:81", 4, 462, 128, 112),
    ("vqe:144", 4, 1022, 278, 258),
    ("qft:16", 4, 126, 35, 28),
    ("qft:36", 4, 364, 101, 81),
    ("qft:81", 4, 1000, 293, 264),
    ("qft:100", 4, 1295, 386, 344),
    ("rca:16", 4, 103, 27, 26),
    ("rca:36", 4, 121, 34, 57),
    ("rca:81", 4, 158, 44, 135),
    ("qaoa-circuit:16", 8, 48, 14, 11),
    ("qaoa-circuit:64", 8, 273, 56, 43),
    ("qaoa-circuit:121", 8, 712, 116, 106),
    ("qaoa-circuit:196", 8, 1401, 204, 186),
    ("vqe:16", 8, 54, 14, 10),
    ("vqe:36", 8, 155, 40, 23),
    ("vqe:81", 8, 471, 72, 66),
    ("vqe:144", 8, 1016, 149, 137),
    ("qft:16", 8, 120, 21, 18),
    ("qft:36", 8, 356, 54, 46),
    ("qft:81", 8, 1036, 152, 133),
    ("qft:100", 8, 1250, 186, 167),
    ("rca:16", 8, 103, 22, 29),
    ("rca:36", 8, 121, 18, 54),
    ("rca:81", 8, 138, 27, 126),
]
# Table V, with OneAdapt as each QPU's mapper: depth by the number of QPUs.
TABLE_V = {
    "qft:36": {4: 101, 8: 76},
    "qft:64": {4: 216, 8: 138},
    "vqe:64": {4: 92, 8: 57},
    "vqe:100": {4: 198, 8: 108},
    "qaoa-circuit:64": {4: 111, 8: 71},
    "qaoa-circuit:121": {4: 246, 8: 175},
}
TABLE_V_MAX_LINK = 20  # the longest lifetime in that table

VARIANTS: dict[str, dict[str, Any]] = {
    "default": {},
    "`--scheduler list`": {"scheduler": "list"},
    "`--partitioner modularity`": {"partitioner": "modularity"},
    "`--k-max 1`": {"k_max": 1},
    "`--k-max 16`": {"k_max": 16},
}
VARIED_CIRCUITS = ("qaoa-circuit:16", "qaoa-circuit:64", "qft:36")

# Source, translation and grid. `qaoa:24` is the Quantum Hamlets paper's graph, which takes no translation.
PLANNED = [
    ("qft:16", "plain", 7),
    ("qft:16", "simplified", 7),
    ("qaoa-circuit:36", "plain", 11),
    ("qaoa-circuit:36", "simplified", 11),
    ("qaoa:24", None, 13),
]
TOPOLOGIES = ("line", "ring", "complete")


def grid_side(circuit: str) -> int:
    """As in the paper's Table II."""
    return 2 * math.isqrt(qubits(circuit)) - 1


def layout_cases() -> list[Case]:
    cases = []
    for circuit, qpus, _, depth, lifetime in TABLES_III_AND_IV:
        hardware = {"grid": grid_side(circuit), "qpus": qpus, "resource_state": RESOURCE_STATES[qpus]}
        cases.append(Case(circuit, hardware, {"depth": depth, "lifetime": lifetime}))
    return cases


def lattice_cases() -> list[Case]:
    return [
        Case(circuit, {"grid": grid_side(circuit), "qpus": qpus, "max_link": TABLE_V_MAX_LINK}, {"depth": depth})
        for circuit, depths in TABLE_V.items()
        for qpus, depth in depths.items()
    ]


def gain(case: Case, translation: str) -> float:
    """The depth on one QPU of the same kind, over the depth on all."""
    alone = compiled(case.circuit, translation, "oneq", **{**case.hardware, "qpus": 1})
    spread = compiled(case.circuit, translation, "dc-mbqc", **case.hardware)
    return alone["depth"] / spread["depth"]


def print_gains(cases: list[Case]) -> None:
    published = {(circuit, qpus): alone / depth for circuit, qpus, alone, depth, _ in TABLES_III_AND_IV}
    start_table("Gain in depth over one QPU, as median (least)", ["QPUs", "paper", *TRANSLATIONS])
    for qpus in sorted({case.hardware["qpus"] for case in cases}):
        group = [case for case in cases if case.hardware["qpus"] == qpus]
        columns = [[published[case.circuit, qpus] for case in group]]
        for translation in TRANSLATIONS:
            columns.append([gain(case, translation) for case in group])
        print_row(qpus, *(f"{median(gains):.2f} ({min(gains):.2f})" for gains in columns))


def print_variants(cases: list[Case]) -> None:
    start_table("Plain, on 4 QPUs: depth / lifetime / remote links", ["circuit", *VARIANTS])
    for circuit, hardware, _ in cases:
        if circuit in VARIED_CIRCUITS and hardware["qpus"] == 4:
            results = [compiled(circuit, "plain", "dc-mbqc", **hardware, **more) for more in VARIANTS.values()]
            cells = [slashed(figures[name] for name in ("depth", "lifetime", "remote")) for figures in results]
            print_row(f"`{circuit}`", *cells)


def print_plans(quick: bool) -> None:
    title = "Plans for 4 QPUs with 2 mayors: Bell pairs / remote links / depth / lifetime"
    start_table(title, ["input", "translation", *TOPOLOGIES])
    for source, translation, grid in PLANNED[:1] if quick else PLANNED:
        cells = []
        for topology in TOPOLOGIES:
            plan = protocols.distribute(
                source, 4, protocol="relay", topology=topology, mayors=2, translation=translation, effort="fast"
            )
            layout = compile_mbqc.compile(None, "dc-mbqc", plan=plan, grid=grid)
            cells.append(slashed([plan.bell_pairs, len(layout.remote), layout.depth, layout.lifetime]))
        print_row(f"`{source}`", translation or "", *cells)


def main() -> None:
    arguments = parser(__doc__).parse_args()
    cases = chosen(layout_cases(), arguments)
    compare_with_paper("DC-MBQC", cases, "dc-mbqc")
    print_gains(cases)
    print_variants(cases)
    if not arguments.quick:  # even the smallest of these takes seconds
        compare_with_paper("DC-MBQC with OneAdapt", chosen(lattice_cases(), arguments), "dc-mbqc", mapper="oneadapt")
    print_plans(arguments.quick)


if __name__ == "__main__":
    main()
