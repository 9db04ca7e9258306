"""Capacities as an augmented Lagrangian: sizes float while the search is hot, and are squeezed to fit at its end."""

from typing import NamedTuple

import numpy as np

from hamlets.base.arrays import Array
from hamlets.base.kernels import inner_kernel

_SQUEEZE_FROM = 0.9
_FINAL_STIFFNESS = 2.0
_RENT_RATE = 0.02


class Balance(NamedTuple):
    excess: Array  # each hamlet's load minus its capacity
    rent: Array  # each hamlet's multiplier


class Occupancy(NamedTuple):
    """Capacities that hold at many instants. The balance then has an entry for each hamlet at each instant."""

    spans: Array  # for each node, its first instant and the one after its last
    capacities: Array  # hamlets x instants

    def balance(self, homes: Array) -> Balance:
        change = np.zeros((len(self.capacities), self.capacities.shape[1] + 1), np.int64)
        np.add.at(change, (homes[:, None], self.spans), [1, -1])
        return Balance((change.cumsum(axis=1)[:, :-1] - self.capacities).ravel(), np.zeros(self.capacities.size))


def balance_of(homes: Array, sizes: Array, capacities: Array) -> Balance:
    loads = np.bincount(homes, sizes, len(capacities)).astype(np.int64)
    return Balance(loads - capacities, np.zeros(len(capacities)))


def stiffness_at(progress: float, soft: float) -> float:
    squeeze = max(0.0, (progress - _SQUEEZE_FROM) / (1 - _SQUEEZE_FROM))
    return float(soft * max(1.0, _FINAL_STIFFNESS / soft) ** squeeze)


@inner_kernel
def charge(balance: Balance, stiffness: float, hamlet: int, size: int) -> float:
    """What adding this size to a hamlet adds to the penalty. A negative size gives a refund."""
    return float(size * max(0.0, balance.rent[hamlet] + stiffness * (balance.excess[hamlet] + 0.5 * size)))


@inner_kernel
def adjust_rents(balance: Balance, stiffness: float) -> None:
    for h in range(len(balance.rent)):
        balance.rent[h] = max(0.0, balance.rent[h] + _RENT_RATE * stiffness * balance.excess[h])


@inner_kernel
def shift(balance: Balance, source: int, target: int, size: int) -> None:
    balance.excess[source] -= size
    balance.excess[target] += size


@inner_kernel
def keep_if_fits(balance: Balance, homes: Array, best: Array) -> bool:
    for excess in balance.excess:
        if excess > 0:
            return False
    for v in range(len(homes)):
        best[v] = homes[v]
    return True
