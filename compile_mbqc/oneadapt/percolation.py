"""The PL ratio: how many physical layers one logical layer takes when fusions fail at random (OneAdapt, section 2.3).

Physical layers of 7-photon stars form a cubic lattice whose bonds are the fusions that succeed. A layer renormalises
if a path crosses each of its strips, both ways; a logical node is the part of two such paths inside one block. It
becomes the next logical layer if every link from the last one also finds a path through the layers in between.
Otherwise it is one more of those. Kept photons that touch are entangled, so a link's path must touch no other path.
"""

from typing import Any

import numpy as np

from compile_mbqc.results.compiled import Lattice
from hamlets.base.arrays import Array
from hamlets.base.errors import InputError, probability, whole_number

_MOST_LAYERS = 40
_MOST_NODES = 8  # along a side: a larger lattice is sampled by a corner of this size
_Link = tuple[tuple[int, int], tuple[int, int]]  # (y, x) before and after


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
    probability(fusion_success, "the fusion success")
    rng, size = np.random.default_rng(seed), whole_number(node_size, "the node size", 2)
    width, height = np.minimum(lattice.grid, _MOST_NODES).tolist()
    ends = lattice.cells[lattice.links]
    ends = ends[(ends[:, 0, 1] != ends[:, 1, 1]) & (ends[:, :, 2:4] < (width, height)).all(axis=(1, 2))]
    before, after = (ends[np.arange(len(ends)), pick(ends[:, :, 1], axis=1)] for pick in (np.argmin, np.argmax))
    counts = []
    for qpu, layer in lattice.cells[rng.integers(len(lattice.cells), size=whole_number(samples, "the samples", 1)), :2]:
        here = (after[:, 0] == qpu) & (after[:, 1] == layer)
        links = [((a[3], a[2]), (b[3], b[2])) for a, b in zip(before[here].tolist(), after[here].tolist(), strict=True)]
        counts.append(_layers_taken((height * size, width * size), size, links, fusion_success, rng))
    return float(np.mean(counts))


def _layers_taken(
    shape: tuple[int, int], size: int, links: list[_Link], success: float, rng: np.random.Generator
) -> int:
    """`bonds[axis, t, y, x]` joins a site to the next along that axis."""
    bonds, start = np.zeros((3, 0, *shape), bool), None
    for _ in range(_MOST_LAYERS):
        bonds = np.concatenate((bonds, rng.random((3, 1, *shape)) < success), axis=1)
        paths = renormalise(bonds[:, -1:], size)
        if start is None:
            start, bonds = paths, bonds[:, : int(paths is not None)]
        elif paths is not None and bonds.shape[1] > 2 and _link_up(bonds, start, paths, size, links):
            return int(bonds.shape[1] - 1)
    raise InputError(f"at fusion success {success}, no logical layer forms within {_MOST_LAYERS} physical ones")


def crossing(bonds: Array, allowed: Array, sources: Array, targets: Array) -> Array | None:
    """The sites of a shortest path over good bonds and allowed sites, as a mask."""
    from scipy.sparse import csr_array
    from scipy.sparse.csgraph import breadth_first_order

    number, root = np.arange(allowed.size).reshape(allowed.shape), allowed.size
    heads = [number[sources & allowed]]
    tails = [np.full(len(heads[0]), root)]
    for axis in range(3):
        sites, open_, good = (np.moveaxis(array, axis, 0) for array in (number, allowed, bonds[axis]))
        usable = good[:-1] & open_[:-1] & open_[1:]
        tails.append(sites[:-1][usable])
        heads.append(sites[1:][usable])
    arcs = np.concatenate(tails), np.concatenate(heads)
    order, before = breadth_first_order(csr_array((np.ones(len(arcs[0])), arcs), (root + 1,) * 2), root, directed=False)
    if not len(reached := order[1:][targets.ravel()[order[1:]]]):
        return None
    path, site = np.zeros(allowed.size, bool), reached[0]
    while site != root:
        path[site], site = True, before[site]
    return path.reshape(allowed.shape)


def renormalise(bonds: Array, size: int) -> Array | None:
    """The sites of one path along each strip of a layer, in both directions; or None if a strip has none."""
    paths = np.zeros(bonds.shape[1:], bool)
    for along, across in ((1, 2), (2, 1)):
        for first in range(0, paths.shape[across], size):
            strip: Any = (slice(None),) * across + (slice(first, first + size - 1),)  # a gap keeps the paths apart
            depth = np.indices(paths[strip].shape)[along]
            path = crossing(bonds[(slice(None), *strip)], depth >= 0, depth == 0, depth == depth.max())
            if path is None:
                return None
            paths[strip] |= path
    return paths


def _link_up(bonds: Array, start: Array, end: Array, size: int, links: list[_Link]) -> bool:
    between, taken = bonds[:, 1:-1], np.zeros(bonds[0, 1:-1].shape, bool)
    touch = np.zeros((2, *taken.shape), bool)  # the sites that hang on the first logical layer, and on the second
    touch[0, 0], touch[1, -1] = start[0] & bonds[0, 0], end[0] & bonds[0, -2]
    for link in sorted(links, key=lambda link: link[0] != link[1]):
        (top, left), (bottom, right) = np.min(link, axis=0) * size, (np.max(link, axis=0) + 1) * size
        box = np.s_[..., top:bottom, left:right]
        own = np.zeros_like(touch[box])
        for side, (y, x) in enumerate(link):
            own[side, :, y * size - top :, x * size - left :][:, :size, :size] = True
        sources, targets = touch[box] & own
        if (path := crossing(between[box], ~taken[box] & ~(touch[box] & ~own).any(axis=0), sources, targets)) is None:
            return False
        kept = np.zeros_like(taken)
        kept[box] = path
        taken |= kept
        for axis in range(3):
            mine, good, blocked = (np.moveaxis(array, axis, 0) for array in (kept, between[axis], taken))
            blocked[1:] |= mine[:-1] & good[:-1]
            blocked[:-1] |= mine[1:] & good[:-1]
    return True
