"""The fidelity of the final graph state under the noise that the network states."""

import math
from typing import NamedTuple

from hamlets.partitioning.result import Partition
from protocols.exports.stim_circuit import graph_state_text
from protocols.operations import Protocol

_BITS_A_BATCH = 2**28  # 32 MB of packed outcomes at a time


class Fidelity(NamedTuple):
    """A sampled fidelity with its standard error."""

    estimate: float
    error: float
    shots: int


def sample_fidelity(protocol: Protocol, split: Partition, shots: int, seed: int) -> Fidelity:
    """Pauli noise leaves the state either right or orthogonal, so count the shots that keep every stabilizer."""
    import stim

    n = len(split.graph)
    lines = [
        "CZ " + " ".join(map(str, split.graph.edges.ravel().tolist())),  # which undoes the graph state
        "MX " + " ".join(map(str, range(n))),
        *(f"DETECTOR rec[{v - n}]" for v in range(n)),
    ]
    circuit = stim.Circuit(graph_state_text(protocol, split, noisy=True) + "\n".join(lines))
    sampler = circuit.compile_detector_sampler(seed=seed % 2**64)
    batch = _BITS_A_BATCH // n
    good = 0
    for start in range(0, shots, batch):
        broken = sampler.sample(min(batch, shots - start), bit_packed=True).any(axis=1)
        good += int((~broken).sum())
    hedged = (good + 1) / (shots + 2)  # so that no error bar is zero
    return Fidelity(good / shots, math.sqrt(hedged * (1 - hedged) / shots), shots)
