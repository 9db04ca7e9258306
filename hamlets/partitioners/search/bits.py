"""Sets of hamlets as the bits of an int64, for the annealing kernels.

`members >> h & 1` is 1 if hamlet h is in the set, `1 << h` is the set of h alone, and `members &= members - 1` drops
the lowest member.
"""

from collections.abc import Callable
from typing import Any, cast

import numpy as np
from numba.extending import intrinsic

from hamlets.base.kernels import inner_kernel

MOST_HAMLETS = 62  # so that 1 << k, and with it the set of all hamlets, is a positive int64

# Numba compiles a kernel afresh for each type of argument, so entries of narrow arrays are widened before a call.
widen = cast(Callable[[Any], int], np.int64)


def _count(_: Any, integer_type: Any) -> Any:
    """The number of members, by the processor's own instruction. Numba wants a signature and a code generator."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.ctpop(arguments[0])

    return integer_type(integer_type), generate


count = intrinsic(_count)


@inner_kernel
def lowest(members: int) -> int:
    """The lowest member of a set that has one."""
    lowest_bit = members & -members
    return int(count(lowest_bit - 1))
