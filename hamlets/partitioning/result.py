"""A graph split over hamlets."""

from collections.abc import Hashable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from hamlets.base.arrays import Array, frozen
from hamlets.base.errors import counted
from hamlets.dynamic.timeline import Timeline
from hamlets.dynamic.wires.itinerary import Itinerary
from hamlets.model.costs import Costs
from hamlets.model.graph import Graph, describe
from hamlets.model.network import Network
from hamlets.transfers.blocks import pair_blocks
from hamlets.transfers.counting import count_costs
from hamlets.transfers.matching import cover


@dataclass(frozen=True, eq=False, repr=False)
class Partition:
    """Which vertex goes to which hamlet. Make one with `hamlets.partition`.

    Attributes:
        graph: what was split.
        network: the hamlets.
        homes: each vertex's hamlet, in the graph's order.
        method: the partitioner's name, or `given`.
        vcg_bound: from the method `exact`, a VCG cost that no partition can beat.
        timeline: in a dynamic plan, when each vertex is made and measured.
        itinerary: where a circuit's wires go, if they advance in place. A vertex's hamlet is then where it ends.
        resident: whether all of a program's inputs are there from the start.
        effort: how hard a protocol that searches for its operations will search.
        seed: fixes that search's random choices.
    """

    graph: Graph
    network: Network
    homes: Array
    method: str
    vcg_bound: int | None = None
    timeline: Timeline | None = None
    itinerary: Itinerary | None = None
    resident: bool = False
    effort: str = "default"
    seed: int = 0

    def __post_init__(self) -> None:
        object.__setattr__(self, "homes", frozen(self.homes, np.int32))

    def __repr__(self) -> str:
        return f"<Partition by {self.method}: {describe(self.graph)} over {counted(len(self.network), 'hamlet')}>"

    @cached_property
    def assignment(self) -> dict[Hashable, int]:
        """Each label's hamlet."""
        return dict(zip(self.graph.labels, self.homes.tolist(), strict=True))

    @property
    def dynamic(self) -> str | None:
        """`rigid` or `eager` if vertices are made while others are measured. `costs` still counts a static plan."""
        return self.timeline.kind if self.timeline else None

    @property
    def sizes(self) -> tuple[int, ...]:
        """How many vertices each hamlet has."""
        return tuple(np.bincount(self.homes, minlength=len(self.network)).tolist())

    @cached_property
    def costs(self) -> Costs:
        """The Bell pairs that each protocol needs."""
        return count_costs(self.graph, self.homes, len(self.network))

    def covers(self) -> dict[tuple[int, int], list[Hashable]]:
        """For each two hamlets a < b that share an edge, a least set of vertices that touches all those edges."""
        blocks = pair_blocks(self.graph, self.homes, len(self.network))
        block = np.empty(len(blocks.vertex), np.int64)
        block[blocks.row] = block[blocks.column] = blocks.block[blocks.row]
        covers: dict[tuple[int, int], list[Hashable]] = {}
        for node in np.flatnonzero(cover(blocks)):
            pair = divmod(int(block[node]), len(self.network))
            covers.setdefault(pair, []).append(self.graph.labels[blocks.vertex[node]])
        return dict(sorted(covers.items()))
