"""Rewrite a sum of bicliques with fewer vertices in its sides, since each of those is an edge to route.

Modulo 2, the bicliques (A, B) and (C, D) between two QPUs add up to the same edges as (A + C, B) and (C, B + D). That
exchange is made wherever it leaves fewer vertices, until it does so nowhere. The number of bicliques stays the same.
"""

from collections import defaultdict

from hamlets.base.gf2 import set_bits
from hamlets.transfers.bicliques import Biclique

# Every two bicliques between the same QPUs are compared in each pass. This many take under 0.1 s a pass.
_MOST_BICLIQUES = 500


def thinned(bicliques: list[Biclique], home: list[int]) -> list[Biclique]:
    """The same edges from as many bicliques, each with its sides sorted."""
    between = defaultdict(list)
    for left, right in bicliques:
        between[home[left[0]], home[right[0]]].append(Biclique(sorted(left), sorted(right)))
    result = []
    for group in between.values():
        result += _thinned_group(group) if len(group) <= _MOST_BICLIQUES else group
    return result


def _thinned_group(bicliques: list[Biclique]) -> list[Biclique]:
    vertices = sorted({v for left, right in bicliques for v in left + right})
    bit = {v: 1 << i for i, v in enumerate(vertices)}
    lefts = [sum(bit[v] for v in left) for left, _ in bicliques]
    rights = [sum(bit[v] for v in right) for _, right in bicliques]
    while _exchange_all(lefts, rights):
        pass
    return [
        Biclique(sorted(vertices[i] for i in set_bits(left)), sorted(vertices[i] for i in set_bits(right)))
        for left, right in zip(lefts, rights, strict=True)
    ]


def _exchange_all(lefts: list[int], rights: list[int]) -> bool:
    """One pass over sides that are sets of bits. Return whether any changed."""
    changed = False
    for i in range(len(lefts)):
        for j in range(len(lefts)):
            if i == j or not (lefts[i] & lefts[j] or rights[i] & rights[j]):
                continue
            left = lefts[i] ^ lefts[j]
            right = rights[i] ^ rights[j]
            if left.bit_count() + right.bit_count() < lefts[i].bit_count() + rights[j].bit_count():
                lefts[i] = left
                rights[j] = right
                changed = True
    return changed
