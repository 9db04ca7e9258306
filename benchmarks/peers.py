"""Mt-KaHyPar as a peer: the quality preset and the km1 objective, with one net for each closed neighbourhood."""

from functools import cache

import mtkahypar
import numpy as np

import hamlets
from hamlets.partitioners.repair import repair
from hamlets.partitioners.task import Task


@cache
def _library() -> mtkahypar.Initializer:
    return mtkahypar.initialize(2, False)


def mt_kahypar(graph: hamlets.Graph, k: int) -> hamlets.Partition:
    n = len(graph)
    context = _library().context_from_preset(mtkahypar.PresetType.QUALITY)
    context.set_partitioning_parameters(k, 0.0, mtkahypar.Objective.KM1)
    context.logging = False
    mtkahypar.set_seed(0)
    nets = [[v, *near.tolist()] for v, near in enumerate(np.split(graph.indices, graph.indptr[1:-1]))]
    blocks = _library().create_hypergraph(context, n, n, nets).partition(context).get_partition()
    task = Task(graph, np.full(k, -(-n // k)), np.full(n, -1, np.int32))
    return hamlets.partition(graph, k, assignment=repair(task, np.array(blocks)))
