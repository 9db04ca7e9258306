"""How many physical layers one logical layer takes, given which fusions succeed.

A physical layer is a square grid of 7-photon stars, called sites, and a fusion that succeeds is a bond between two of
them. Each cell of the logical layer has a square block of sites. The cell's node is the cluster of bonds that touches
all four sides of the block; there can be only one. A physical layer serves as the logical one if every cell has its
node, a bond joins the nodes of each link within the layer, and each link from earlier layers has reached its node.

Kept photons that are bonded are entangled, so links must not touch. In the first physical layer each link has a lane,
which leads from the block that it leaves to the block that it enters, and no fusion between lanes is made. From then on
it has the block that it enters to itself, because a cell has at most one link from earlier layers. Lanes and blocks
depend on the lattice alone, and each condition asks only that bonds connect. So one more bond never costs a layer.

Arrays of sites have the axes (y, x). `bonds[axis, y, x]` says whether a site's fusion would succeed: with the next site
along y, with the next along x, or with the same site of the layer before.
"""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from hamlets.base.arrays import Array

ALONG_Y, ALONG_X, BACK_IN_TIME = AXES = range(3)
UNUSED = -1  # a site in no lane or block

Position = tuple[int, int]  # a cell's (y, x)


class Link(NamedTuple):
    start: Position
    end: Position


class LogicalLayer(NamedTuple):
    cells: list[Position]
    within: list[Link]  # each ends one step along y or x from its start, in the rising direction
    arriving: list[Link]  # from earlier layers


def layers_taken(wanted: LogicalLayer, node_size: int, physical: Iterable[Array]) -> int | None:
    """Count physical layers, each given as its bonds, up to the first that serves. None if none does."""
    layers = iter(physical)
    bonds = next(layers)
    shape = bonds.shape[1:]
    lane = lanes(wanted.arriving, node_size, shape)
    leaves, enters = np.zeros(shape, bool), np.zeros(shape, bool)
    for number, link in enumerate(wanted.arriving):
        for mask, cell in ((leaves, link.start), (enters, link.end)):
            block = _block(cell, node_size)
            mask[block] |= lane[block] == number
    reached = _spread(leaves & bonds[BACK_IN_TIME], bonds, lane) & enters

    blocks = np.full(shape, UNUSED)
    for number, cell in enumerate(wanted.cells):
        blocks[_block(cell, node_size)] = number
    # A layer that does not serve has had its fusions between blocks. Measuring out a row and a column cuts them.
    parted_blocks = blocks.copy()
    parted_blocks[node_size - 1 :: node_size, :] = UNUSED
    parted_blocks[:, node_size - 1 :: node_size] = UNUSED

    for count, bonds in enumerate(layers, start=2):
        reached &= bonds[BACK_IN_TIME]
        if _serves(wanted, node_size, bonds, clusters(bonds, blocks), reached):
            return count
        reached = _spread(reached, bonds, parted_blocks)
    return None


def lanes(links: list[Link], node_size: int, shape: tuple[int, ...]) -> Array:
    """The number of the link that each site is given to: of those with an end in its block, the nearest.

    A link is placed midway between its blocks' centres, and a quarter of a block to one side of its direction, so that
    two links can pass each other.
    """
    lane = np.full(shape, UNUSED)
    nearest = np.full(shape, np.inf)
    y, x = (np.indices(shape) + 0.5) / node_size - 0.5  # in blocks, from the centre of the first
    for number, link in enumerate(links):
        step_y, step_x = np.subtract(link.end, link.start)
        middle_y, middle_x = np.mean(link, axis=0)
        for cell in link:
            block = _block(cell, node_size)
            distance = np.hypot(y[block] - (middle_y + step_x / 4), x[block] - (middle_x - step_y / 4))
            lane[block][distance < nearest[block]] = number
            nearest[block] = np.minimum(nearest[block], distance)
    return lane


def clusters(bonds: Array, area: Array) -> Array:
    """Number the clusters of a layer from 1, using only bonds between sites of the same area. Unused sites get 0."""
    from scipy.ndimage import label

    height, width = area.shape
    picture = np.zeros((2 * height - 1, 2 * width - 1), bool)  # a pixel for each site, and one between for each bond
    used = area != UNUSED
    picture[::2, ::2] = used
    picture[1::2, ::2] = (bonds[ALONG_Y] & used)[:-1, :] & (area[:-1, :] == area[1:, :])
    picture[::2, 1::2] = (bonds[ALONG_X] & used)[:, :-1] & (area[:, :-1] == area[:, 1:])
    return np.asarray(label(picture)[0][::2, ::2])


def _spread(reached: Array, bonds: Array, area: Array) -> Array:
    """The sites that a layer's bonds connect to a reached site without leaving its area."""
    cluster = clusters(bonds, area)
    return np.isin(cluster, cluster[reached & (area != UNUSED)])


def _serves(wanted: LogicalLayer, node_size: int, bonds: Array, cluster: Array, reached: Array) -> bool:
    nodes = {}  # each as a mask of its block
    for cell in wanted.cells:
        block = cluster[_block(cell, node_size)]
        on_all_sides = set(block[0]) & set(block[-1]) & set(block[:, 0]) & set(block[:, -1])
        if not on_all_sides:
            return False
        nodes[cell] = block == on_all_sides.pop()
    for start, end in wanted.within:
        axis = ALONG_Y if start[ALONG_Y] != end[ALONG_Y] else ALONG_X
        bonded_onwards = nodes[start] & bonds[axis][_block(start, node_size)]
        if not (bonded_onwards.take(-1, axis) & nodes[end].take(0, axis)).any():
            return False
    return all((nodes[end] & reached[_block(end, node_size)]).any() for _, end in wanted.arriving)


def _block(cell: Position, node_size: int) -> tuple[slice, slice]:
    y, x = cell
    return slice(y * node_size, (y + 1) * node_size), slice(x * node_size, (x + 1) * node_size)
