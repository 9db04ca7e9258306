"""The mean time and resource states that copies take until the first one ends, from the chances of each layer.

If one copy is still running after t cycles with chance S(t), all c copies are with chance S(t)^c, and the sum of these
is the mean number of cycles. So one copy's chance of being at each layer is followed, cycle by cycle, until the terms
no longer count, or until the chances of all layers shrink by the same factor, from where on the sum is geometric. If
that takes too long, it is followed in ever longer strides, by squaring the matrix of one cycle. A run that is far
longer than one passage through the layers needs neither: c copies then take 1 / c of one copy's mean.
"""

import math
import sys
from typing import NamedTuple

import numpy as np

from hamlets.base.arrays import Array
from hamlets.base.kernels import kernel

# Bounds on the work, which keep each method to a few seconds.
_MOST_STEPS = 1_000_000_000  # cycles times layers
_MOST_CYCLES = 200_000
_MOST_MATRIX_WORK = 20_000_000  # doublings of the stride times the entries of the matrix

_LONG_RUN = 1e8  # in passages; 1 / c of one copy's mean is off by about one
_STRIDES = 1024  # of each length, for seven digits
_NEGLIGIBLE = 1e-14  # a term of a sum that is at least 1
_SAME_FACTOR = 1e-13  # relative; over all the cycles allowed, such a drift stays in the seventh digit
_SMALLEST_CHANCE = 1e-300  # smaller ones become 0, since subnormal floats are slow and imprecise


class Means(NamedTuple):
    layers: float
    resource_states: float


class Layers(NamedTuple):
    """For one attempt at each layer."""

    no_failure: Array
    no_restart: Array
    states: Array


def means_until_one_ends(layers: Layers, copies: int) -> Means | None:
    """The means, which are infinite if floats cannot hold them; or None if the sum takes too long."""
    depth = len(layers.states)
    if not layers.no_failure.all():
        return Means(math.inf, math.inf)
    log_cycles = _log_total(layers, np.ones(depth)) - math.log(copies)
    log_passage = np.logaddexp.reduce(-np.log(layers.no_failure + (1 - layers.no_restart)))
    if log_cycles > min(log_passage + math.log(_LONG_RUN), math.log(sys.float_info.max)):
        with np.errstate(over="ignore"):
            return Means(*np.exp([log_cycles, _log_total(layers, layers.states)]).tolist())

    most_cycles = min(_MOST_CYCLES, _MOST_STEPS // depth)
    if most_cycles < depth:
        return None
    cycles, states = _sum_over_cycles(*layers, copies, most_cycles)
    if math.isnan(cycles):
        doublings = max(log_cycles, log_passage) / math.log(2)
        if doublings * depth**2 > _MOST_MATRIX_WORK:
            return None
        cycles, states = _sum_in_strides(layers, copies)
    return Means(cycles, states * copies)


@kernel
def _log_total(layers: Layers, price: Array) -> float:
    """The logarithm of what one copy spends until it ends, at this price for an attempt at each layer.

    Getting past a layer takes 1 / no_failure attempts, and each restart costs again all that it took to get there.
    """
    log_total = -np.inf
    for i in range(len(price)):
        log_attempt = np.logaddexp(np.log(price[i]), np.log(1 - layers.no_restart[i]) + log_total)
        log_total = np.logaddexp(log_total, log_attempt - np.log(layers.no_failure[i]))
    return log_total


def _sum_in_strides(layers: Layers, copies: int) -> tuple[float, float]:
    """The mean cycles, and the mean states of one copy, from every so many of their terms."""
    repeating = np.append(np.maximum(0, layers.no_restart - layers.no_failure), 1)  # the added layer is the end
    matrix = np.diag(repeating) + np.diag(layers.no_failure, 1)
    matrix[:-1, 0] += 1 - layers.no_restart
    chances = np.zeros((_STRIDES + 1, len(matrix)))
    chances[0, 0] = 1
    total = np.zeros(2)
    stride = 1.0
    while True:
        for i in range(_STRIDES):
            chances[i + 1] = chances[i] @ matrix
        ended = np.minimum(chances[:, -1], 1 - _NEGLIGIBLE / 2)
        others_running = np.exp((copies - 1) * np.log1p(-ended))
        running = chances[:, :-1]
        terms = others_running[:, None] * np.column_stack((running.sum(axis=1), running @ layers.states))
        # The trapezoid rule errs in proportion to stride^2 - 1, so two strides give the sum over all cycles.
        fine = np.trapezoid(terms, dx=stride, axis=0)
        coarse = np.trapezoid(terms[::2], dx=2 * stride, axis=0)
        total += fine + (fine - coarse) * (1 - stride**-2) / 3 + (terms[0] - terms[-1]) / 2
        if not terms[-1, 0] > _NEGLIGIBLE:
            return float(total[0]), float(total[1])
        chances[0] = chances[-1]
        matrix = matrix @ matrix
        matrix /= matrix.sum(axis=1, keepdims=True)  # or else rounding would double with each squaring
        stride *= 2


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
