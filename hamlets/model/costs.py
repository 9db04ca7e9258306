"""What a partition costs in Bell pairs."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple


class PairCosts(NamedTuple):
    """The Bell pairs between two hamlets under each protocol."""

    cut_edges: int
    vcg: int
    cut_rank: int


@dataclass(frozen=True)
class Costs:
    """The Bell pairs of a partition, each summed over pairs of hamlets.

    Attributes:
        cut_edges: one for each edge between hamlets.
        vcg: one for each vertex of a minimum cover of those edges, which is the size of a maximum matching.
        cut_rank: the rank of those edges' matrix over GF(2).
        lower_bound: no protocol needs fewer for this partition.
        pairs: the first three for each two hamlets a < b that share an edge.
        hamlet_ranks: each hamlet's cut rank against all the others, from which the bound follows.
    """

    cut_edges: int
    vcg: int
    cut_rank: int
    lower_bound: int
    pairs: Mapping[tuple[int, int], PairCosts] = field(repr=False, hash=False)
    hamlet_ranks: tuple[int, ...] = field(repr=False)
