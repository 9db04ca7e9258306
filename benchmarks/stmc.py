"""Layers and resource states until the first copy ends, beside Tables V and VI of the STMC paper.

The paper is "STMC: Small-Tile Multiple-Copy Compilation for Reliable Measurement-Based Quantum Computing". The layer
sizes and the photon loss of 0.0005 are those of its Table II. The checker covers the tile; the means are a model's.
"""

import argparse
from typing import NamedTuple

import networkx as nx
from common import print_row, start_table
from photonic import TRANSLATIONS, parser
from qiskit import QuantumCircuit

import compile_mbqc
import hamlets

LAYER_SIDES = {0.75: {16: 96, 36: 144, 64: 192}, 0.9: {16: 48, 36: 72, 64: 96}}  # by fusion success, then qubits
SPARSE_QAOA = "3-regular QAOA"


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


def sparse_qaoa(qubits: int) -> QuantumCircuit:
    """MaxCut on a random 3-regular graph. The paper's QAOA graphs (Table I) also grow linearly with the qubits."""
    circuit = QuantumCircuit(qubits)
    circuit.h(range(qubits))
    for a, b in nx.random_regular_graph(3, qubits, seed=0).edges:
        circuit.rzz(0.7, a, b)  # the angles do not matter, as long as they are not Clifford
    circuit.rx(0.4, range(qubits))
    return circuit


def circuits_for(case: Published) -> dict[str, object]:
    """Our circuits of the paper's family, by name."""
    if case.family == "qaoa":
        dense = f"qaoa-circuit:{case.qubits}"
        return {f"{SPARSE_QAOA}, {case.qubits} qubits": sparse_qaoa(case.qubits), f"`{dense}`": dense}
    generator = f"{case.family}:{case.qubits}"
    return {f"`{generator}`": generator}


def mean_text(mean: float | None) -> str:
    return "over 1e308" if mean is None else f"{mean:.3g}"


def print_case(case: Published, name: str, circuit: object, arguments: argparse.Namespace) -> list[str]:
    """Print a row for each translation, and return each one's cell of the summary."""
    summary = []
    for translation in TRANSLATIONS:
        program = hamlets.load(circuit, translation=translation)
        layout = compile_mbqc.compile(
            program,
            "stmc",
            grid=LAYER_SIDES[case.fusion_success][case.qubits],
            fusion_success=case.fusion_success,
            failure=arguments.failure,
            time_limit=arguments.time_limit,
        )
        width, height = layout.grid
        details = layout.details
        print_row(
            name,
            case.fusion_success,
            translation,
            len(program),
            f"{width}x{height} x {details['copies']}",
            layout.depth,
            f"{mean_text(details['layers'])} ({case.layers})",
            f"{mean_text(details['resource_states'])} ({case.resource_states:.2g})",
            f"1e{details['rerun_log10']['layers']:.0f}",
        )
        summary.append(f"{mean_text(details['layers'])} ({len(program)})")
    return summary


def main() -> None:
    options = parser(__doc__, max_qubits=36)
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

    columns = ["circuit", "fusion success", "translation", "vertices", "tile x copies", "subgraphs"]
    columns += ["layers (paper's)", "states (paper's)", "layers by whole reruns"]
    start_table("STMC: means until the first copy ends", columns)
    most_qubits = max(case.qubits for case in cases)
    summary = []
    for case in cases:
        for name, circuit in circuits_for(case).items():
            cells = print_case(case, name, circuit, arguments)
            if case.qubits == most_qubits and case.fusion_success == 0.75:
                summary.append([name, case.layers, *cells])

    start_table("The largest circuits at fusion success 0.75: layers (vertices)", ["circuit", "paper", *TRANSLATIONS])
    for row in summary:
        print_row(*row)


if __name__ == "__main__":
    main()
