"""The chance that one shot succeeds: no fusion fails, and no photon whose outcome counts is lost.

Every back end is held to the same account. A photon can be lost in each layer from the one that emits it to the one
that measures it, and nothing is tried again. A lattice has no fusions of its own to fail. It pays for failed ones with
more physical layers, so its photons wait longer by the PL ratio.
"""

import math
from typing import NamedTuple

from compile_mbqc.feed_forward.photon_graph import photon_graph
from compile_mbqc.results.records import LayoutRecord, Record
from hamlets.base.errors import InputError, probability

FUSION_SUCCESS = 0.75  # the defaults are the STMC paper's
PHOTON_LOSS = 0.0005


class Noise(NamedTuple):
    fusion_success: float
    photon_loss: float  # for one photon and one layer


def noise_of(fusion_success: float | None, photon_loss: float | None) -> Noise:
    """Check the user's chances, and fill in the defaults."""
    success = probability(FUSION_SUCCESS if fusion_success is None else fusion_success, "the fusion success")
    loss = PHOTON_LOSS if photon_loss is None else photon_loss
    if not isinstance(loss, int | float) or not 0 <= loss < 1:
        raise InputError(f"the photon loss must be at least 0 and below 1, not {loss!r}")
    return Noise(success, float(loss))


def log10_shot_success(record: Record, noise: Noise, pl_ratio: float) -> float:
    """A layout's layers are physical ones already, so its PL ratio is 1."""
    fusions = len(record.fused_photons) if isinstance(record, LayoutRecord) else 0
    log10_survival = math.log1p(-noise.photon_loss) / math.log(10)
    return fusions * math.log10(noise.fusion_success) + pl_ratio * _photon_layers(record) * log10_survival


def _photon_layers(record: Record) -> int:
    """The layers in which a photon can be lost, summed over the vertices and the other photons that the rules read."""
    assert record.rules is not None
    graph = photon_graph(record)
    last_layer = {photon: graph.ready[photon] for parity in record.rules.parities for photon in parity.photons}
    last_layer |= {row.photon: graph.ready[row.photon] for row in record.rules.kept}
    last_layer |= {row.photon: row.layer for row in record.rules.measured}
    return sum(last - graph.emitted[photon] + 1 for photon, last in last_layer.items())
