"""Check that the rules can be followed in time, and count the answer cycle and the chance of a shot again."""

import math
from collections.abc import Mapping

from compile_mbqc.checks.common import Findings, is_number, need, need_close, need_count
from compile_mbqc.checks.photons import Life
from compile_mbqc.results.records import LayoutRecord, Record
from compile_mbqc.results.rules import ZERO, Rules
from hamlets.base.errors import excerpt

_SHOT_KEYS = ("shot_success", "shot_success_log10")
_UNDERFLOW = 1e-300  # floats lose their digits below this


def check_timing(rules: Rules, lives: Mapping[int, Life]) -> None:
    """Every number names something, and each vertex is measured as soon as its basis is known, and no sooner."""
    for photon in [row.photon for row in rules.measured] + [row.photon for row in rules.kept]:
        need(photon in lives, "the rules name photon {}, which does not exist", excerpt(photon))
    measured_in = {photon: life.ready for photon, life in lives.items()}
    measured_in |= {row.photon: row.layer for row in rules.measured}
    for row in rules.kept:
        measured_in.pop(row.photon, None)

    known_in: list[int] = []  # for each parity
    for i, parity in enumerate(rules.parities):
        need(all(photon in measured_in for photon in parity.photons), "parity {} reads a photon with no outcome", i)
        need(all(0 <= term < i for term in parity.parities), "parity {} reads one that does not come before it", i)
        layers = [measured_in[photon] for photon in parity.photons] + [known_in[term] for term in parity.parities]
        known_in.append(max(layers, default=-1))

    in_registers = [parity for register in rules.registers.values() for parity in register]
    bits = [*rules.qubits.values(), *rules.bits, *in_registers]
    results = [row.result for row in rules.measured] + [parity for row in rules.kept for parity in (row.x, row.z)]
    for named in (*bits, *results, *(row.negate for row in rules.measured)):
        need(0 <= named < len(known_in), "the rules name parity {}, which does not exist", excerpt(named))
    previous_layer = 0
    for measured in rules.measured:
        layer = max(lives[measured.photon].ready, known_in[measured.negate] + 1)
        need_count(f"the layer in which vertex {excerpt(measured.vertex)} is measured", measured.layer, layer)
        need(layer >= previous_layer, "the measured vertices are not in order of their layers")
        previous_layer = layer

    last = [known_in[parity] for parity in (bits if rules.inputs == ZERO else results)]
    last += [lives[row.photon].ready for row in rules.kept]
    need_count("the answer cycle", rules.answer_cycle, max([0, *last]) + 1)


def check_shot(record: Record, rules: Rules, lives: Mapping[int, Life]) -> Findings:
    details = record.details
    if not any(key in details for key in _SHOT_KEYS):
        return Findings({}, set())
    success, loss = details.get("fusion_success"), details.get("photon_loss")
    need(is_number(success) and 0 < details["fusion_success"] <= 1, "fusion_success cannot be {}", excerpt(success))
    need(is_number(loss) and 0 <= details["photon_loss"] < 1, "photon_loss cannot be {}", excerpt(loss))

    waited_until = {row.photon: row.layer for row in rules.measured}
    at_risk = {*waited_until, *(row.photon for row in rules.kept)}
    at_risk.update(photon for parity in rules.parities for photon in parity.photons)
    photon_layers = sum(1 + waited_until.get(photon, lives[photon].ready) - lives[photon].first for photon in at_risk)
    log_chance = photon_layers * math.log1p(-details["photon_loss"])
    if isinstance(record, LayoutRecord):
        log_chance += (len(record.fusions) + len(record.remote)) * math.log(details["fusion_success"])
    else:
        ratio = details.get("pl_ratio")
        need(is_number(ratio) and details["pl_ratio"] >= 1, "pl_ratio cannot be {}", excerpt(ratio))
        log_chance *= details["pl_ratio"]

    need_close("shot_success_log10", details.get("shot_success_log10"), log_chance / math.log(10))
    stated, chance = details.get("shot_success"), math.exp(log_chance)
    # Only relative, since an absolute tolerance would let any tiny chance pass for another.
    is_right = is_number(stated) and math.isclose(details["shot_success"], chance, rel_tol=1e-6, abs_tol=_UNDERFLOW)
    need(is_right, "shot_success is {:.8g}, not {}", chance, excerpt(stated))
    return Findings({"shot success": "recomputed, for the stated chances"}, {(key,) for key in _SHOT_KEYS})
