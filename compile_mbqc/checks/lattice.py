"""Check that a lattice holds the program as a minor: a tree for each vertex, joined by exactly its edges.

Where there are mayors, the program's edges are those that measuring the mayors leaves.
"""

from compile_mbqc.checks.common import Site, check_edges, check_remote, check_sites, check_wait, need, sites_of, steps
from compile_mbqc.results.records import VERTEX, LatticeRecord
from compile_mbqc.results.replay import measure_mayors


def check_lattice(lattice: LatticeRecord) -> None:
    sites = sites_of(lattice)
    links = lattice.all_links.tolist()
    need(all(0 <= cell < len(sites) for link in links for cell in link), "a link names a cell that does not exist")
    last_layers = [site.layer for site in sites]  # a cell is never held
    check_sites(sites, last_layers, lattice.grid)
    _check_local_links(lattice, sites)
    check_remote(lattice, sites, last_layers)
    _check_minor(lattice, links)


def _check_local_links(lattice: LatticeRecord, sites: list[Site]) -> None:
    """A link moves at most one step on the grid. A cell has at most one to earlier layers, and one to later ones."""
    linked_forwards = set()
    linked_backwards = set()
    for link in lattice.links.tolist():
        earlier, later = sorted(link, key=lambda cell: sites[cell].layer)
        a, b = sites[earlier], sites[later]
        need(earlier != later and a.qpu == b.qpu and steps(a, b) <= 1, "{} cannot link to {}", a, b)
        check_wait(b.layer - a.layer, lattice)
        if a.layer != b.layer:
            is_only_link = earlier not in linked_forwards and later not in linked_backwards
            need(is_only_link, "{} or {} has two links in one direction of time", a, b)
            linked_forwards.add(earlier)
            linked_backwards.add(later)


def _check_minor(lattice: LatticeRecord, links: list[list[int]]) -> None:
    from networkx.utils import UnionFind

    n = lattice.vertex_count
    mayors = sorted(lattice.mayors.ravel().tolist())
    need(mayors == list(range(len(lattice.graph), n)), "the mayors are not numbered after the program's vertices")
    vertex = lattice.cells[:, VERTEX].tolist()
    need(set(vertex) == set(range(n)), "the cells are not those of exactly the program's vertices")
    branches = [(i, j) for i, j in links if vertex[i] == vertex[j]]
    trees = UnionFind()
    for i, j in branches:
        need(trees[i] != trees[j], "the cells of vertex {} have a cycle", vertex[i])
        trees.union(i, j)
    tree_count = len(vertex) - len(branches)  # as in any forest
    need(tree_count == n, "the cells of a vertex are not all connected")
    edges = [(vertex[i], vertex[j]) for i, j in links if vertex[i] != vertex[j]]
    if mayors:
        need(len(set(map(frozenset, edges))) == len(edges), "two links join the same two vertices")
        edges = measure_mayors(lattice, edges).edges
    check_edges(edges, lattice.graph)
