"""Sets of hamlets as the bits of an int64, and random numbers, for the annealing kernels."""

from typing import Any

import numpy as np
from numba.extending import intrinsic

from hamlets.base.kernels import inner_kernel

MOST_HAMLETS = 62
_EXPONENTIAL = -np.log((np.arange(4096) + 0.5) / 4096)
_STRIDE, _MIXER, _HALF = np.uint64(0x9E3779B97F4A7C15), np.uint64(0xD6E8FEB86659FD93), np.uint64(32)


def _count(_: Any, bits: Any) -> Any:
    return bits(bits), lambda context, builder, signature, arguments: builder.ctpop(arguments[0])


count = intrinsic(_count)


@inner_kernel
def lowest(bits: int) -> int:
    return int(count((bits & -bits) - 1))


@inner_kernel
def pick(bits: int, draw: int) -> int:
    """A random member of a set that has one, by the low 12 bits of a draw."""
    for _ in range((draw & 4095) * count(bits) >> 12):
        bits &= bits - 1
    return lowest(bits)


@inner_kernel
def random_bits(counter: int) -> int:
    """64 random bits for each value of a counter (SplitMix)."""
    z = np.uint64(counter) * _STRIDE
    z = (z ^ z >> _HALF) * _MIXER
    z = (z ^ z >> _HALF) * _MIXER
    return int(np.int64(z ^ z >> _HALF))


@inner_kernel
def allowance(temperature: float, draw: int) -> float:
    """The rise in cost that Metropolis's rule accepts, by the low 12 bits of a draw."""
    return float(temperature * _EXPONENTIAL[draw & 4095] + 1e-9)
