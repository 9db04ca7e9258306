"""The PL ratio: how many physical layers one logical layer takes when fusions fail at random (OneAdapt, section 2.3).

Logical layers are sampled from a lattice, and physical layers are drawn until one serves, by the rules of
`physical_layers`. The paper leaves those rules open, so these assumptions are ours. Fusions succeed independently,
failures are heralded, and no photon is lost. A fusion that is not wanted is not made: its two photons are measured in
Z. Which are wanted follows from the lattice and from which layer was the last logical one, and never from a fusion's
own outcome; so whether a layer serves must be known before it is fused to the next. Central photons wait until the
paths through them are known. The layer after a logical one only carries links, so the ratio is at least 2. A link may
start from any site of its earlier cell's block, and costs nothing while it is in a delay line. Single-photon
measurements are taken to reduce a cluster to one node with its links; that step is not simulated.

A seed gives each fusion the same random number at every success, so with one seed better fusions never cost more.
"""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from compile_mbqc.oneadapt.physical_layers import AXES, Link, LogicalLayer, Position, layers_taken
from compile_mbqc.results.compiled import Lattice
from compile_mbqc.results.records import LAYER, QPU, X, Y
from hamlets.base.arrays import Array
from hamlets.base.errors import InputError, probability, whole_number

_MOST_LAYERS = 40  # for one logical layer: ten times the paper's ratio, so only reached when fusions fail too often
_MOST_NODES = 16  # along a side. A larger lattice is sampled by a corner of this size, to bound the time


class PLEstimate(NamedTuple):
    """The mean physical layers for a logical one, and its standard error of sampling.

    The error is 0 if all samples agree, and infinite if there is only one.
    """

    ratio: float
    error: float


def pl_ratio(
    lattice: Lattice, fusion_success: float = 0.75, *, node_size: int = 24, samples: int = 20, seed: int = 0
) -> float:
    """The mean physical layers for a logical one, simulated on a sample of a lattice's own layers and links.

    Args:
        lattice: from `compile` with OneAdapt.
        fusion_success: the chance that one fusion succeeds.
        node_size: physical sites along the side of a logical node.
        samples: how many logical layers to simulate.
        seed: fixes the failures.
    """
    return pl_estimate(lattice, fusion_success, node_size=node_size, samples=samples, seed=seed).ratio


def pl_estimate(
    lattice: Lattice, fusion_success: float = 0.75, *, node_size: int = 24, samples: int = 20, seed: int = 0
) -> PLEstimate:
    """What `pl_ratio` returns for the same arguments, with its error."""
    probability(fusion_success, "the fusion success")
    node_size = whole_number(node_size, "the node size", 2)
    samples = whole_number(samples, "the samples", 1)
    width, height = np.minimum(lattice.grid, _MOST_NODES).tolist()
    shape = (height * node_size, width * node_size)
    layers = np.unique(lattice.cells[:, [QPU, LAYER]], axis=0)
    counts = []
    for sample_seed in np.random.SeedSequence(seed).spawn(samples):  # so that no sample shifts the next one's numbers
        rng = np.random.default_rng(sample_seed)
        qpu, layer = rng.choice(layers)
        count = layers_taken(logical_layer(lattice, qpu, layer), node_size, _draw_bonds(shape, fusion_success, rng))
        if count is None:
            raise InputError(
                f"at fusion success {fusion_success} and node size {node_size}, "
                f"no logical layer forms within {_MOST_LAYERS} physical ones: a link breaks, or nodes are too rare"
            )
        counts.append(count)
    error = np.std(counts, ddof=1) / math.sqrt(samples) if samples > 1 else math.inf
    return PLEstimate(float(np.mean(counts)), float(error))


def _draw_bonds(shape: tuple[int, int], success: float, rng: np.random.Generator) -> Iterator[Array]:
    for _ in range(_MOST_LAYERS):
        yield rng.random((len(AXES), *shape)) < success


def logical_layer(lattice: Lattice, qpu: int, layer: int) -> LogicalLayer:
    """One layer's cells and the links that it completes, as far as they lie in the sampled corner."""
    cells = lattice.cells
    in_corner = (cells[:, QPU] == qpu) & (cells[:, X] < _MOST_NODES) & (cells[:, Y] < _MOST_NODES)
    last_layer = cells[lattice.links, LAYER].max(axis=1)
    completed = lattice.links[in_corner[lattice.links].all(axis=1) & (last_layer == layer)]
    within, arriving = [], []
    for ends in cells[completed].tolist():
        start, end = sorted(ends, key=lambda cell: (cell[LAYER], _position(cell)))
        link = Link(_position(start), _position(end))
        if start[LAYER] == layer:
            within.append(link)
        else:
            arriving.append(link)
    own_cells = cells[in_corner & (cells[:, LAYER] == layer)].tolist()
    return LogicalLayer([_position(cell) for cell in own_cells], within, arriving)


def _position(cell: list[int]) -> Position:
    return cell[Y], cell[X]
