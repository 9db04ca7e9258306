"""A tile in the middle of being built, and what adding a state or finishing a task does to it.

A qubit is a chain of states. Only the newest, its tip, waits for the tasks to come, and keeps its site meanwhile. A
qubit moves by taking a new tip: beside the old one, or on the same site in a later layer. That frees the old site.
Time and cost are both counted in fusions.
"""

import math
from typing import NamedTuple

import numpy as np

from compile_mbqc.stmc.tasks import NOBODY, Task
from hamlets.base.arrays import Array
from hamlets.base.kernels import kernel

# The columns of `Draft.sites`.
QUBIT = 0  # whose tip is here
LEAVES = 1  # that the tip has left
MADE = 2  # the time at which the tip was made
USED = 3  # the time of the site's last fusion

# In fusions, and set by trial on circuits, lattices and random graphs.
_CROWDING_COST = 0.2  # of each side of a tip that touches another
_ENCLOSED_COST = 1.0  # of a tip that no route can reach
_MEETING_DISCOUNT = 0.85  # of a site between two qubits that must meet, for each task until then


class Setting(NamedTuple):
    """What stays the same throughout a search."""

    sides: Array  # of the tile's sites
    width: int  # of the tile
    leaves: int  # of a new state
    layer_fusions: float  # the best number of fusions in a layer
    fusion_photons: float  # how many waiting photons cost as much as the time itself does


class Draft(NamedTuple):
    """A tile after some moves."""

    sites: Array
    time: int
    layer_start: int  # the time at which the last layer began
    cost: float
    move: int  # the last one, as an index into the search's list of moves


@kernel
def site_of(draft: Draft, qubit: int) -> int:
    """Where the qubit's tip is, or -1."""
    for site in range(len(draft.sites)):
        if qubit != NOBODY and draft.sites[site, QUBIT] == qubit:
            return site
    return -1


@kernel
def with_state(setting: Setting, draft: Draft, qubit: int, site: int, move: int) -> Draft:
    """Give a qubit a new tip. If the site has been used in this layer, the layer has to end early, at a cost."""
    sites = draft.sites.copy()
    layer_start = draft.layer_start
    cost = draft.cost
    fusions = draft.time - layer_start
    best = setting.layer_fusions
    if fusions >= best:
        layer_start = draft.time
    elif sites[site, USED] > layer_start:
        layer_start = draft.time
        cost += best * math.exp(fusions / best - 1) - fusions  # the layer's tries, less those of as many best fusions

    time = draft.time
    old = site_of(draft, qubit)
    if old >= 0:
        time += 1
        cost += 1
        sites[old, QUBIT] = NOBODY
        sites[old, USED] = time
    sites[site, QUBIT] = qubit
    sites[site, LEAVES] = setting.leaves
    sites[site, MADE] = time
    sites[site, USED] = max(time, layer_start + 1)
    return Draft(sites, time, layer_start, cost, move)


@kernel
def with_task_done(setting: Setting, draft: Draft, task: Task, move: int) -> Draft:
    """Take a leaf from each tip. If a tip stays, a second photon has been waiting since it was made, at a cost."""
    sites = draft.sites.copy()
    is_edge = task.first != NOBODY and task.second != NOBODY
    time = draft.time + is_edge
    cost = draft.cost
    for qubit, goes_on in ((task.first, task.first_goes_on), (task.second, task.second_goes_on)):
        site = site_of(draft, qubit)
        if site < 0:
            continue
        sites[site, LEAVES] -= task.first != NOBODY
        if is_edge:
            sites[site, USED] = time
        if not goes_on:
            sites[site, QUBIT] = NOBODY
        elif is_edge:
            cost += (draft.time - sites[site, MADE]) / (task.waiting + setting.fusion_photons)
    return Draft(sites, time, draft.layer_start, cost, move)


@kernel
def distances(setting: Setting, sites: Array, start: int) -> Array:
    """The steps from a site to each other one, by way of free sites only; or -1."""
    steps = np.full(len(sites), -1)
    queue = np.empty(len(sites), np.int64)
    steps[start] = 0
    queue[0] = start
    visited = 0
    found = 1
    while visited < found:
        here = queue[visited]
        visited += 1
        for side in range(4):
            beside = setting.sides[here, side]
            if beside >= 0 and steps[beside] < 0:
                steps[beside] = steps[here] + 1
                if sites[beside, QUBIT] == NOBODY:
                    queue[found] = beside
                    found += 1
    return steps


@kernel
def cost_ahead(setting: Setting, draft: Draft, meetings: Array) -> float:
    """An estimate of the routes that the coming tasks need, and of their detours around tips that crowd together."""
    cost = 0.0
    for site in range(len(draft.sites)):
        if draft.sites[site, QUBIT] != NOBODY:
            for side in range(4):
                beside = setting.sides[site, side]
                cost += _CROWDING_COST * (beside >= 0 and draft.sites[beside, QUBIT] != NOBODY)
    for row in range(len(meetings)):
        y_a, x_a = divmod(site_of(draft, meetings[row, 0]), setting.width)
        y_b, x_b = divmod(site_of(draft, meetings[row, 1]), setting.width)
        if y_a >= 0 and y_b >= 0:
            route = abs(x_a - x_b) + abs(y_a - y_b) - meetings[row, 2]
            cost += max(0, route) * _MEETING_DISCOUNT ** meetings[row, 3]
    return cost


@kernel
def cost_of_enclosed(setting: Setting, draft: Draft) -> float:
    """For the tips that do not touch the free region which most of them touch."""
    sites = len(draft.sites)
    tips = 0
    for site in range(sites):
        tips += draft.sites[site, QUBIT] != NOBODY
    fewest = tips
    is_seen = np.zeros(sites, np.bool_)
    for start in range(sites):
        if fewest > 0 and draft.sites[start, QUBIT] == NOBODY and not is_seen[start]:
            steps = distances(setting, draft.sites, start)
            enclosed = 0
            for site in range(sites):
                is_seen[site] |= steps[site] >= 0
                enclosed += steps[site] < 0 and draft.sites[site, QUBIT] != NOBODY
            fewest = min(fewest, enclosed)
    return _ENCLOSED_COST * fewest
