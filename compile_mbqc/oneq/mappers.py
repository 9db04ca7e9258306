"""Map each QPU's share to its own layers."""

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from functools import partial

from compile_mbqc.hardware.machine import Hardware
from compile_mbqc.mapping.job import Job, Qubits, qubits_for
from compile_mbqc.mapping.photons import Cells, Piece, layout_of, pieces_of
from compile_mbqc.oneq.paper import oneq
from compile_mbqc.oneq.partitions import dependency_layers
from compile_mbqc.oneq.sweep import sweep
from compile_mbqc.results.compiled import Layout
from hamlets.base.arrays import Array
from hamlets.base.workers import usable_cores

_BUDGET = 24_000  # vertices and edges mapped, over all tries: a few seconds


def _sweep(job: Job, _: Qubits) -> Callable[[Piece, Hardware], Cells]:
    return partial(sweep, tries=_BUDGET // (len(job.graph) + len(job.graph.edges)))


def _paper(job: Job, qubits: Qubits) -> Callable[[Piece, Hardware], Cells]:
    layers = dependency_layers(job)
    return partial(oneq, dependency_layer=[layers[v] for v in qubits.vertex])


MAPPERS: dict[str, Callable[[Job, Qubits], Callable[[Piece, Hardware], Cells]]] = {
    "sweep": _sweep,
    "oneq": _paper,
}


def map_shares(job: Job, hardware: Hardware, mapper: str, homes: Array | None = None) -> Layout:
    """With several QPUs, the result still needs its connection layers."""
    qubits = qubits_for(job, homes)
    run = MAPPERS[mapper](job, qubits)
    pieces = pieces_of(qubits, max(qubits.qpu) + 1)
    with ThreadPoolExecutor(usable_cores()) as pool:
        return layout_of(job, qubits, list(pool.map(run, pieces, [hardware] * len(pieces))), hardware)
