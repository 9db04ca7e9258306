"""The layers that the sweep mapper may still build in, and what a state costs at each of their sites."""

from typing import NamedTuple

import numpy as np

from compile_mbqc.hardware.machine import Grid
from hamlets.base.arrays import Array
from hamlets.base.kernels import kernel

_STATE, _NEW_LAYER = 8, 600  # a state's cost, and what the empty layer on top adds


class Style(NamedTuple):
    """How a mapping spreads. The depth is that of the fullest site, so crowds are dear."""

    rise: int  # what each layer of height adds to a state's cost
    crowding: int  # what each state on its site adds
    beside: int  # and each on the eight sites around
    excess: int  # a qubit with few ports leaves sites that hold this many more states than the mean
    from_corner: bool


class Window:
    """Rows are layers, from `bottom` to `top`. `free` is 1 where a state can go, and 2 where one has a second lane."""

    def __init__(self, grid: Grid, layers: int, style: Style) -> None:
        self.style, self.top, self.free = style, 1, np.zeros((layers, len(grid)), np.int64)
        self.free[-2:] = 1
        self.prices = _STATE + style.rise * np.arange(layers)
        self.prices[-1] += _NEW_LAYER
        padded = np.pad(np.arange(len(grid)).reshape(grid.height, grid.width), 1, mode="edge")
        self.blocks = np.lib.stride_tricks.sliding_window_view(padded, (3, 3)).reshape(-1, 9).copy()
        self.sites, self.cost = np.arange(len(grid)), np.zeros_like(self.free)
        self._recount()

    @property
    def bottom(self) -> int:
        return self.top + 1 - len(self.free)

    def take(self, row: int, site: int) -> None:
        self.free[row, site] = 0
        self.crowd[site] += 1
        self._reprice(self.blocks[site])

    def offer_second_lane(self, row: int, site: int) -> None:
        self.free[row, site], self.cost[row, site] = 2, _STATE

    def slide(self) -> None:
        self.top += 1
        self.free = np.vstack((self.free[1:], np.ones_like(self.free[:1])))
        self._recount()

    def _recount(self) -> None:
        self.crowd = (self.free[max(0, -self.bottom) :] != 1).sum(axis=0)
        self._reprice(self.sites)

    def _reprice(self, sites: Array) -> None:
        _price(
            self.cost, self.free, self.prices, self.crowd, self.blocks, sites, self.style.crowding, self.style.beside
        )


@kernel
def _price(
    cost: Array, free: Array, prices: Array, crowd: Array, blocks: Array, sites: Array, crowding: int, beside: int
) -> None:
    for site in sites:
        extra = (crowding - beside) * crowd[site]
        for near in blocks[site]:
            extra += beside * crowd[near]
        for row in range(len(free)):
            cost[row, site] = _STATE if free[row, site] == 2 else free[row, site] * (prices[row] + extra)
