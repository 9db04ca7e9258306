"""Running copies of a tile until one gets through all its layers (STMC, section III-C).

In each layer a copy advances, repeats the layer or starts again. That is a Markov chain, which is both sampled and
solved. The readings of a failure: under `paper` a failed fusion repeats the layer and a lost photon restarts the
copy; under `strict` whatever touches a delayed photon restarts it, and any other failure repeats the layer.
"""

import math
from typing import Any, NamedTuple

import numpy as np

from compile_mbqc.results.compiled import Layout
from hamlets.base.arrays import Array
from hamlets.base.kernels import kernel

READINGS = ("paper", "strict")
_MOST_CHAIN_STEPS = 100_000_000
_MOST_DRAWS = 40_000_000
_MOST_RUNS, _FEWEST_RUNS = 400, 10


class Chain(NamedTuple):
    advance: Array  # the chance in each layer
    restart: Array
    states: Array  # the resource states that an attempt at it uses up


def _counts(layout: Layout) -> tuple[Array, Array]:
    """For each layer, its fusions and its photons: all of them, and those that involve a delayed state."""
    born, depth = layout.states[:, 1], layout.depth
    first, second = born[layout.fusions[:, 0]], born[layout.fusions[:, 2]]
    when = np.maximum(first, second)
    fusions = np.array([np.bincount(layers, minlength=depth) for layers in (when, when[first != second])])
    start = np.concatenate((first, second, born[layout.vertices[:, 0]]))
    end = np.concatenate((when, when, born[layout.vertices[:, 0]]))
    gone = np.bincount(end + 1, minlength=depth + 1)
    return fusions, np.array([np.cumsum(np.bincount(start + late, minlength=depth + 1) - gone)[:-1] for late in (0, 1)])


def chain_of(layout: Layout, reading: str, success: float, loss: float) -> Chain:
    fusions, photons = _counts(layout)
    fused, kept = success**fusions, (1 - loss) ** photons
    restart = 1 - (kept[0] if reading == "paper" else kept[1] * fused[1])
    return Chain(fused[0] * kept[0], restart, np.bincount(layout.states[:, 1], minlength=layout.depth))


def log10_reruns(layout: Layout, success: float, loss: float) -> float:
    """The attempts that it takes to run the whole circuit with no failure at all."""
    fusions, photons = _counts(layout)
    return -float(fusions[0].sum() * math.log10(success) + photons[0].sum() * math.log10(1 - loss))


def expected(chain: Chain, copies: int) -> tuple[float, float]:
    """The mean layers and resource states until the first copy ends. Infinite if floats cannot hold them."""
    return _solve(
        chain.advance, chain.restart, chain.states.astype(float), copies, _MOST_CHAIN_STEPS // len(chain.advance)
    )


@kernel
def _solve(advance: Array, restart: Array, states: Array, copies: int, horizon: int) -> tuple[float, float]:
    """Step one copy's distribution, given that it has not ended. Once that settles, the rest is geometric."""
    at, running, layers, used, hazard = np.zeros(len(advance)), 1.0, 0.0, 0.0, 0.0
    at[0] = 1
    for t in range(horizon):
        layers += running
        spent, back, carried, before = 0.0, 0.0, 0.0, hazard
        for i in range(len(at)):
            spent += at[i] * states[i]
            back += at[i] * restart[i]
            at[i], carried = at[i] * max(0.0, 1 - advance[i] - restart[i]) + carried, at[i] * advance[i]
            at[i] *= at[i] > 1e-290
        at[0] += back
        used, hazard = used + running * copies * spent, carried
        if hazard >= 1 - 1e-15:
            return layers, used
        total = at.sum()
        for i in range(len(at)):
            at[i] /= total
        ends = -math.expm1(copies * math.log1p(-hazard))
        running *= 1 - ends
        if running < 1e-15 or (t > 2 * len(at) and hazard > 0 and abs(hazard - before) < 1e-12 * hazard):
            break
    if ends <= 0:
        return np.inf, np.inf
    return layers + running / ends, used + running / ends * copies * spent


def simulate(chain: Chain, copies: int, runs: int, rng: np.random.Generator) -> tuple[Array, Array]:
    """Each run's layers and resource states."""
    layers, used = np.zeros((2, runs), np.int64)
    going, at = np.arange(runs), np.zeros((runs, copies), np.int64)
    while len(going):
        layers[going] += 1
        used[going] += chain.states[at].sum(axis=1)
        draw = rng.random(at.shape)
        at = np.where(draw >= 1 - chain.restart[at], 0, at + (draw < chain.advance[at]))
        unfinished = at.max(axis=1) < len(chain.advance)
        going, at = going[unfinished], at[unfinished]
    return layers, used


def execution(chain: Chain, copies: int, seed: int) -> dict[str, Any]:
    """The exact means; and sampled ones with 95% intervals, unless a run is too long to sample."""
    means = expected(chain, copies)
    found: dict[str, Any] = {
        name: mean if math.isfinite(mean) else None
        for name, mean in zip(("layers", "resource_states"), means, strict=True)
    }
    runs = int(min(_MOST_RUNS, _MOST_DRAWS / (means[0] * copies))) if means[0] < 20_000 else 0
    if runs >= _FEWEST_RUNS:
        found["sampled"] = {"runs": runs}
        for name, values in zip(
            ("layers", "resource_states"), simulate(chain, copies, runs, np.random.default_rng(seed)), strict=True
        ):
            found["sampled"] |= {name: float(values.mean()), f"{name}_margin": _margin(values)}
    return found


def _margin(values: Array) -> float:
    from scipy.special import stdtrit

    return float(stdtrit(len(values) - 1, 0.975) * values.std(ddof=1) / math.sqrt(len(values)))
