"""The fidelity of the final graph state when Bell pairs are Werner states and all else is perfect."""

import math
from typing import NamedTuple

from protocols.exports.stim_circuit import stim_text
from protocols.plan import Plan

_BITS_A_BATCH = 2**28


class Fidelity(NamedTuple):
    """A sampled fidelity with its standard error."""

    estimate: float
    error: float
    shots: int


def sample_fidelity(plan: Plan, shots: int, seed: int) -> Fidelity:
    """Pauli noise leaves the state either right or orthogonal, so count the shots that keep every stabilizer."""
    import stim

    graph, n = plan.partition.graph, len(plan.partition.graph)
    undo = "CZ " + " ".join(map(str, graph.edges.ravel().tolist())) + "\nMX " + " ".join(map(str, range(n)))
    probe = stim_text(plan, noisy=True) + undo + "".join(f"\nDETECTOR rec[{v - n}]" for v in range(n))
    sampler, batch, good = stim.Circuit(probe).compile_detector_sampler(seed=seed % 2**64), _BITS_A_BATCH // n, 0
    for start in range(0, shots, batch):
        good += int((~sampler.sample(min(batch, shots - start), bit_packed=True).any(axis=1)).sum())
    hedged = (good + 1) / (shots + 2)  # so that no error bar is zero
    return Fidelity(good / shots, math.sqrt(hedged * (1 - hedged) / shots), shots)
