"""Depth, fusions and waits, counted from a layout or a lattice that the checker would accept."""

from typing import Any

import numpy as np

from hamlets.base.arrays import Array
from hamlets.base.kernels import kernel


@kernel
def _measurable(time: Array, dependencies: Array) -> Array:
    for i in range(len(dependencies)):
        time[dependencies[i, 1]] = max(time[dependencies[i, 1]], time[dependencies[i, 0]] + 1)
    return time


def measurement_waits(layers: Array, dependencies: Array) -> Array:
    """How long each vertex waits for its basis (DC-MBQC, Algorithm 1). The dependencies are in topological order."""
    return np.asarray(_measurable(layers.astype(np.int64), dependencies.astype(np.int64)) - layers)


def _longest_wait(layer: Array, local: Array, remote: Array, connection: Array) -> int:
    gaps = np.concatenate((np.diff(layer[local]).ravel(), (layer[remote] - connection[:, None]).ravel()))
    return int(np.abs(gaps).max(initial=0))


def fusion_wait(layout: Any) -> int:
    return _longest_wait(layout.states[:, 1], layout.fusions[:, [0, 2]], layout.remote[:, [0, 2]], layout.remote[:, 4])


def layout_figures(layout: Any) -> dict[str, int]:
    layer = layout.states[:, 1]
    measuree = 1 + int(measurement_waits(layer[layout.vertices[:, 0]], layout.dependencies).max())
    return {
        "depth": 1 + int(np.concatenate((layer, layout.held[:, 1], layout.remote[:, 4])).max()),
        "fusions": len(layout.fusions) + len(layout.remote),
        "remote": len(layout.remote),
        "lifetime": max(fusion_wait(layout), measuree),
    }


def lattice_figures(lattice: Any) -> dict[str, int]:
    layer, final = lattice.cells[:, 1], np.zeros(len(lattice.graph), np.int64)
    np.maximum.at(final, lattice.cells[:, 4], layer)
    return {
        "depth": 1 + int(np.concatenate((layer, lattice.remote[:, 2])).max()),
        "remote": len(lattice.remote),
        "longest_link": _longest_wait(layer, lattice.links, lattice.remote[:, :2], lattice.remote[:, 2]),
        "measurement_wait": int(measurement_waits(final, lattice.dependencies).max()),
    }
