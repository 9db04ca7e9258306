"""Check that a lattice holds the program as a minor: a tree for each vertex, joined by exactly its edges."""

from typing import Any

from compile_mbqc.checks.common import check_edges, check_remote, check_stays, check_wait, need, steps


def check_lattice(lattice: Any) -> None:
    from networkx.utils import UnionFind

    sites, owner = lattice.cells[:, :4].tolist(), lattice.cells[:, 4].tolist()
    local, remote = lattice.links.tolist(), lattice.remote.tolist()
    links = [link[:2] for link in local + remote]
    need(all(0 <= cell < len(sites) for link in links for cell in link), "a link names a cell that does not exist")
    stays = [(site, site[1]) for site in sites]
    check_stays(stays, lattice.grid)
    has_later, has_earlier = set(), set()
    for link in local:
        i, j = sorted(link, key=lambda cell: sites[cell][1])
        a, b = sites[i], sites[j]
        need(i != j and a[0] == b[0] and steps(a, b) <= 1, "{} cannot link to {}", a, b)
        check_wait(b[1] - a[1], lattice)
        if a[1] != b[1]:
            need(i not in has_later and j not in has_earlier, "{} or {} has two links in one direction of time", a, b)
            has_later.add(i)
            has_earlier.add(j)
    check_remote(((sites[i], sites[j], t) for i, j, t in remote), stays, lattice)

    need(set(owner) == set(range(len(lattice.graph))), "the cells are not those of exactly the program's vertices")
    trees, branches = UnionFind(), [(i, j) for i, j in links if owner[i] == owner[j]]
    for i, j in branches:
        need(trees[i] != trees[j], "the cells of vertex {} have a cycle", owner[i])
        trees.union(i, j)
    need(len(sites) - len(branches) == len(lattice.graph), "the cells of a vertex are not all connected")
    check_edges(((owner[i], owner[j]) for i, j in links if owner[i] != owner[j]), lattice.graph)
