"""The PL ratio: how many physical layers one logical layer takes when fusions fail at random (OneAdapt, section 2.3).

Physical layers of 7-photon stars form a cubic lattice whose bonds are the fusions that succeed. A layer renormalises
if a path crosses each of its strips, both ways; a logical node is the part of two such paths inside one block. It
becomes the next logical layer if every link from the last one also finds a path through the layers in between.
Otherwise it is one more of those. Kept photons that touch are entangled, so a link's path must touch no other path.

Arrays of sites have the axes (t, y, x), and `bonds[axis, t, y, x]` says whether a site is joined to the next along that
axis. The paper does not say where a link may attach to a logical node; here it may attach anywhere on the two paths.
"""

from typing import NamedTuple

import numpy as np

from compile_mbqc.results.compiled import Lattice
from compile_mbqc.results.records import LAYER, QPU, X, Y
from hamlets.base.arrays import Array
from hamlets.base.errors import InputError, probability, whole_number

_MOST_LAYERS = 40  # for one logical layer: ten times the paper's ratio, so only reached when fusions fail too often
_MOST_NODES = 8  # along a side. A larger lattice is sampled by a corner of this size, to bound the time
_T_AXIS, _Y_AXIS, _X_AXIS = _AXES = range(3)


class _Link(NamedTuple):
    """A link through time, by the (y, x) of its logical nodes."""

    before: tuple[int, int]
    after: tuple[int, int]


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
    rng = np.random.default_rng(seed)
    node_size = whole_number(node_size, "the node size", 2)
    samples = whole_number(samples, "the samples", 1)
    width, height = np.minimum(lattice.grid, _MOST_NODES).tolist()
    shape = (height * node_size, width * node_size)
    earlier, later = _links_through_time(lattice, width, height)
    counts = []
    for cell in lattice.cells[rng.integers(len(lattice.cells), size=samples)]:
        arrives = (later[:, QPU] == cell[QPU]) & (later[:, LAYER] == cell[LAYER])
        ends = zip(earlier[arrives].tolist(), later[arrives].tolist(), strict=True)
        links = [_Link((a[Y], a[X]), (b[Y], b[X])) for a, b in ends]
        counts.append(_layers_taken(shape, node_size, links, fusion_success, rng))
    return float(np.mean(counts))


def _links_through_time(lattice: Lattice, width: int, height: int) -> tuple[Array, Array]:
    """The earlier and the later cell of each link between layers that stays within a corner of the grid."""
    ends = lattice.cells[lattice.links]  # by link, end and column
    in_corner = ((ends[:, :, X] < width) & (ends[:, :, Y] < height)).all(axis=1)
    spans_layers = ends[:, 0, LAYER] != ends[:, 1, LAYER]
    ends = ends[in_corner & spans_layers]
    link = np.arange(len(ends))
    layers = ends[:, :, LAYER]
    return ends[link, layers.argmin(axis=1)], ends[link, layers.argmax(axis=1)]


def _layers_taken(
    shape: tuple[int, int], node_size: int, links: list[_Link], success: float, rng: np.random.Generator
) -> int:
    """Draw physical layers until two renormalise and are linked up, and count from the first to the second."""
    layers = []  # the bonds of each, from the first logical layer on
    first_paths = None
    for _ in range(_MOST_LAYERS):
        bonds = rng.random((len(_AXES), 1, *shape)) < success
        paths = renormalise(bonds, node_size)
        if first_paths is None:
            first_paths = paths
            layers = [bonds]
            continue
        layers.append(bonds)
        if paths is None or len(layers) == 2:  # links need a layer in between
            continue
        if _link_up(np.concatenate(layers, axis=1), first_paths, paths, node_size, links):
            return len(layers) - 1
    raise InputError(f"at fusion success {success}, no logical layer forms within {_MOST_LAYERS} physical ones")


