"""The mean layers and resource states that copies of a Markov chain take until the first one ends.

If one copy is still running after t cycles with chance S(t), the mean for c copies is the sum of S(t)^c. It is found in
one of three ways. A run far longer than one passage through the layers ends at a constant rate, which has a closed
form. Otherwise one copy's chances are stepped cycle by cycle, until the run is over or its rate of ending settles.
Where that takes too long, `transform.py` gives the rest of the sum.
"""

import math
import sys
from typing import NamedTuple

import numpy as np

from compile_mbqc.stmc.transform import sums_from
from hamlets.base.arrays import Array
from hamlets.base.kernels import kernel

# The closed form is off by about one passage, so it is used from this many passages on.
_PASSAGES_FOR_MEANS = 1e9
_PASSAGES_FOR_RANKING = 30
_CYCLES_STEPPED = 20_000  # at first. From here on a sum over cycles is an integral, to seven digits

_ROUNDING = 1e-15  # a chance that is lost in rounding when added to 1
_SETTLED = 1e-12  # a relative change that is little more than rounding
_NEAR_UNDERFLOW = 1e-290  # smaller chances become 0, since arithmetic on subnormal floats is slow


class Chain(NamedTuple):
    """What becomes of one copy's attempt at each layer. If it neither advances nor restarts, it repeats the layer."""

    advance: Array  # the chance of each
    restart: Array
    states: Array  # the resource states that the attempt uses up


class Means(NamedTuple):
    """Until the first copy ends."""

    layers: float
    resource_states: float  # of all copies


class _LongRun(NamedTuple):
    """A run in which the copies have long been spread over the layers in a steady way."""

    log_layers: float  # the logarithm of its mean
    log_passages: float  # and of that mean over the cycles of one passage through all layers
    states_per_cycle: float  # of one copy


def expected(chain: Chain, copies: int) -> Means:
    """The means, to seven digits. They are infinite if floats cannot hold them."""
    run = _long_run(chain, copies)
    if run.log_layers > math.log(sys.float_info.max):
        return Means(math.inf, math.inf)
    if run.log_passages > math.log(_PASSAGES_FOR_MEANS):
        layers = math.exp(run.log_layers)
        return Means(layers, layers * copies * run.states_per_cycle)

    states = chain.states.astype(float)
    cycles = _CYCLES_STEPPED
    while True:
        layers, spent, is_complete = _step(chain.advance, chain.restart, states, copies, cycles)
        rest = (0.0, 0.0) if is_complete else sums_from(cycles, chain.advance, chain.restart, states, copies)
        if rest is not None:
            return Means(layers + rest[0], spent + rest[1])
        cycles *= 4  # the chance of ending changes too abruptly for the transform, so the run is nearly over


def log_layers(chain: Chain, copies: int) -> float:
    """The logarithm of the mean layers roughly and quickly, to compare tiles even where floats cannot hold it."""
    run = _long_run(chain, copies)
    if run.log_passages > math.log(_PASSAGES_FOR_RANKING):
        return run.log_layers
    layers, _, is_complete = _step(chain.advance, chain.restart, chain.states.astype(float), copies, _CYCLES_STEPPED)
    if is_complete:
        return math.log(layers)
    log_passage = run.log_layers - run.log_passages
    return float(np.logaddexp(run.log_layers, log_passage))


def _long_run(chain: Chain, copies: int) -> _LongRun:
    """Each start reaches a layer with some chance and then stays for some cycles. The rate is endings over cycles."""
    if not chain.advance.all():
        return _LongRun(math.inf, math.inf, 0)
    log_stay = -np.log(chain.advance + chain.restart)
    log_reached = np.append(0, np.cumsum(np.log(chain.advance) + log_stay))
    log_cycles = log_reached[:-1] + log_stay
    log_start = np.logaddexp.reduce(log_cycles)
    log_mean = float(log_start - log_reached[-1] - math.log(copies))
    share = np.exp(log_cycles - log_start)
    return _LongRun(log_mean, log_mean - np.logaddexp.reduce(log_stay), float(share @ chain.states))


@kernel
def _step(advance: Array, restart: Array, states: Array, copies: int, cycles: int) -> tuple[float, float, bool]:
    """The sums over at most this many cycles, and whether they are the whole means.

    It follows one copy's distribution over the layers, given that it has not ended. Once its chance of ending in a
    cycle (the hazard) settles, the rest of the run is a geometric series.
    """
    depth = len(advance)
    at_layer = np.zeros(depth)
    at_layer[0] = 1
    none_ended = 1.0  # the chance that the run reaches this cycle
    hazard = 0.0
    last_change = 0
    mean_layers = 0.0
    mean_states = 0.0
    for cycle in range(cycles):
        states_per_copy = 0.0
        restarting = 0.0
        advancing = 0.0  # from the layer before
        scale = 1 / (1 - hazard)
        for layer in range(min(depth, cycle + 2)):
            here = at_layer[layer] * scale
            states_per_copy += here * states[layer]
            restarting += here * restart[layer]
            after = here * max(0.0, 1 - advance[layer] - restart[layer]) + advancing
            at_layer[layer] = after if after > _NEAR_UNDERFLOW else 0.0
            advancing = here * advance[layer]
        at_layer[0] += restarting
        last_hazard = hazard
        hazard = advancing  # out of the last layer

        mean_layers += none_ended
        mean_states += none_ended * copies * states_per_copy
        if hazard >= 1 - _ROUNDING:
            return mean_layers, mean_states, True
        any_ends = -math.expm1(copies * math.log1p(-hazard))  # 1 - (1 - hazard)^copies, precise for a tiny hazard
        none_ended *= 1 - any_ends
        if none_ended < _ROUNDING:
            return mean_layers, mean_states, True
        if abs(hazard - last_hazard) >= _SETTLED * hazard:
            last_change = cycle
        elif cycle > 2 * last_change + depth:  # the hazard can swing, and is still for a moment at each turn
            cycles_left = none_ended / any_ends
            return mean_layers + cycles_left, mean_states + cycles_left * copies * states_per_copy, True
    return mean_layers, mean_states, False
