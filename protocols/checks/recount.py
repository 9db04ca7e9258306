"""Count a partition's costs again with other code: networkx for matchings and galois for ranks."""

from collections import defaultdict
from collections.abc import Mapping
from typing import TypeAlias

import numpy as np

from hamlets.base.arrays import Array
from hamlets.base.errors import VerificationError
from hamlets.model.graph import Graph

_Edges: TypeAlias = list[tuple[int, int]]


def check_costs(graph: Graph, homes: Array, claimed: Mapping[str, int]) -> None:
    between: dict[tuple[int, int], _Edges] = defaultdict(list)
    around: dict[int, _Edges] = defaultdict(list)
    ends = homes[graph.edges]
    cut = ends[:, 0] != ends[:, 1]
    for (u, v), (a, b) in zip(graph.edges[cut].tolist(), ends[cut].tolist(), strict=True):
        between[min(a, b), max(a, b)].append((u, v) if a < b else (v, u))
        around[a].append((u, v))
        around[b].append((v, u))
    ranks = [_rank(edges) for edges in around.values()]
    found = {
        "cut_edges": int(cut.sum()),
        "vcg": sum(map(_matching, between.values())),
        "cut_rank": sum(map(_rank, between.values())),
        "lower_bound": max([*ranks, -(-sum(ranks) // 2)]),
    }
    for name, count in found.items():
        if claimed[name] != count:
            raise VerificationError(f"{name} is {count}, not {claimed[name]}")


def _matching(edges: _Edges) -> int:
    import networkx as nx
    from networkx.algorithms.flow import dinitz

    # A flow, since networkx's own matching recurses once for each step of a path.
    network = nx.DiGraph()
    network.add_edges_from([*edges, *(("in", u) for u, _ in edges), *((v, "out") for _, v in edges)], capacity=1)
    return int(nx.maximum_flow_value(network, "in", "out", flow_func=dinitz))


def _rank(edges: _Edges) -> int:
    import galois
    import networkx as nx

    block, rank = nx.Graph(edges), 0
    leaves = [v for v, degree in block.degree if degree == 1]
    while leaves:  # a row with a single one is independent of all others once that column is struck out
        if (leaf := leaves.pop()) in block and block.degree[leaf] == 1:
            (stem,) = block[leaf]
            leaves += block[stem]
            block.remove_nodes_from((leaf, stem))
            rank += 1
    row_labels = {u for u, _ in edges}
    for part in nx.connected_components(block):
        if len(part) > 1:
            rows = [v for v in part if v in row_labels]
            matrix = nx.bipartite.biadjacency_matrix(block.subgraph(part), rows, dtype=np.uint8).toarray()
            rank += int(np.linalg.matrix_rank(galois.GF2(np.unique(matrix, axis=0))))
    return rank
