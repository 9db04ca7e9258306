"""What can fail in each layer of a tile, from its arrays, and so what running copies of it costs."""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from compile_mbqc.checks.common import sites_of
from compile_mbqc.checks.first_copy import Layers, Means, means_until_one_ends
from compile_mbqc.results.records import LAYER, LayoutRecord

_MOST_LAYERS = 1_000_000  # a file can state any depth in a few bytes, and each layer takes memory and time


class Run(NamedTuple):
    """How a tile is run."""

    copies: int
    fusion_success: float
    photon_survival: float  # for one photon and one layer
    is_strict: bool  # the reading of a failure; docs/stmc.md has both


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
    if depth > _MOST_LAYERS:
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
    return means_until_one_ends(Layers(no_failure, no_restart, states), run.copies)


def _lives(tile: LayoutRecord) -> Iterator[_Life]:
    """A vertex's photon is at risk in its own layer, and a fused one until the later of the two states is made."""
    layer = [site.layer for site in sites_of(tile)]
    for state, _ in tile.vertices.tolist():
        yield _Life(layer[state], layer[state])
    for ends in tile.local_ends.tolist():
        fused = max(layer[state] for state in ends)
        for state in ends:
            yield _Life(layer[state], fused)
