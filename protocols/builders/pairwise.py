"""Protocols that spend one end-to-end pair on each biclique between two hamlets.

Each hamlet first makes its own vertices and edges. For a biclique, two mayors share a pair, each is joined to its side
by CZs, and both are measured, which leaves the two sides joined. `vcg` measures in Y, as Quantum Hamlets does (section
IV A); `edges` and `cut-rank` measure in X, which also serves when both sides have several vertices.
"""

from itertools import pairwise

from hamlets.partitioning.result import Partition
from hamlets.transfers.bicliques import Biclique
from hamlets.transfers.blocks import pair_blocks
from hamlets.transfers.counting import DECOMPOSITIONS
from protocols.builders.interleaving import interleave
from protocols.builders.writer import Writer
from protocols.operations import Op, Protocol


def build_pairwise(split: Partition, name: str) -> Protocol:
    """`edges`, `vcg` or `cut-rank`. Unlinked hamlets get their pair by swapping along the cheapest route."""
    writer = Writer(split)
    writer.make_all()
    bicliques = DECOMPOSITIONS[name](pair_blocks(split.graph, split.homes, len(split.network))).sides()
    write_bicliques(writer, bicliques, by_grafting=name == "vcg")
    return writer.finish(name)


def write_bicliques(writer: Writer, bicliques: list[Biclique], *, by_grafting: bool = False) -> None:
    routes = [tuple(pairwise(writer.path_between(left[0], right[0]))) for left, right in bicliques]
    for term in interleave(routes, writer.routes.mayors):
        left, right = bicliques[term]
        if by_grafting:
            _graft(writer, centre=left, leaves=right)
        else:
            writer.biclique(left, right)


def _graft(writer: Writer, centre: list[int], leaves: list[int]) -> None:
    """Vertex cover grafting (Quantum Hamlets, Fig. 2), with the corrections that the paper leaves out.

    Each Y measurement leaves S, and Z by its outcome, on the neighbours of the measured qubit.
    """
    near, far = writer.attach_pair(centre, leaves)
    far_outcome = writer.measure(far, Op.MY)
    writer.apply(Op.S_DAG, [near])  # its Z is left on, and flips the next outcome
    near_outcome = writer.measure(near, Op.MY)
    writer.apply(Op.S_DAG, centre)
    writer.apply(Op.IF_Z, centre, far_outcome)
    writer.apply(Op.Z, leaves)  # they were neighbours twice
    writer.apply(Op.IF_Z, centre + leaves, near_outcome)
