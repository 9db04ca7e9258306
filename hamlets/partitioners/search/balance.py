"""Capacities as an augmented Lagrangian: loads float while the search is hot, and are squeezed to fit at its end.

With hard capacities, no vertex could move between full hamlets. Instead, one more vertex in a hamlet costs
max(0, multiplier + stiffness * excess), where the excess is the hamlet's load minus its capacity. After each sweep the
multiplier rises if the hamlet is overfull and falls if it has room. Near the end of a run the stiffness grows, until
overfilling a hamlet no longer pays.
"""

from typing import NamedTuple

import numpy as np

from hamlets.base.arrays import Array
from hamlets.base.kernels import inner_kernel

# All three were set by trial.
_SQUEEZE_FROM = 0.9  # of a run's progress: earlier hinders the search, later leaves the loads less time to settle
_FINAL_STIFFNESS = 2.0  # at which the first vertex too many costs a Bell pair
_MULTIPLIER_RATE = 0.02  # a higher rate corrects a load sooner, and overshoots more


class Balance(NamedTuple):
    """An entry for each hamlet. With an `Occupancy`, entry `hamlet * instants + instant` for each at each instant."""

    excess: Array  # the load minus the capacity
    multiplier: Array


class Occupancy(NamedTuple):
    """Capacities that hold at many instants, for nodes that live through only some of them."""

    spans: Array  # for each node, its first instant and the one after its last
    capacities: Array  # hamlets x instants

    def balance(self, homes: Array) -> Balance:
        k, instants = self.capacities.shape
        first, end = self.spans.T
        change = np.zeros((k, instants + 1), np.int64)
        np.add.at(change, (homes, first), 1)
        np.add.at(change, (homes, end), -1)
        loads = change.cumsum(axis=1)[:, :instants]
        return Balance(excess=(loads - self.capacities).ravel(), multiplier=np.zeros(k * instants))


def balance_of(homes: Array, sizes: Array, capacities: Array) -> Balance:
    loads = np.bincount(homes, weights=sizes, minlength=len(capacities)).astype(np.int64)
    return Balance(excess=loads - capacities, multiplier=np.zeros(len(capacities)))


def stiffness_at(progress: float, initial: float) -> float:
    """The initial stiffness for most of a run, and then a geometric rise to the final one."""
    squeeze = max(0.0, (progress - _SQUEEZE_FROM) / (1 - _SQUEEZE_FROM))
    return float(initial * max(1.0, _FINAL_STIFFNESS / initial) ** squeeze)


@inner_kernel
def penalty_change(balance: Balance, stiffness: float, hamlet: int, size: int) -> float:
    """What adding so many vertices to a hamlet adds to the penalty. A negative size takes them away."""
    excess_midway = balance.excess[hamlet] + 0.5 * size
    return float(size * max(0.0, balance.multiplier[hamlet] + stiffness * excess_midway))


@inner_kernel
def update_multipliers(balance: Balance, stiffness: float) -> None:
    for hamlet in range(len(balance.multiplier)):
        change = _MULTIPLIER_RATE * stiffness * balance.excess[hamlet]
        balance.multiplier[hamlet] = max(0.0, balance.multiplier[hamlet] + change)


@inner_kernel
def move_load(balance: Balance, source: int, target: int, size: int) -> None:
    balance.excess[source] -= size
    balance.excess[target] += size


@inner_kernel
def keep_if_fits(balance: Balance, homes: Array, best: Array) -> bool:
    """Copy `homes` into `best` unless a hamlet is overfull. Return whether it was copied."""
    for excess in balance.excess:
        if excess > 0:
            return False
    for v in range(len(homes)):
        best[v] = homes[v]
    return True
