"""Check the stated dependencies against the program's measurements.

Each signal is expanded to the set of outcomes whose parity it is, as the bits of an integer. That gives the outcomes
that each basis needs. The stated rows are right if they make every vertex wait for all of those, directly or through
other vertices, and for nothing else. So no transitive reduction is computed, and rows that follow from others are fine.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator

from compile_mbqc.checks.common import need
from compile_mbqc.results.records import Record
from hamlets.base.limits import MAX_SHIFTED_MEASUREMENTS, check_limit
from hamlets.model.angles import Symbolic
from hamlets.model.program import Program
from hamlets.model.verdict import NOT_CHECKED, PROVED


def check_dependencies(record: Record) -> str:
    """Say how far the dependencies were checked, and raise `VerificationError` if they are wrong."""
    rows = record.dependencies.tolist()
    vertices = range(len(record.graph))
    need(all(u in vertices and v in vertices for u, v in rows), "a dependency names a vertex that does not exist")
    if not isinstance(record.graph, Program):
        return f"{NOT_CHECKED}, a bare graph has no measurements"
    check_limit(len(record.graph.measurements), MAX_SHIFTED_MEASUREMENTS, "measurements to shift signals through")
    _check_rows(record.graph, rows)
    return PROVED


def _check_rows(program: Program, rows: list[list[int]]) -> None:
    order = list(program.measurements)
    position = {v: i for i, v in enumerate(order)}
    stated = defaultdict(list)
    for u, v in rows:
        is_in_order = u in position and v in position and position[u] < position[v]
        need(is_in_order, "the dependency {} is not from one measurement to a later one", [u, v])
        stated[v].append(u)

    uses_left = Counter(u for u, _ in rows)
    waits_for: dict[int, int] = {}  # by the stated rows; dropped after its last use, since these sets grow large
    for v, needed in zip(order, _needed_outcomes(program), strict=True):
        direct = 0
        indirect = 0
        for u in stated[v]:
            direct |= 1 << position[u]
            indirect |= waits_for[u]
            uses_left[u] -= 1
            if not uses_left[u]:
                del waits_for[u]
        missing = needed & ~(direct | indirect)
        extra = direct & ~(needed | indirect)
        need(not missing, "a dependency is not listed: vertex {} needs vertex {}", v, order[missing.bit_length() - 1])
        need(not extra, "the dependency {} is not one that the measurements have", [order[extra.bit_length() - 1], v])
        if uses_left[v]:
            waits_for[v] = direct | indirect


def _needed_outcomes(program: Program) -> Iterator[int]:
    """For each measurement, the outcomes whose parity sets its basis. Bit i stands for that of measurement i.

    A signal is handed to all that read it as soon as it is known.
    """
    adapts = defaultdict(list)
    flips = defaultdict(list)
    for v, measurement in program.measurements.items():
        for u in measurement.adapt:
            adapts[u].append(v)
        for u in measurement.flip:
            flips[u].append(v)

    negated_by: dict[int, int] = defaultdict(int)
    flipped_by: dict[int, int] = defaultdict(int)
    for i, (v, measurement) in enumerate(program.measurements.items()):
        negation = negated_by.pop(v, 0)
        signal = flipped_by.pop(v, 0) | 1 << i
        angle = measurement.angle
        if isinstance(angle, Symbolic) or abs(angle) % 1 not in (0, 0.5):
            yield negation
        else:  # a Pauli basis stays what it is, though negating an odd multiple of pi / 2 swaps its outcomes
            yield 0
            if abs(angle) % 1:
                signal ^= negation
        for reader in adapts[v]:
            negated_by[reader] ^= signal
        for reader in flips[v]:
            flipped_by[reader] ^= signal
