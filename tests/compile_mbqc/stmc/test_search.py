"""The three steps of the beam mapper: the order, the placing and the cut."""

from dataclasses import replace
from itertools import accumulate, permutations, product

import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from oracles import graphs
from photonics import makes_its_graph

import hamlets
from compile_mbqc.checks.layout import check_layout
from compile_mbqc.hardware.machine import RESOURCE_STATES, Grid
from compile_mbqc.mapping.job import job_for
from compile_mbqc.mapping.pieces import Piece, Stub, Use
from compile_mbqc.mapping.request import Request
from compile_mbqc.stmc.beam import place_states
from compile_mbqc.stmc.cut import cut_into_layers
from compile_mbqc.stmc.execution import Risks, chain_of
from compile_mbqc.stmc.order import delayed_for_bases, narrow_order
from compile_mbqc.stmc.search import beam_tile
from compile_mbqc.stmc.tasks import tasks_for
from compile_mbqc.stmc.tiler import Tiler
from compile_mbqc.stmc.tips import Setting

RISKS = Risks(0.75, 0.0005, is_strict=False)


def tiler_for(graph, state="star5", risks=RISKS):
    return Tiler(Request(job_for(hamlets.load(graph)), None, RESOURCE_STATES[state], 4, None, None, 0), None, risks)


@settings(max_examples=25)
@given(graphs(most=9), st.sampled_from(sorted(RESOURCE_STATES)))
def test_a_beams_tile_obeys_the_hardware_and_makes_its_graph(graph, state):
    layout = beam_tile(tiler_for(graph, state), None).layout
    check_layout(layout)
    assert makes_its_graph(layout)


def test_a_waiting_photon_keeps_its_site_from_other_states():
    """The machine would let it pass over the site in a delay line, but the paper's equation 3 does not."""
    layout = beam_tile(tiler_for(nx.complete_graph(7)), None).layout
    _, layer, x, y = layout.states.T
    last = dict(layout.held.tolist())
    waits = [sorted((a, b), key=layer.__getitem__) for a, _, b, _ in layout.fusions.tolist()]
    assert any((x[a], y[a]) == (x[b], y[b]) for a, b in waits)
    assert all(last.get(a, layer[a]) >= layer[b] - 1 for a, b in waits)


def test_a_ladder_needs_no_route_however_small_the_tile():
    ladder = nx.ladder_graph(20)
    assert len(beam_tile(tiler_for(ladder), Grid(3, 2)).layout.fusions) == len(ladder.edges)


def test_a_tile_that_cannot_hold_the_waiting_qubits_is_not_found():
    assert beam_tile(tiler_for(nx.complete_graph(7)), Grid(2, 2)) is None


@pytest.mark.parametrize("graph", [nx.wheel_graph(6), nx.ladder_graph(3), nx.complete_bipartite_graph(2, 4)])
def test_the_order_has_the_waiting_that_it_states_and_the_least(graph):
    piece = tiler_for(graph).piece

    def waiting(order):
        total = 0
        for i, qubit in enumerate(order):
            built = set(order[:i])
            unfinished = [u for u in built if not built.issuperset(piece.neighbours[u])]
            total += len(unfinished) * len(built.intersection(piece.neighbours[qubit]))
        return total

    found = narrow_order(piece, sorted(piece.neighbours), np.random.default_rng(0))
    assert found.waiting == waiting(found.qubits) == min(map(waiting, permutations(piece.neighbours)))


@pytest.mark.parametrize(
    ("dependencies", "order"),
    [([], [0, 1, 2, 3, 4]), ([(2, 1)], [0, 2, 1, 3, 4]), ([(3, 5)], [0, 2, 3, 1, 4]), ([(4, 5)], [0, 2, 3, 1, 4])],
)
def test_a_qubit_is_built_once_its_basis_is_known_if_no_neighbour_then_waits_longer(dependencies, order):
    neighbours = {0: [1, 2, 3], 1: [0], 2: [0], 3: [0, 4], 4: [3]}
    stubs = {qubit: [] for qubit in neighbours} | {1: [Stub(1, Use.PENDANT, 5)]}
    piece = Piece(neighbours, stubs, birth=[0] * 6)
    assert delayed_for_bases(piece, list(neighbours), np.array(dependencies)) == order


@pytest.mark.parametrize("is_strict", [False, True])
@pytest.mark.parametrize("cycle_cost", [1e-9, 0.3])
def test_the_cut_is_the_best_of_all(is_strict, cycle_cost):
    risks = Risks(0.6, 0.01, is_strict)
    tiler = tiler_for(nx.cycle_graph(8), risks=risks)
    grid = Grid(3, 2)
    cells = place_states(tasks_for(tiler.piece, list(tiler.piece.neighbours)), Setting(grid.sides, 3, 4, 4.0, 8.0), 4)

    def chance(cut):
        advance, restart, _ = chain_of(tiler.tile_of(cut, grid).layout, risks)
        return np.prod(advance / (advance + restart + np.expm1(cycle_cost)))

    def shares_no_site(layer):
        stays = {(cell, layer[cell]) for cell in range(len(layer))}
        for a, b in map(sorted, cells.links):
            if cells.site[a] != cells.site[b]:
                stays |= {(a, t) for t in range(layer[a], layer[b] + 1)}
        return len({(cells.site[cell], t) for cell, t in stays}) == len(stays)

    every_cut = [[0, *accumulate(breaks)] for breaks in product((0, 1), repeat=len(cells.site) - 1)]
    best = max(chance(replace(cells, layer=layer)) for layer in every_cut if shares_no_site(layer))
    found = cut_into_layers(cells, risks, cycle_cost)
    assert shares_no_site(found.layer)
    assert chance(found) == pytest.approx(best, rel=1e-12)
