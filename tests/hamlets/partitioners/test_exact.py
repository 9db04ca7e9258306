import itertools

import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from oracles import graphs, matching, pairwise, rank

import hamlets
from hamlets.partitioners.exact import solve
from hamlets.partitioners.task import Task, no_pins


def brute_force(measure, graph, k):
    """The least cost of any balanced partition. The hamlets are alike, so the first vertex stays in the first."""
    capacity = -(-len(graph) // k)
    costs = []
    for rest in itertools.product(range(k), repeat=len(graph) - 1):
        homes = (0, *rest)
        if all(homes.count(hamlet) <= capacity for hamlet in range(k)):
            costs.append(pairwise(measure, graph, homes))
    return min(costs)


def cut_edges(graph, rows, columns):
    return nx.cut_size(graph, rows, columns)


@settings(max_examples=25)
@given(graphs(most=8), st.integers(2, 3))
def test_auto_and_the_integer_program_find_the_optima_of_tiny_graphs(graph, k):
    least = brute_force(matching, graph, k)
    assert hamlets.partition(graph, k, protocol="vcg").costs.vcg == least
    assert hamlets.partition(graph, k, protocol="cut-rank").costs.cut_rank == brute_force(rank, graph, k)
    assert hamlets.partition(graph, k, protocol="edges").costs.cut_edges == brute_force(cut_edges, graph, k)
    capacities = np.full(k, -(-len(graph) // k))
    task = Task(hamlets.load(graph), capacities, no_pins(len(graph)), objective="vcg")
    homes, bound = solve(task, below=99, seconds=600)
    assert task.cost(homes) == bound == least


@pytest.mark.parametrize(("source", "k"), [("regular:3,20", 2), ("regular:4,18", 2), ("grid:3x5", 3), ("qaoa:4", 2)])
def test_exact_proves_that_auto_is_optimal_on_small_graphs(source, k):
    proved = hamlets.partition(source, k, method="exact", effort="max")
    assert hamlets.partition(source, k, protocol="vcg").costs.vcg == proved.costs.vcg == proved.vcg_bound


def test_exact_reports_its_bound_when_stopped_and_refuses_large_graphs(cli):
    found = cli("distribute regular:6,120 -k 6 --method exact --time-limit 0.5 --json -o plan.json").json
    assert found["vcg_bound"] < found["costs"]["vcg"]
    assert found["optimal"] is False
    assert f"stopped; no partition has a vcg cost below {found['vcg_bound']}" in cli("verify plan.json").out
    assert "exact cannot finish" in cli("distribute grid:30x30 -k 2 --method exact").err
