"""The mean time and resource states that copies of a tile take until the first one ends, from the tile's arrays.

If one copy is still running after t cycles with chance S(t), all c copies are with chance S(t)^c, and the sum of these
is the mean number of cycles. So one copy's chance of being at each layer is followed, cycle by cycle, until the terms
no longer count, or until the chances of all layers shrink by the same factor, from where on the sum is geometric.
"""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from compile_mbqc.checks.common import sites_of
from compile_mbqc.results.records import LAYER, LayoutRecord
from hamlets.base.arrays import Array
from hamlets.base.kernels import kernel

# The back end extrapolates after twice this work, so its means can only be held to ours where less is enough.
_MOST_STEPS = 50_000_000  # cycles times layers
_MOST_CYCLES = 2_000_000  # which keeps a shallow tile to a fraction of a second as well
_NEGLIGIBLE = 1e-14  # a term of a sum that is at least 1
_SAME_FACTOR = 1e-13  # relative; over all the cycles allowed, such a drift stays in the seventh digit
_SMALLEST_CHANCE = 1e-300  # smaller ones become 0, since subnormal floats are slow and imprecise


class Run(NamedTuple):
    """How a tile is run."""

    copies: int
    fusion_success: float
    photon_survival: float  # for one photon and one layer
    is_strict: bool  # the reading of a failure; docs/photonic.md has both


class Means(NamedTuple):
    layers: float
    resource_states: float


class _Life(NamedTuple):
    """The first and the last layer in which a photon can be lost."""

    emitted: int
    measured: int


def log10_attempts(tile: LayoutRecord, run: Run) -> float:
    """How many attempts at the whole tile it takes until nothing fails in one, as a power of ten."""
    photon_layers = sum(life.measured - life.emitted + 1 for life in _lives(tile))
    return -len(tile.fusions) * math.log10(run.fusion_success) - photon_layers * math.log10(run.photon_survival)


def means_of(tile: LayoutRecord, depth: int, run: Run) -> Means | None:
    """The means, which are infinite if floats cannot hold them; or None if the sum takes too long."""
    cycles = min(_MOST_CYCLES, _MOST_STEPS // depth)
    if cycles < depth:
        return None
    new_photons = np.zeros(depth)
    delayed_photons = np.zeros(depth)
    for life in _lives(tile):
        new_photons[life.emitted] += 1
        delayed_photons[life.emitted + 1 : life.measured + 1] += 1
    new_fusions = np.zeros(depth)
    delayed_fusions = np.zeros(depth)
    for a, b in tile.states[tile.local_ends, LAYER].tolist():
        fusions = new_fusions if a == b else delayed_fusions
        fusions[max(a, b)] += 1

    no_loss = run.photon_survival ** (new_photons + delayed_photons)
    no_failure = no_loss * run.fusion_success ** (new_fusions + delayed_fusions)
    no_restart = (
        run.photon_survival**delayed_photons * run.fusion_success**delayed_fusions if run.is_strict else no_loss
    )
    states = np.bincount(tile.states[:, LAYER], minlength=depth).astype(float)
    layers, states_of_one = _sum_over_cycles(no_failure, no_restart, states, run.copies, cycles)
    return None if math.isnan(layers) else Means(layers, states_of_one * run.copies)


def _lives(tile: LayoutRecord) -> Iterator[_Life]:
    """A vertex's photon is at risk in its own layer, and a fused one until the later of the two states is made."""
    layer = [site.layer for site in sites_of(tile)]
    for state, _ in tile.vertices.tolist():
        yield _Life(layer[state], layer[state])
    for ends in tile.local_ends.tolist():
        fused = max(layer[state] for state in ends)
        for state in ends:
            yield _Life(layer[state], fused)


@kernel
def _sum_over_cycles(
    no_failure: Array, no_restart: Array, states: Array, copies: int, cycles: int
) -> tuple[float, float]:
    """The mean cycles, and the mean states of one copy. Both are NaN if `cycles` are not enough."""
    depth = len(states)
    chance = np.zeros(depth)  # that the copy is at each layer
    chance[0] = 1
    following = np.zeros(depth)
    log_running = 0.0  # log S(t), kept apart since a sum of chances cannot show a tiny drop from 1
    mean_cycles = 0.0
    mean_states = 0.0
    for _ in range(cycles):
        running = 0.0
        spent = 0.0
        restarting = 0.0
        for i in range(depth):
            running += chance[i]
            spent += chance[i] * states[i]
            restarting += chance[i] * (1 - no_restart[i])
        ending = min(1.0, chance[-1] * no_failure[-1] / running)  # given that it is still running
        is_geometric = True
        for i in range(depth):
            arriving = chance[i - 1] * no_failure[i - 1] if i else restarting
            following[i] = arriving + chance[i] * max(0.0, no_restart[i] - no_failure[i])
            if following[i] < _SMALLEST_CHANCE:
                following[i] = 0
            if abs(following[i] - chance[i] * (1 - ending)) > _SAME_FACTOR * chance[i]:
                is_geometric = False

        term = math.exp(copies * log_running)
        log_factor = math.log1p(-ending) if ending < 1 else -np.inf
        if is_geometric:
            if ending == 0:
                return np.inf, np.inf
            term /= -math.expm1(copies * log_factor)
        mean_cycles += term
        mean_states += term * spent / running
        log_running += log_factor
        if is_geometric or math.exp(copies * log_running) < _NEGLIGIBLE:
            return mean_cycles, mean_states
        chance, following = following, chance
    return np.nan, np.nan
