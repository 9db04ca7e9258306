"""What a partition costs in Bell pairs, under the protocols that treat each two hamlets apart from the others."""

from collections.abc import Callable

import numpy as np

from hamlets.base.arrays import Array
from hamlets.model.costs import Costs, PairCosts
from hamlets.model.graph import Graph
from hamlets.transfers.bicliques import Bicliques, single_edges
from hamlets.transfers.blocks import Blocks, hamlet_blocks, pair_blocks
from hamlets.transfers.matching import match, stars
from hamlets.transfers.rank import pivot_rows, rank_one_terms

# For each protocol, the block of every Bell pair that it spends.
PAIRS_SPENT: dict[str, Callable[[Blocks], Array]] = {
    "edges": lambda blocks: blocks.block[blocks.row],
    "vcg": lambda blocks: blocks.block[match(blocks) >= 0],
    "cut-rank": lambda blocks: blocks.block[pivot_rows(blocks)],
}
# For each protocol, the bicliques that it spends them on.
DECOMPOSITIONS: dict[str, Callable[[Blocks], Bicliques]] = {
    "edges": single_edges,
    "vcg": stars,
    "cut-rank": rank_one_terms,
}


def pairwise_form(protocol: str) -> str:
    """The protocol itself, or for `relay` the one that it improves on."""
    return "cut-rank" if protocol == "relay" else protocol


def count_costs(graph: Graph, homes: Array, k: int) -> Costs:
    """Each pairwise protocol's Bell pairs, and the bound below which no protocol can go."""
    pairs = _pair_costs(pair_blocks(graph, homes, k), k)
    ranks = np.bincount(PAIRS_SPENT["cut-rank"](hamlet_blocks(graph, homes)), minlength=k).tolist()
    # A Bell pair raises the entanglement of two hamlets with the rest, each by at most one.
    lower_bound = max(max(ranks), (sum(ranks) + 1) // 2)
    return Costs(
        cut_edges=sum(pair.cut_edges for pair in pairs.values()),
        vcg=sum(pair.vcg for pair in pairs.values()),
        cut_rank=sum(pair.cut_rank for pair in pairs.values()),
        lower_bound=lower_bound,
        pairs=pairs,
        hamlet_ranks=tuple(ranks),
    )


def _pair_costs(blocks: Blocks, k: int) -> dict[tuple[int, int], PairCosts]:
    # A block with an edge has a matching and a rank, so the three counts are of the same blocks.
    numbers, edges = np.unique(PAIRS_SPENT["edges"](blocks), return_counts=True)
    _, matchings = np.unique(PAIRS_SPENT["vcg"](blocks), return_counts=True)
    _, ranks = np.unique(PAIRS_SPENT["cut-rank"](blocks), return_counts=True)
    table = np.column_stack((edges, matchings, ranks))
    return {divmod(block, k): PairCosts(*row) for block, row in zip(numbers.tolist(), table.tolist(), strict=True)}
