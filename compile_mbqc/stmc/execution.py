"""Running copies of a tile until one gets through all its layers (STMC, section III-C).

In each layer a copy advances, repeats the layer or starts again. That is a Markov chain, which is sampled here and
solved in `means.py`. There are two readings of a failure: under `paper` a failed fusion repeats the layer and a lost
photon restarts the copy; under `strict` whatever touches a delayed photon restarts it, and any other failure repeats
the layer.
"""

import math
from typing import Any, NamedTuple

import numpy as np

from compile_mbqc.results.compiled import Layout
from compile_mbqc.stmc.means import Chain, expected
from hamlets.base.arrays import Array

READINGS = ("paper", "strict")

# Bounds on sampling, set by trial. Higher ones give more precision on long runs, and take longer.
_MOST_DRAWS = 40_000_000  # runs times clock cycles times copies
_LONGEST_SAMPLED = 20_000  # the mean clock cycles of a run, each of which is a turn of a Python loop
_MOST_RUNS = 400
_FEWEST_RUNS = 10  # with fewer, the interval says too little to report


class Risks(NamedTuple):
    """What can go wrong, and what it costs."""

    success: float  # of a fusion
    loss: float  # of one photon in one layer
    is_strict: bool  # the reading of a failure

    @property
    def layer_fusions(self) -> float:
        """A layer of f fusions takes success^-f tries, so the tries for each fusion are fewest at this f."""
        return -1 / math.log(self.success) if self.success < 1 else math.inf


class _AtRisk(NamedTuple):
    """What can fail in each layer."""

    fusions: Array
    photons: Array
    delayed_fusions: Array  # those of the fusions that take a photon from an earlier layer
    delayed_photons: Array  # those of the photons that come from an earlier layer


def _at_risk(layout: Layout) -> _AtRisk:
    depth = layout.depth
    _, layer_of, _, _ = layout.states.T
    first_state, _, second_state, _ = layout.fusions.T
    vertex_state, _ = layout.vertices.T
    first = layer_of[first_state]
    second = layer_of[second_state]
    fused = np.maximum(first, second)

    # A fused photon lives from its state's layer to its fusion's. A vertex's photon counts in its own layer only.
    emitted = np.concatenate((first, second, layer_of[vertex_state]))
    measured = np.concatenate((fused, fused, layer_of[vertex_state]))
    gone = np.bincount(measured + 1, minlength=depth + 1)

    def alive_from(start: Array) -> Array:
        return np.cumsum(np.bincount(start, minlength=depth + 1) - gone)[:depth]

    return _AtRisk(
        fusions=np.bincount(fused, minlength=depth),
        photons=alive_from(emitted),
        delayed_fusions=np.bincount(fused[first != second], minlength=depth),
        delayed_photons=alive_from(emitted + 1),
    )


def chain_of(layout: Layout, risks: Risks) -> Chain:
    success, loss, is_strict = risks
    at_risk = _at_risk(layout)
    none_lost = (1 - loss) ** at_risk.photons
    advance = success**at_risk.fusions * none_lost
    if is_strict:
        restart = 1 - (1 - loss) ** at_risk.delayed_photons * success**at_risk.delayed_fusions
    else:
        restart = 1 - none_lost
    _, layer_of, _, _ = layout.states.T
    return Chain(advance, restart, np.bincount(layer_of, minlength=layout.depth))


def log10_reruns(layout: Layout, risks: Risks) -> float:
    """The attempts that it takes to run the whole circuit with no failure at all, as a power of ten."""
    at_risk = _at_risk(layout)
    success, loss, _ = risks
    return -float(at_risk.fusions.sum() * math.log10(success) + at_risk.photons.sum() * math.log10(1 - loss))


def simulate(chain: Chain, copies: int, runs: int, rng: np.random.Generator) -> tuple[Array, Array]:
    """Each run's layers and resource states."""
    layers = np.zeros(runs, np.int64)
    states = np.zeros(runs, np.int64)
    running = np.arange(runs)
    at_layer = np.zeros((runs, copies), np.int64)  # a row for each run that is still running
    while len(running):
        layers[running] += 1
        states[running] += chain.states[at_layer].sum(axis=1)
        draw = rng.random(at_layer.shape)
        advances = draw < chain.advance[at_layer]
        restarts = draw >= 1 - chain.restart[at_layer]
        at_layer = np.where(restarts, 0, at_layer + advances)
        unfinished = at_layer.max(axis=1) < len(chain.advance)
        running = running[unfinished]
        at_layer = at_layer[unfinished]
    return layers, states


def execution(chain: Chain, copies: int, seed: int) -> dict[str, Any]:
    """The exact means; and sampled ones with 95% intervals, unless a run is too long to sample."""
    means = expected(chain, copies)
    figures: dict[str, Any] = {
        "layers": _finite_or_none(means.layers),
        "resource_states": _finite_or_none(means.resource_states),
    }
    runs = 0
    if means.layers < _LONGEST_SAMPLED:
        runs = int(min(_MOST_RUNS, _MOST_DRAWS / (means.layers * copies)))
    if runs >= _FEWEST_RUNS:
        layers, states = simulate(chain, copies, runs, np.random.default_rng(seed))
        figures["sampled"] = {
            "runs": runs,
            "layers": float(layers.mean()),
            "layers_margin": _margin(layers),
            "resource_states": float(states.mean()),
            "resource_states_margin": _margin(states),
        }
    return figures


def _finite_or_none(mean: float) -> float | None:
    return mean if math.isfinite(mean) else None


def _margin(values: Array) -> float:
    """Half the width of the mean's 95% interval, by Student's t."""
    from scipy.special import stdtrit

    return float(stdtrit(len(values) - 1, 0.975) * values.std(ddof=1) / math.sqrt(len(values)))
