import itertools

import networkx as nx
import pytest

from compile_mbqc.hardware.machine import Grid
from compile_mbqc.stmc.ilp import Solver
from compile_mbqc.stmc.subgraphs import Mapping, Subgraph


def fewest_route_sites(grid, subgraph):
    """By brute force, over every placement and every choice of short routes."""
    graph = nx.Graph((site, beside) for site, near in enumerate(grid.neighbours) for beside in near)

    def routes_between(start, end):
        return [path[1:-1] for path in nx.all_simple_paths(graph, start, end, cutoff=4)]

    totals = []
    free = set(graph) - set(subgraph.delayed.values())
    for sites in itertools.permutations(free, len(subgraph.new)):
        site_of = subgraph.delayed | dict(zip(subgraph.new, sites, strict=True))
        options = [routes_between(site_of[a], site_of[b]) for a, b in subgraph.edges]
        for routes in itertools.product(*options):
            route_sites = list(itertools.chain(*routes))
            used = [*site_of.values(), *route_sites]
            if len(set(used)) == len(used):
                totals.append(len(route_sites))
    return min(totals)


@pytest.mark.parametrize(
    "subgraph",
    [
        Subgraph({}, [0, 1, 2], [(0, 1), (0, 2), (1, 2)], set()),
        Subgraph({0: 0, 1: 8}, [2], [(0, 2), (1, 2)], set()),
        Subgraph({0: 0, 1: 2, 2: 1}, [3, 4], [(0, 3), (1, 4), (3, 4)], {2}),
    ],
)
def test_the_ilp_finds_the_optimum_and_solves_a_repeated_problem_once(subgraph):
    grid = Grid(3, 3)
    solver = Solver(grid, 600)
    poor = Mapping(dict.fromkeys(subgraph.new, 0), [list(range(9))])
    assert solver(subgraph, poor).detour == solver(subgraph, poor).detour == fewest_route_sites(grid, subgraph)
    assert (solver.figures["optimal"], solver.figures["repeated"]) == (2, 1)
    assert solver.figures["cost"] == solver.figures["bound"]
