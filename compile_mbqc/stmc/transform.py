"""The means of a run from some cycle on, without stepping through the cycles.

The generating function of one copy's chances takes a single pass over the layers. Inverting it by the Euler method
(Abate and Whitt, "Numerical Inversion of Laplace Transforms of Probability Distributions") gives the chances at any
cycle, however late. The sum over the cycles is then an integral, which is taken over ever longer intervals.
"""

import math

import numpy as np

from hamlets.base.arrays import Array
from hamlets.base.kernels import kernel

_DAMPING = 32  # the method errs by exp(-32), and magnifies rounding by exp(16)
_AVERAGED = 20  # partial sums of the alternating series
_TERMS = (30, 120, 480, 1920)  # tried in turn: a distribution takes about three for each time its width fits its mean
_TOLERANCE = 1e-7
_MOST_INTERVALS = 50  # into which the integration may split one


def sums_from(start: int, advance: Array, restart: Array, states: Array, copies: int) -> tuple[float, float] | None:
    """The mean layers and resource states from cycle `start` on; or None if the series do not converge."""
    from scipy.integrate import quad_vec

    binomial = np.array([math.comb(_AVERAGED, k) for k in range(_AVERAGED + 1)]) / 2**_AVERAGED

    def terms_at(cycle: float) -> Array:
        """The chance that no copy has ended, and the states that one then uses up, times that chance."""
        for terms in _TERMS:
            sums = np.cumsum(_series(advance, restart, states, cycle, terms + _AVERAGED), axis=0)
            ended, spent = binomial @ sums[-_AVERAGED - 1 :]
            ended_with_fewer, _ = binomial @ sums[terms // 2 : terms // 2 + _AVERAGED + 1]
            if abs(ended - ended_with_fewer) < _TOLERANCE * max(ended, 1 / copies):
                if ended >= 1:
                    return np.zeros(2)
                others_running = math.exp((copies - 1) * math.log1p(-ended))
                return np.array([(1 - ended) * others_running, spent * others_running])
        raise FloatingPointError

    total = np.zeros(2)
    low = start - 0.5  # each cycle stands for the interval around it
    try:
        while terms_at(low)[0] > _TOLERANCE / 10:
            part, _, outcome = quad_vec(
                terms_at, low, 2 * low, epsabs=_TOLERANCE * low, limit=_MOST_INTERVALS, full_output=True
            )
            if not outcome.success:
                return None
            total += part
            low *= 2
    except FloatingPointError:
        return None
    return float(total[0]), float(total[1]) * copies


@kernel
def _series(advance: Array, restart: Array, states: Array, cycle: float, terms: int) -> Array:
    """The terms of two series: for the chance that a copy has ended by this cycle, and for the states it uses in it."""
    series = np.empty((terms, 2))
    for k in range(terms):
        s = complex(_DAMPING / 2, k * math.pi) / cycle
        z = np.exp(-s)
        one_less_z = 2 * np.exp(-s / 2) * np.sinh(s / 2)  # precise for a tiny s
        arriving = 1 + 0j  # at a layer, from one start
        visits = 0j
        spent = 0j
        for layer in range(len(advance)):
            here = arriving / (one_less_z + (advance[layer] + restart[layer]) * z)
            visits += here
            spent += here * states[layer]
            arriving = here * advance[layer] * z
        starts = 1 / (one_less_z * visits + arriving)
        weight = math.exp(_DAMPING / 2) * (-1) ** k * (1 if k else 0.5)
        series[k, 0] = weight * (starts * arriving / (one_less_z * cycle)).real
        series[k, 1] = weight * (starts * spent / cycle).real
    return series
