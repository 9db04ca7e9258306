"""Layers and resource states until the first copy ends, beside Tables V and VI of the STMC paper.

The paper is "STMC: Small-Tile Multiple-Copy Compilation for Reliable Measurement-Based Quantum Computing". The layer
sizes and the photon loss of 0.0005 are those of its Table II. Its circuits are not published, so ours are sized by
their fusion graphs: each has, in the plain translation, as nearly as it can the nodes of the paper's Table I.
"""

import argparse
from itertools import count
from typing import Any, NamedTuple

import networkx as nx
from common import print_row, start_table
from photonic import TRANSLATIONS, parser
from qiskit import QuantumCircuit

import compile_mbqc
import hamlets
from compile_mbqc.hardware.machine import RESOURCE_STATES
from compile_mbqc.mapping.fusion_graph import FusionGraph, fusion_graph
from compile_mbqc.mapping.job import job_for, qubits_for
from compile_mbqc.mapping.pieces import pieces_of

LAYER_SIDES = {0.75: {16: 96, 36: 144, 64: 192}, 0.9: {16: 48, 36: 72, 64: 96}}  # by fusion success, then qubits
TABLE_I = {  # the nodes and edges of the fusion graph, by family and then qubits
    "bv": {16: (46, 59), 36: (106, 139), 64: (190, 251)},
    "hea": {16: (224, 256), 36: (524, 592), 64: (944, 1068)},
    "qaoa": {16: (214, 281), 36: (514, 676), 64: (934, 1239)},
    "vqe": {16: (120, 163), 36: (280, 383), 64: (504, 691)},
}


class Published(NamedTuple):
    family: str
    qubits: int
    fusion_success: float
    layers: int
    resource_states: float


TABLES_V_AND_VI = [
    Published("bv", 16, 0.75, 30, 1.2e5),
    Published("bv", 36, 0.75, 57, 6.2e5),
    Published("bv", 64, 0.75, 81, 1.7e6),
    Published("hea", 16, 0.75, 126, 6.5e5),
    Published("hea", 36, 0.75, 186, 2.2e6),
    Published("hea", 64, 0.75, 1146, 2.6e7),
    Published("vqe", 16, 0.75, 87, 4.4e5),
    Published("vqe", 36, 0.75, 270, 2.1e6),
    Published("vqe", 64, 0.75, 921, 1.5e7),
    Published("qaoa", 16, 0.75, 144, 7.5e5),
    Published("qaoa", 36, 0.75, 611, 3.9e6),
    Published("qaoa", 64, 0.75, 76000, 1.7e9),
    Published("bv", 16, 0.9, 30, 2.9e4),
    Published("bv", 36, 0.9, 57, 1.6e5),
    Published("bv", 64, 0.9, 81, 4.3e5),
    Published("hea", 16, 0.9, 126, 1.7e5),
    Published("hea", 36, 0.9, 186, 6.0e5),
    Published("hea", 64, 0.9, 531, 2.7e6),
    Published("vqe", 16, 0.9, 87, 1.1e5),
    Published("vqe", 36, 0.9, 270, 5.5e5),
    Published("vqe", 64, 0.9, 870, 4.3e6),
    Published("qaoa", 16, 0.9, 144, 1.9e5),
    Published("qaoa", 36, 0.9, 441, 9.6e5),
    Published("qaoa", 64, 0.9, 8673, 4.9e7),
]


class Circuit(NamedTuple):
    name: str
    source: object  # for `hamlets.load`


def generated(generator: str) -> Circuit:
    return Circuit(f"`{generator}`", generator)


def regular_qaoa(qubits: int, degree: int) -> Circuit:
    """MaxCut on a random regular graph. The paper's QAOA graphs also grow linearly with the qubits."""
    circuit = QuantumCircuit(qubits)
    circuit.h(range(qubits))
    for a, b in nx.random_regular_graph(degree, qubits, seed=0).edges:
        circuit.rzz(0.7, a, b)  # the angles do not matter, as long as they are not Clifford
    circuit.rx(0.4, range(qubits))
    return Circuit(f"{degree}-regular QAOA, {qubits} qubits", circuit)


