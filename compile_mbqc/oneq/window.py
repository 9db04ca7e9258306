"""The layers that the sweep mapper may still build in, and what a state costs at each of their sites.

The depth of a layout is that of its fullest site. So a state costs more the higher it is and the more crowded its site
and those around it are, and far more in the empty layer on top, where it adds to the depth.
"""

from typing import NamedTuple

import numpy as np

from compile_mbqc.hardware.machine import Grid
from hamlets.base.arrays import Array
from hamlets.base.kernels import kernel

# What a site of a layer can still take.
TAKEN = 0  # nothing
EMPTY = 1  # a state
SECOND_LANE = 2  # a second route through the state that is there

_STATE_COST = 8  # of any state. It sets the scale of the weights, which are whole numbers
_NEW_LAYER_COST = 600  # added in the top layer. Set by trial: the higher, the longer the detours that save a layer


class Weighting(NamedTuple):
    """How a mapping spreads over the sites."""

    height: int  # what each layer of height adds to a state's cost
    crowding: int  # what each state on its site adds
    crowding_around: int  # and each on the eight sites around
    escape_margin: int  # a qubit with few ports leaves sites that hold this many more states than the mean
    from_corner: bool  # whether to start in a corner, rather than in the centre


class Window:
    """The newest layers, as rows from layer `bottom` to layer `top`. A node is numbered row * sites + site.

    Attributes:
        room: `TAKEN`, `EMPTY` or `SECOND_LANE`, as rows x sites.
        cost: of a new cell there, with 0 where there is no room.
        crowd: the states on each site, within the window.
    """

    def __init__(self, grid: Grid, layers: int, weighting: Weighting) -> None:
        self.weighting = weighting
        # Layers 0 and 1 are open at first. Rows below them stand for layers that do not exist.
        self.top = 1
        self.top_row = layers - 1
        self.room = np.full((layers, len(grid)), TAKEN, np.int64)
        self.room[-2:] = EMPTY
        self.cost = np.zeros_like(self.room)
        self._row_cost = _STATE_COST + weighting.height * np.arange(layers)
        self._row_cost[self.top_row] += _NEW_LAYER_COST
        self._sites = np.arange(len(grid))
        self._blocks = _blocks(grid)
        self._recount()

    @property
    def bottom(self) -> int:
        return self.top - self.top_row

    def cost_of_whole_states(self) -> Array:
        """As `cost`, but with second lanes blocked: they have no leaf to spare for a branch."""
        return np.where(self.room == EMPTY, self.cost, 0)

    def take(self, row: int, site: int) -> None:
        self.room[row, site] = TAKEN
        self.crowd[site] += 1
        self._update_costs(self._blocks[site])

    def offer_second_lane(self, row: int, site: int) -> None:
        self.room[row, site] = SECOND_LANE
        self.cost[row, site] = _STATE_COST

    def slide(self) -> None:
        """Close the bottom layer, and open an empty one on top."""
        self.top += 1
        self.room = np.vstack((self.room[1:], np.full_like(self._sites, EMPTY)))
        self._recount()

    def _recount(self) -> None:
        first_real_row = max(0, -self.bottom)
        self.crowd = (self.room[first_real_row:] != EMPTY).sum(axis=0)
        self._update_costs(self._sites)

    def _update_costs(self, sites: Array) -> None:
        on_site = self.weighting.crowding
        around = self.weighting.crowding_around
        _set_costs(self.cost, self.room, self._row_cost, self.crowd, self._blocks, sites, on_site, around)


def _blocks(grid: Grid) -> Array:
    """The 3 x 3 sites around each. At the edge, a site stands in for the missing one beyond it."""
    padded = np.pad(np.arange(len(grid)).reshape(grid.height, grid.width), 1, mode="edge")
    return np.lib.stride_tricks.sliding_window_view(padded, (3, 3)).reshape(-1, 9).copy()


@kernel
def _set_costs(
    cost: Array, room: Array, row_cost: Array, crowd: Array, blocks: Array, sites: Array, on_site: int, around: int
) -> None:
    for site in sites:
        crowd_cost = (on_site - around) * crowd[site]  # the site is in its own block too
        for near in blocks[site]:
            crowd_cost += around * crowd[near]
        for row in range(len(room)):
            if room[row, site] == EMPTY:
                cost[row, site] = row_cost[row] + crowd_cost
            elif room[row, site] == SECOND_LANE:
                cost[row, site] = _STATE_COST
            else:
                cost[row, site] = 0
