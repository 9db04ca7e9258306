"""The table of mappers, and running one to map each QPU's share to its own layers."""

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from functools import partial

from compile_mbqc.hardware.machine import Hardware
from compile_mbqc.mapping.cells import Cells
from compile_mbqc.mapping.job import Job, Qubits, qubits_for
from compile_mbqc.mapping.photons import layout_of
from compile_mbqc.mapping.pieces import Piece, pieces_of
from compile_mbqc.oneq.paper import oneq
from compile_mbqc.oneq.partitions import dependency_layers
from compile_mbqc.oneq.sweep import sweep
from compile_mbqc.results.compiled import Layout
from hamlets.base.workers import usable_cores

Mapper = Callable[[Piece, Hardware], Cells]

# The vertices and edges that the sweep may map, summed over its weightings. Chosen to take a few seconds.
_SWEEP_BUDGET = 24_000


def _sweep_for(job: Job, _: Qubits) -> Mapper:
    size = len(job.graph) + len(job.graph.edges)
    return partial(sweep, tries=_SWEEP_BUDGET // size)


def _oneq_for(job: Job, qubits: Qubits) -> Mapper:
    layers = dependency_layers(job)
    return partial(oneq, dependency_layer=[layers[v] for v in qubits.timed_as])


# Each entry sets its mapper up for the whole job, once for all QPUs.
MAPPERS: dict[str, Callable[[Job, Qubits], Mapper]] = {
    "sweep": _sweep_for,
    "oneq": _oneq_for,
}


def map_shares(job: Job, hardware: Hardware, mapper: str, qubits: Qubits | None = None) -> Layout:
    """Map the QPUs apart, side by side in threads. By default there is one; several still need connection layers."""
    qubits = qubits or qubits_for(job)
    map_piece = MAPPERS[mapper](job, qubits)
    pieces = pieces_of(qubits, qpus=max(qubits.qpu) + 1)
    with ThreadPoolExecutor(usable_cores()) as pool:
        mapped = list(pool.map(lambda piece: map_piece(piece, hardware), pieces))
    return layout_of(job, qubits, mapped, hardware)
