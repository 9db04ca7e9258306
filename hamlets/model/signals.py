"""Signal shifting: which outcomes a basis really needs.

A measurement's signal is its own outcome plus the signals that flip it, so each signal expands to a parity of
outcomes, and some outcomes cancel. These parities grow as the square of a program, so they are never stored. They
are expanded here as the bits of Python integers, and only the transitive reduction of the dependencies is kept.
"""

from collections.abc import Iterable, Mapping
from functools import reduce
from operator import xor

from hamlets.base.limits import MAX_SHIFTED_MEASUREMENTS, check_limit
from hamlets.model.angles import quarter_turns
from hamlets.model.measurements import Measurement


def reduced_dependencies(measurements: Mapping[int, Measurement]) -> list[tuple[int, int]]:
    """Pairs (u, v) where v's basis needs u's outcome, without those that follow from others."""
    order = list(measurements)
    check_limit(len(order), MAX_SHIFTED_MEASUREMENTS, "measurements to shift signals through")
    last_reader = {u: v for v, m in measurements.items() for u in (*m.adapt, *m.flip)}
    signal: dict[int, int] = {}  # bit i stands for the outcome of order[i]
    ancestors: list[int] = []  # for each measurement, all that it waits for, directly or not
    dependencies = []

    def parity(domain: Iterable[int]) -> int:
        return reduce(xor, (signal[u] for u in domain), 0)

    for i, (v, measurement) in enumerate(measurements.items()):
        needed = parity(measurement.adapt)
        signal[v] = (1 << i) ^ parity(measurement.flip)
        turns = quarter_turns(measurement.angle)
        if turns is not None:
            # Negating a Pauli measurement's angle leaves its basis alone, and at most flips its outcome.
            if turns % 2:
                signal[v] ^= needed
            needed = 0
        implied = 0
        while needed:
            latest = needed.bit_length() - 1
            dependencies.append((order[latest], v))
            implied |= ancestors[latest] | (1 << latest)
            needed ^= needed & implied
        ancestors.append(implied)
        for u in {v, *measurement.adapt, *measurement.flip}:
            if last_reader.get(u, v) == v:
                del signal[u]
    return dependencies
