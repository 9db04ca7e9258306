"""What a partition costs in Bell pairs."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from hamlets.base.arrays import Array
from hamlets.model.costs import Costs, PairCosts
from hamlets.model.graph import Graph
from hamlets.transfers.blocks import Blocks, hamlet_blocks, pair_blocks, single_edges
from hamlets.transfers.matching import match, stars
from hamlets.transfers.rank import pivot_rows, rank_one_terms

# For each protocol, the block of every Bell pair that it spends.
OBJECTIVES: dict[str, Callable[[Blocks], Array]] = {
    "edges": lambda blocks: blocks.block[blocks.row],
    "vcg": lambda blocks: blocks.block[match(blocks) >= 0],
    "cut-rank": lambda blocks: blocks.block[pivot_rows(blocks)],
}
# And the bicliques that it spends them on.
DECOMPOSITIONS = {"edges": single_edges, "vcg": stars, "cut-rank": rank_one_terms}


def pairwise_form(protocol: str) -> str:
    """The protocol itself, or for `relay` the one that it improves on."""
    return "cut-rank" if protocol == "relay" else protocol


def count_costs(graph: Graph, homes: Array, k: int) -> Costs:
    blocks = pair_blocks(graph, homes, k)
    # A block with an edge has a matching and a rank, so the three list the same blocks.
    counts = [np.unique(spend(blocks), return_counts=True) for spend in OBJECTIVES.values()]
    table = np.column_stack([count for _, count in counts])
    pairs = {
        divmod(block, k): PairCosts(*row) for block, row in zip(counts[0][0].tolist(), table.tolist(), strict=True)
    }
    ranks = np.bincount(OBJECTIVES["cut-rank"](hamlet_blocks(graph, homes)), minlength=k).tolist()
    cut_edges, vcg, cut_rank = table.sum(axis=0).tolist()
    # A Bell pair raises the entanglement of two hamlets with the rest, each by at most one.
    return Costs(cut_edges, vcg, cut_rank, max(*ranks, (sum(ranks) + 1) // 2), pairs, tuple(ranks))
