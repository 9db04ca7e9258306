"""What the benchmarks of OneQ, DC-MBQC and OneAdapt share: compiling a paper's cases beside its figures.

The papers' circuits are not used. Each case is our generator's circuit of the same family and qubits, on the paper's
hardware. `compile_mbqc.compile` checks every result before its figures are read.

The plain translation is the one that compares with the papers. The simplified one shows what a user gains on top.
"""

import argparse
from collections.abc import Sequence
from functools import cache
from statistics import geometric_mean
from typing import Any, NamedTuple

import common
from common import print_row, slashed, start_table

import compile_mbqc
import hamlets

TRANSLATIONS = ("plain", "simplified")


class Case(NamedTuple):
    circuit: str  # a generator
    hardware: dict[str, Any]  # keywords of `compile_mbqc.compile`
    published: dict[str, int]  # by the names in a result's `figures`


def parser(description: str | None, max_qubits: int = 64) -> argparse.ArgumentParser:
    options = common.parser(description)
    options.add_argument(
        "--max-qubits", type=int, default=max_qubits, help="leave out larger circuits (default: %(default)s)"
    )
    return options


def qubits(circuit: str) -> int:
    return int(circuit.partition(":")[2])


def counts_in_means(circuit: str, translation: str) -> bool:
    """The VQE circuits are CNOTs alone and simplify to almost nothing, which would flatter a mean."""
    return translation == "plain" or not circuit.startswith("vqe:")


def chosen(cases: Sequence[Case], arguments: argparse.Namespace) -> list[Case]:
    """The cases that the command line asks for. Each table lists first the one that `--quick` runs."""
    if arguments.quick:
        return [cases[0]]
    return [case for case in cases if qubits(case.circuit) <= arguments.max_qubits]


@cache
def program(circuit: str, translation: str) -> hamlets.Graph:
    return hamlets.load(circuit, translation=translation)


@cache
def compiled(circuit: str, translation: str, backend: str, **options: Any) -> dict[str, int]:
    """The figures of a checked layout or lattice. Several tables ask for the same ones."""
    return dict(compile_mbqc.compile(program(circuit, translation), backend, **options).figures)


def compare_with_paper(title: str, cases: Sequence[Case], backend: str, **options: Any) -> None:
    """Print every case beside the paper's figures, and then the mean and the worst of ours over the paper's."""
    if not cases:
        return
    names = list(cases[0].published)
    columns = ["circuit", *cases[0].hardware, "paper"]
    for translation in TRANSLATIONS:
        columns += [f"{translation}: vertices + edges", translation]
    start_table(f"{title}: {slashed(names)}", columns)
    for case in cases:
        cells = [f"`{case.circuit}`", *case.hardware.values(), slashed(case.published.values())]
        for translation in TRANSLATIONS:
            graph = program(case.circuit, translation)
            figures = compiled(case.circuit, translation, backend, **case.hardware, **options)
            cells += [f"{len(graph)} + {len(graph.edges)}", slashed(figures[name] for name in names)]
        print_row(*cells)

    print_means(f"{title}, plain, which compares with the paper", cases, "plain", backend, **options)
    print_means(f"{title}, simplified, which is what a user gains", cases, "simplified", backend, **options)


def print_means(title: str, cases: Sequence[Case], translation: str, backend: str, **options: Any) -> None:
    counted = [case for case in cases if counts_in_means(case.circuit, translation)]
    if counted:
        start_table(f"{title}: ours over the paper's", ["figure", "cases", "geometric mean (worst case)", "cases lost"])
        for name in counted[0].published:
            ratios = [
                compiled(case.circuit, translation, backend, **case.hardware, **options)[name] / case.published[name]
                for case in counted
            ]
            lost = sum(ratio > 1 for ratio in ratios)
            print_row(name, len(counted), f"{geometric_mean(ratios):.2f} ({max(ratios):.2f})", lost)
    if len(counted) < len(cases):
        print("\nThe VQE circuits are left out of simplified means: they are CNOTs alone, and almost nothing remains.")
