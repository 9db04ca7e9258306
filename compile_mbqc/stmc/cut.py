"""Divide a sequence of states into the layers that cost least: a dynamic programme.

A layer is a run of consecutive states, so a route may be split anywhere, and its tip then waits like any other. A
copy that advances with chance a and restarts with chance r gets through a layer with chance a / (a + r). If each cycle
is also made to cost a factor exp(-c), that becomes a / (a + r + exp(c) - 1), and the cut maximises the product of
these. A cycle cost c of 0 suits runs in which copies seldom get through at all, and a larger one those where they race.
"""

import math
from dataclasses import replace

import numpy as np

from compile_mbqc.mapping.cells import Cells
from compile_mbqc.stmc.execution import Risks
from hamlets.base.arrays import Array
from hamlets.base.kernels import kernel


def cut_into_layers(cells: Cells, risks: Risks, cycle_cost: float) -> Cells:
    """The same cells in their best layers. They must be numbered in the order of making."""
    count = len(cells.site)
    links = sorted((max(link), min(link)) for link in cells.links)
    last_needed = list(range(count))  # the last cell for which each one must be on its site
    for later, earlier in links:
        if cells.site[later] != cells.site[earlier]:
            last_needed[earlier] = later
    earliest_start = []  # of each cell's layer: after the site's previous cell is done
    free_from: dict[int, int] = {}
    for cell, site in enumerate(cells.site):
        earliest_start.append(free_from.get(site, 0))
        free_from[site] = last_needed[cell] + 1

    later_ends, earlier_ends = np.array(links, np.int64).reshape(-1, 2).T.copy()
    fused = np.bincount(later_ends, minlength=count)
    waiting = np.cumsum(np.bincount(earlier_ends, minlength=count) - fused)
    # Which of a qubit's states holds its own photon is settled later; here it is taken to be the last.
    holders = [*{qubit: cell for cell, qubit in enumerate(cells.qubit)}.values(), *(cell for cell, _ in cells.stubs)]
    photons = 2 * fused + np.bincount(holders, minlength=count)
    first_link = np.append(0, np.cumsum(fused))
    starts = _best_starts(np.array(earliest_start), first_link, earlier_ends, photons, waiting, risks, cycle_cost)

    layer = np.zeros(count, np.int64)
    end = count
    while end := starts[end]:
        layer[end] = 1
    return _in_layers(cells, np.cumsum(layer).tolist(), links)


def _in_layers(cells: Cells, layer: list[int], links: list[tuple[int, int]]) -> Cells:
    """A cell keeps its site until its last fusion, or until the state that it is fused with takes the site over."""
    held = {}
    for later, earlier in links:
        last = layer[later] - (cells.site[later] == cells.site[earlier])
        if last > layer[earlier]:
            held[earlier] = last
    return replace(cells, layer=layer, held=held)


@kernel
def _best_starts(
    earliest_start: Array,
    first_link: Array,
    earlier_ends: Array,
    photons: Array,
    waiting: Array,
    risks: Risks,
    cycle_cost: float,
) -> Array:
    """For each number of cells, where the last layer of their best cut starts.

    Cell c makes the links from `first_link[c]` on and uses up `photons[c]`; `waiting[c]` photons wait after it.
    """
    count = len(photons)
    log_success = math.log(risks.success)
    log_survival = math.log(1 - risks.loss)
    cost = np.full(count + 1, np.inf)
    cost[0] = 0
    starts = np.zeros(count + 1, np.int64)
    for start in range(count):
        delayed_photons = waiting[start - 1] if start else 0
        used_up = 0
        delayed_fusions = 0
        for cell in range(start, count):
            if earliest_start[cell] > start:
                break
            used_up += photons[cell]
            for link in range(first_link[cell], first_link[cell + 1]):
                delayed_fusions += earlier_ends[link] < start
            log_none_lost = (used_up + waiting[cell]) * log_survival
            log_advance = (first_link[cell + 1] - first_link[start]) * log_success + log_none_lost
            log_no_restart = log_none_lost
            if risks.is_strict:
                log_no_restart = delayed_photons * log_survival + delayed_fusions * log_success
            log_setback = math.log(math.expm1(cycle_cost) - math.expm1(log_no_restart))
            total = cost[start] + np.logaddexp(0.0, log_setback - log_advance)
            if total < cost[cell + 1]:
                cost[cell + 1] = total
                starts[cell + 1] = start
    return starts
