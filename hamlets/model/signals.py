"""Signal shifting: which outcomes a basis really needs.

Shifted domains grow as the square of a program, so they are never stored. They are expanded here as the bits of
Python integers, and only their transitive reduction is kept.
"""

from __future__ import annotations

from collections.abc import Iterable
from functools import reduce
from operator import xor
from typing import TYPE_CHECKING

from hamlets.base.limits import MAX_SHIFTED_MEASUREMENTS, check_limit
from hamlets.model.angles import quarter_turns

if TYPE_CHECKING:
    from hamlets.model.program import Program


def reduced_dependencies(program: Program) -> list[tuple[int, int]]:
    order = list(program.measurements)
    check_limit(len(order), MAX_SHIFTED_MEASUREMENTS, "measurements to shift signals through")
    last_use = {u: v for v, m in program.measurements.items() for u in (*m.adapt, *m.flip)}
    signal: dict[int, int] = {}  # bit i stands for the outcome of order[i]
    ancestors: list[int] = []
    edges = []

    def parity(domain: Iterable[int]) -> int:
        return reduce(xor, (signal[u] for u in domain), 0)

    for i, (v, measurement) in enumerate(program.measurements.items()):
        needed, turns = parity(measurement.adapt), quarter_turns(measurement.angle)
        # Negating a Pauli measurement's angle leaves its basis alone, and at most flips its outcome.
        signal[v] = 1 << i ^ parity(measurement.flip) ^ (needed if turns in (1, 3) else 0)
        needed, above = needed if turns is None else 0, 0
        while needed:
            j = needed.bit_length() - 1
            edges.append((order[j], v))
            above |= ancestors[j] | 1 << j
            needed ^= needed & above
        ancestors.append(above)
        for u in {v, *measurement.adapt, *measurement.flip}:
            if last_use.get(u, v) == v:
                del signal[u]
    return edges