def circuit_of(case: Published, size: int) -> Circuit:
    """The size is the repeats of HEA, the degree of QAOA, and the qubits of the two families that have no other."""
    if case.family == "hea":
        return generated(f"hea:{case.qubits},{size}")
    if case.family == "qaoa":
        return regular_qaoa(case.qubits, size)
    return generated(f"{case.family}:{size}")


def plain_fusion_graph(circuit: Circuit) -> FusionGraph:
    job = job_for(hamlets.load(circuit.source, translation="plain"))
    (piece,) = pieces_of(qubits_for(job), qpus=1)
    return fusion_graph(piece, RESOURCE_STATES["star5"].leaves, rotation={})


def nearest_circuit(case: Published) -> Circuit:
    """Of the first circuit with at least the paper's nodes and the one before it, the nearer."""
    wanted, _ = TABLE_I[case.family][case.qubits]
    excess = {}
    for size in count(2):
        excess[size] = len(plain_fusion_graph(circuit_of(case, size)).qubit) - wanted
        if excess[size] >= 0:
            break
    return circuit_of(case, min(excess, key=lambda size: abs(excess[size])))


def tile_of(circuit: Circuit, translation: str, qubits: int, success: float, arguments: argparse.Namespace) -> Any:
    return compile_mbqc.compile(
        hamlets.load(circuit.source, translation=translation),
        "stmc",
        grid=LAYER_SIDES[success][qubits],
        fusion_success=success,
        mapper=arguments.mapper,
        failure=arguments.failure,
        time_limit=arguments.time_limit,
    )


def mean_text(mean: float | None) -> str:
    return "over 1e308" if mean is None else f"{mean:.3g}"


def print_papers_sizes(cases: list[Published], success: float, arguments: argparse.Namespace) -> None:
    columns = ["paper's circuit", "ours", "nodes / edges (paper's)", "tile", "layers (paper's)", "states (paper's)"]
    start_table(f"The paper's graph sizes at fusion success {success}, plain", [*columns, "layers, simplified"])
    for case in cases:
        circuit = nearest_circuit(case)
        graph = plain_fusion_graph(circuit)
        nodes, edges = TABLE_I[case.family][case.qubits]
        plain, simplified = (tile_of(circuit, name, case.qubits, success, arguments) for name in TRANSLATIONS)
        width, height = plain.grid
        print_row(
            f"{case.family.upper()}-{case.qubits}",
            circuit.name,
            f"{len(graph.qubit)} / {len(graph.edges)} ({nodes} / {edges})",
            f"{width}x{height}",
            f"{mean_text(plain.details['layers'])} ({case.layers})",
            f"{mean_text(plain.details['resource_states'])} ({case.resource_states:.2g})",
            mean_text(simplified.details["layers"]),
        )


def print_36_qubits(arguments: argparse.Namespace) -> None:
    start_table("36 qubits at fusion success 0.75: layers (fusions, lifetime)", ["circuit", *TRANSLATIONS])
    generators = ("bv:36", "hea:36", "hea:36,3", "vqe:36", "qaoa-circuit:36")
    for circuit in [*map(generated, generators), regular_qaoa(36, 3)]:
        cells = []
        for translation in TRANSLATIONS:
            tile = tile_of(circuit, translation, 36, 0.75, arguments)
            cells.append(f"{mean_text(tile.details['layers'])} ({len(tile.fusions)}, {tile.figures['lifetime']})")
        print_row(circuit.name, *cells)


def main() -> None:
    options = parser(__doc__)
    options.add_argument("--mapper", choices=["auto", "stmc"], default="auto", help="stmc is the paper's alone")
    options.add_argument("--failure", choices=["paper", "strict"], default="paper", help="what a failure costs")
    options.add_argument(
        "--time-limit",
        type=float,
        default=0,
        help="seconds for the ILP. The default of 0 keeps the greedy mapping, which is the same on every machine",
    )
    arguments = options.parse_args()
    cases = [case for case in TABLES_V_AND_VI if case.qubits <= arguments.max_qubits]
    if arguments.quick:
        cases = TABLES_V_AND_VI[:1]
    if not cases:
        options.error("the paper's smallest circuits have 16 qubits")

    for success in LAYER_SIDES:
        if chosen := [case for case in cases if case.fusion_success == success]:
            print_papers_sizes(chosen, success, arguments)
    if any(case.qubits == 36 for case in cases):
        print_36_qubits(arguments)


if __name__ == "__main__":
    main()
