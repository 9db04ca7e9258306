"""Protocols that spend one end-to-end pair on each biclique between two hamlets."""

from itertools import pairwise as hops

from hamlets.partitioning.result import Partition
from hamlets.transfers.blocks import pair_blocks
from hamlets.transfers.counting import DECOMPOSITIONS
from protocols.builders.rounds import interleave
from protocols.builders.writer import Writer
from protocols.operations import Op, Protocol


def pairwise(split: Partition, name: str) -> Protocol:
    """`edges`, `vcg` or `cut-rank`. Unlinked hamlets get their pair by swapping along the cheapest route."""
    writer = Writer(split)
    writer.make_all()
    terms = DECOMPOSITIONS[name](pair_blocks(split.graph, split.homes, len(split.network))).sides()
    routes = [tuple(hops(writer.routes.path(writer.homes[left[0]], writer.homes[right[0]]))) for left, right in terms]
    for t in interleave(routes, split.network.mayors):
        if name == "vcg":
            _graft(writer, *terms[t])
        else:
            writer.biclique(*terms[t])
    return writer.finish(name)


def _graft(writer: Writer, centre: list[int], leaves: list[int]) -> None:
    """Vertex cover grafting (Quantum Hamlets, Fig. 2), with the corrections that the paper leaves out.

    Each Y measurement leaves S, and Z by its outcome, on the neighbours of the measured qubit.
    """
    near, far = writer.attach(centre, leaves)
    first = writer.measure(far, Op.MY)
    writer.each(Op.S_DAG, [near])  # its Z is left on, and flips the next outcome
    second = writer.measure(near, Op.MY)
    writer.each(Op.S_DAG, centre)
    writer.each(Op.IF_Z, centre, first)
    writer.each(Op.Z, leaves)  # they were neighbours twice
    writer.each(Op.IF_Z, centre + leaves, second)
