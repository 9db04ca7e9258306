"""Small array idioms that many modules share."""

from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, DTypeLike, NDArray

Array: TypeAlias = NDArray[Any]


def frozen(values: ArrayLike, dtype: DTypeLike) -> Array:
    """A read-only copy."""
    array = np.array(values, dtype=dtype, order="C")
    array.flags.writeable = False
    return array


def offsets(groups: Array, count: int) -> Array:
    """Where each of at least `count` groups starts once the items are sorted by group, and where the last ends."""
    return np.concatenate(([0], np.cumsum(np.bincount(groups, minlength=count))))


def distinct(values: Array) -> Array:
    """The distinct values in order. On millions of integers, sorting is many times faster than `np.unique`."""
    values = np.sort(values)
    if not len(values):
        return values
    is_first = np.concatenate(([True], values[1:] != values[:-1]))
    return values[is_first]


def rank_in_group(groups: Array) -> Array:
    """For each item, how many earlier items are in the same group."""
    order = np.argsort(groups, kind="stable")
    group_starts = offsets(groups, 0)
    ranks = np.empty(len(groups), np.int64)
    ranks[order] = np.arange(len(groups)) - group_starts[groups[order]]
    return ranks
