"""Random choices for the annealing kernels.

A draw is 64 random bits, and one draw serves a whole move. Each choice below reads the low 12 bits of what it is given,
so a kernel shifts the draw by a different amount for each.
"""

import numpy as np

from hamlets.base.kernels import inner_kernel
from hamlets.partitioners.search import bits

_CHOICE_BITS = 12
_CHOICES = 1 << _CHOICE_BITS
_CHOICE_MASK = _CHOICES - 1
_EXPONENTIAL = -np.log((np.arange(_CHOICES) + 0.5) / _CHOICES)  # its quantiles, which spare a logarithm at each move
_ROUNDING = 1e-9  # a move that costs nothing but rounding errors is always accepted

_GOLDEN_RATIO = np.uint64(0x9E3779B97F4A7C15)
_MIXER = np.uint64(0xD6E8FEB86659FD93)
_HALF_WORD = np.uint64(32)


@inner_kernel
def draw_at(counter: int) -> int:
    """64 random bits for each value of a counter, in the manner of SplitMix."""
    word = np.uint64(counter) * _GOLDEN_RATIO
    word = (word ^ word >> _HALF_WORD) * _MIXER
    word = (word ^ word >> _HALF_WORD) * _MIXER
    return int(np.int64(word ^ word >> _HALF_WORD))


@inner_kernel
def below(limit: int, draw: int) -> int:
    """A random number from 0 to `limit` - 1."""
    return (draw & _CHOICE_MASK) * limit >> _CHOICE_BITS


@inner_kernel
def member(members: int, draw: int) -> int:
    """A random member of a set that has one."""
    for _ in range(below(bits.count(members), draw)):
        members &= members - 1
    return bits.lowest(members)


@inner_kernel
def allowed_rise(temperature: float, draw: int) -> float:
    """The rise in cost that Metropolis's rule accepts. Drawing it first lets a kernel give up early on a dear move."""
    return float(temperature * _EXPONENTIAL[draw & _CHOICE_MASK] + _ROUNDING)


def first_counter(rng: np.random.Generator) -> int:
    """Where a run starts to count its draws: far enough below 2**63 never to overflow."""
    return int(rng.integers(2**62))
