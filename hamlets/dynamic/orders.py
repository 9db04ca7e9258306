"""Orders of measurement that keep few vertices alive at once.

Quantum Hamlets (section VII C) notes that even approximating the least number is NP-hard, and gives no method. These
are two greedy ones. Both take `needs`: for each vertex to measure, those that must be measured before it.
"""

import heapq

import numpy as np

from hamlets.model.graph import Graph


def on_demand(needs: dict[int, list[int]]) -> list[int]:
    """Measure each vertex just before the first that needs it, by a depth-first search from those that none needs.

    That keeps the phase gadgets on one vertex together in time.
    """
    needed = {u for earlier in needs.values() for u in earlier}
    stack = [v for v in reversed(needs) if v not in needed]
    order: dict[int, None] = {}  # a set that keeps its order
    while stack:
        v = stack[-1]
        if v in order:
            stack.pop()
        elif missing := [u for u in needs[v] if u not in order]:
            stack += reversed(missing)
        else:
            order[stack.pop()] = None
    return list(order)


def fewest_new(graph: Graph, needs: dict[int, list[int]], preferred: list[int]) -> list[int]:
    """Always measure the ready vertex that calls for the fewest new ones. Ties go by the `preferred` order."""
    preference = {v: i for i, v in enumerate(preferred)}
    needed_by: dict[int, list[int]] = {v: [] for v in needs}
    for v, earlier in needs.items():
        for u in earlier:
            needed_by[u].append(v)
    unmet = {v: len(earlier) for v, earlier in needs.items()}  # a vertex leaves this when it is measured
    unborn_near = (np.diff(graph.indptr) + 1).tolist()  # how many of a vertex and its neighbours are not yet made
    born: set[int] = set()

    order = []
    queue = sorted((unborn_near[v], preference[v], v) for v in needs if unmet[v] == 0)
    while queue:
        _, _, v = heapq.heappop(queue)
        if v not in unmet:  # it was queued again with a lower count, and is measured
            continue
        del unmet[v]
        order.append(v)
        changed = list(needed_by[v])
        for u in needed_by[v]:
            unmet[u] -= 1
        for u in {v, *graph.neighbours(v)} - born:
            born.add(u)
            for w in (u, *graph.neighbours(u)):
                unborn_near[w] -= 1
                changed.append(w)
        for w in changed:
            if unmet.get(w) == 0:
                heapq.heappush(queue, (unborn_near[w], preference[w], w))
    return order