def crossing(bonds: Array, allowed: Array, sources: Array, targets: Array) -> Array | None:
    """The sites of a shortest path from a source to a target, over good bonds and allowed sites. All are masks."""
    from scipy.sparse import csr_array
    from scipy.sparse.csgraph import breadth_first_order

    number = np.arange(allowed.size).reshape(allowed.shape)
    root = allowed.size  # one more node, joined to all sources
    starts = number[sources & allowed]
    tails = [np.full(len(starts), root)]
    heads = [starts]
    for axis in _AXES:
        site, is_allowed, is_bonded = _with_axis_first(axis, number, allowed, bonds[axis])
        usable = is_bonded[:-1] & is_allowed[:-1] & is_allowed[1:]
        tails.append(site[:-1][usable])
        heads.append(site[1:][usable])
    tail, head = np.concatenate(tails), np.concatenate(heads)
    graph = csr_array((np.ones(len(tail)), (tail, head)), shape=(root + 1, root + 1))
    order, predecessor = breadth_first_order(graph, root, directed=False)

    reached = order[1:]  # without the root, and nearest first
    reached_targets = reached[targets.ravel()[reached]]
    if not len(reached_targets):
        return None
    path = np.zeros(allowed.size, bool)
    step = reached_targets[0]
    while step != root:
        path[step] = True
        step = predecessor[step]
    return path.reshape(allowed.shape)


def renormalise(bonds: Array, node_size: int) -> Array | None:
    """The sites of one path along each strip of a layer, in both directions; or None if a strip has none."""
    paths = np.zeros(bonds.shape[1:], bool)
    for along, across in ((_Y_AXIS, _X_AXIS), (_X_AXIS, _Y_AXIS)):
        for first in range(0, paths.shape[across], node_size):
            span = slice(first, first + node_size - 1)  # one site short, so that a gap keeps the paths apart
            strip = np.s_[..., span, :] if across == _Y_AXIS else np.s_[..., :, span]
            position = np.indices(paths[strip].shape)[along]
            everywhere = np.ones(position.shape, bool)
            path = crossing(bonds[strip], everywhere, sources=position == 0, targets=position == position.max())
            if path is None:
                return None
            paths[strip] |= path
    return paths


def _link_up(bonds: Array, first_paths: Array, last_paths: Array, node_size: int, links: list[_Link]) -> bool:
    """Whether every link finds a path of its own between the first physical layer and the last."""
    between = bonds[:, 1:-1]
    blocked = np.zeros(between.shape[1:], bool)
    # The sites in between that are bonded to a path of the first logical layer, and to one of the last.
    touches_first = np.zeros_like(blocked)
    touches_first[0] = first_paths[0] & bonds[_T_AXIS, 0]
    touches_last = np.zeros_like(blocked)
    touches_last[-1] = last_paths[0] & bonds[_T_AXIS, -2]

    for link in sorted(links, key=lambda link: link.before != link.after):  # straight links have less room: first
        top, left = np.min(link, axis=0) * node_size
        bottom, right = (np.max(link, axis=0) + 1) * node_size
        box = np.s_[..., top:bottom, left:right]  # the blocks of its two nodes
        in_first_node = _node_mask(link.before, node_size, blocked.shape)[box]
        in_last_node = _node_mask(link.after, node_size, blocked.shape)[box]
        touches_other_node = (touches_first[box] & ~in_first_node) | (touches_last[box] & ~in_last_node)
        path = crossing(
            between[box],
            allowed=~blocked[box] & ~touches_other_node,
            sources=touches_first[box] & in_first_node,
            targets=touches_last[box] & in_last_node,
        )
        if path is None:
            return False
        kept = np.zeros_like(blocked)
        kept[box] = path
        _exclude_with_neighbours(blocked, kept, between)
    return True


def _node_mask(node: tuple[int, int], node_size: int, shape: tuple[int, ...]) -> Array:
    """The mask of a logical node's block, through all layers."""
    y, x = node
    mask = np.zeros(shape, bool)
    mask[:, y * node_size : (y + 1) * node_size, x * node_size : (x + 1) * node_size] = True
    return mask


def _exclude_with_neighbours(blocked: Array, kept: Array, bonds: Array) -> None:
    """Mark a path's sites as blocked, and all that are bonded to them."""
    blocked |= kept
    for axis in _AXES:
        is_kept, is_bonded, is_blocked = _with_axis_first(axis, kept, bonds[axis], blocked)
        is_blocked[1:] |= is_kept[:-1] & is_bonded[:-1]
        is_blocked[:-1] |= is_kept[1:] & is_bonded[:-1]


def _with_axis_first(axis: int, *arrays: Array) -> list[Array]:
    """Views in which `[:-1]` and `[1:]` are the two ends of the bonds along an axis."""
    return [np.moveaxis(array, axis, 0) for array in arrays]
