"""Depth, fusions and waits, counted from a layout or a lattice that the checker would accept."""

import numpy as np

from compile_mbqc.results.records import LAYER, VERTEX, LatticeRecord, LayoutRecord, Record
from hamlets.base.arrays import Array
from hamlets.base.kernels import kernel


def figures_of(record: Record) -> dict[str, int]:
    if isinstance(record, LayoutRecord):
        return _layout_figures(record)
    assert isinstance(record, LatticeRecord)
    return _lattice_figures(record)


def _layout_figures(layout: LayoutRecord) -> dict[str, int]:
    layer = layout.states[:, LAYER]
    _, held_until = layout.held.T
    waits = measurement_waits(layer[layout.vertex_states], layout.dependencies)
    measuree_lifetime = 1 + int(waits.max())  # DC-MBQC also counts the layer in which a photon is measured
    return {
        "depth": 1 + int(np.concatenate((layer, held_until, layout.connection_layers)).max()),
        "fusions": len(layout.fusions) + len(layout.remote),
        "remote": len(layout.remote),
        "lifetime": max(fusion_wait(layout), measuree_lifetime),
    }


def _lattice_figures(lattice: LatticeRecord) -> dict[str, int]:
    layer = lattice.cells[:, LAYER]
    last_layer = np.zeros(lattice.vertex_count, np.int64)  # of each vertex, which is measured at its last cell
    np.maximum.at(last_layer, lattice.cells[:, VERTEX], layer)
    return {
        "depth": 1 + int(np.concatenate((layer, lattice.connection_layers)).max()),
        "remote": len(lattice.remote),
        "longest_link": fusion_wait(lattice),
        "measurement_wait": int(measurement_waits(last_layer, lattice.dependencies).max()),
    }


def fusion_wait(record: Record) -> int:
    """The most layers that a photon waits for its partner in a fusion, or for its connection layer."""
    layer = record.sites[:, LAYER]
    local = np.diff(layer[record.local_ends])
    remote = layer[record.remote_ends] - record.connection_layers[:, None]
    return int(max(np.abs(local).max(initial=0), np.abs(remote).max(initial=0)))


def measurement_waits(layers: Array, dependencies: Array) -> Array:
    """How long each vertex waits for its basis (DC-MBQC, Algorithm 1). The dependencies are in topological order."""
    measured = _delay_until_basis_known(layers.astype(np.int64), dependencies.astype(np.int64))
    return np.asarray(measured - layers)


@kernel
def _delay_until_basis_known(time: Array, dependencies: Array) -> Array:
    for i in range(len(dependencies)):
        u = dependencies[i, 0]
        v = dependencies[i, 1]
        time[v] = max(time[v], time[u] + 1)
    return time
