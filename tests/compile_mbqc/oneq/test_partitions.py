import random

import networkx as nx

import hamlets
from compile_mbqc.mapping.fusion_graph import fusion_graph
from compile_mbqc.mapping.job import job_for, qubits_for
from compile_mbqc.mapping.pieces import pieces_of
from compile_mbqc.oneq.partitions import planar_partitions


def test_the_papers_fusion_graph_of_a_planar_graph_is_planar():
    for seed in range(5):
        order = random.Random(seed).sample(range(12), 12)
        graph = hamlets.load([(order[u], order[v]) for u, v in nx.icosahedral_graph().edges])
        (piece,) = pieces_of(qubits_for(job_for(graph)), 1)
        partition, rotation = planar_partitions(piece, [0] * 12, most=99)
        fusions = fusion_graph(piece, 2, rotation)
        assert len(set(partition.values())) == 1
        assert len(fusions.qubit) == 12 * 4
        assert nx.is_planar(nx.Graph(fusions.edges))
    out_of_order = [rotation[0][i] for i in (0, 2, 4, 1, 3)]
    twisted = fusion_graph(piece, 2, rotation | {0: out_of_order})
    assert not nx.is_planar(nx.Graph(twisted.edges))
