"""Check a fusion layout by replaying it on graphs."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import Any

from compile_mbqc.checks.common import check_edges, check_remote, check_stays, check_wait, need, steps

Photon = tuple[int, int]


def check_layout(layout: Any) -> None:
    states, remote = layout.states.tolist(), layout.remote.tolist()
    used = [*layout.vertices.tolist(), *(end for pair in _fused(layout) for end in pair)]
    for s, p in used:
        need(0 <= s < len(states) and 0 <= p < layout.resource_state.photons, "there is no photon {}", (s, p))
    need(len(layout.vertices) == len(layout.graph), "not every vertex has exactly one photon")
    need(len(set(map(tuple, used))) == len(used), "a photon is used twice")
    until = [state[1] for state in states]
    for s, last in layout.held.tolist():
        need(0 <= s < len(states) and last >= states[s][1], "state {} cannot be held until layer {}", s, last)
        until[s] = last
    check_stays(zip(states, until, strict=True), layout.grid)
    for i, _, j, _ in layout.fusions.tolist():
        a, b = states[i], states[j]
        together = steps(a, b) == 1 and max(a[1], b[1]) <= min(until[i], until[j])
        need(i != j and a[0] == b[0] and (together or steps(a, b) == 0), "{} cannot fuse with {}", a, b)
        check_wait(abs(a[1] - b[1]), layout)
    check_remote(((states[i], states[j], t) for i, _, j, _, t in remote), zip(states, until, strict=True), layout)
    check_edges(replay(layout)[0], layout.graph)


def _fused(layout: Any) -> list[tuple[Photon, Photon]]:
    return [((i, p), (j, q)) for i, p, j, q, *_ in layout.fusions.tolist() + layout.remote.tolist()]


def replay(
    layout: Any, outcomes: Sequence[tuple[int, int]] | None = None, removed: Mapping[Photon, int] | None = None
) -> tuple[list[tuple[int, int]], set[int]]:
    """The edges that are left between vertices, and the vertices that these outcomes leave with a Z."""
    fused, vertex = _fused(layout), {(s, p): v for v, (s, p) in enumerate(layout.vertices.tolist())}
    kept = {*vertex, *(photon for pair in fused for photon in pair)}
    near: dict[Photon, set[Photon]] = defaultdict(set)
    flipped: set[Photon] = set()
    for s in range(len(layout.states)):
        for p, q in layout.resource_state.edges:
            for a, b in (((s, p), (s, q)), ((s, q), (s, p))):
                if a in kept and b in kept:
                    near[a].add(b)
                elif a in kept and removed is not None and removed[b]:
                    flipped ^= {a}
    # Measuring XZ and ZX multiplies the state by (-1)^((A + first)(B + second)), with A and B the neighbours' parities.
    for (a, b), (first, second) in zip(fused, outcomes or [(0, 0)] * len(fused), strict=True):
        need(b not in near[a], "photons {} and {} are neighbours when they are fused", a, b)
        left, right = near.pop(a), near.pop(b, set())
        flipped ^= left & right
        for side, gone, others, outcome in (
            (left, a, right, second ^ (b in flipped)),
            (right, b, left, first ^ (a in flipped)),
        ):
            for u in side:
                near[u] ^= others
                near[u].remove(gone)
            if outcome:
                flipped ^= side
    edges = [(vertex[u], vertex[w]) for u, others in near.items() for w in others if u < w]
    return edges, {vertex[u] for u in flipped if u in vertex}
