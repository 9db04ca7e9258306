"""Check the `details` that a back end adds, and name those that the arrays cannot prove.

A name, such as the mapper's, is rejected if the arrays contradict it, but they can never prove it. A key counts as
checked only where a check says so, so one that this module has never heard of is named too.
"""

import math
from collections.abc import Mapping
from typing import Any

from compile_mbqc.checks.common import Findings, is_count, is_number, need, need_count, sites_of, steps
from compile_mbqc.checks.tile import RUN_KEYS, check_tile
from compile_mbqc.results.records import QPU, LatticeRecord, LayoutRecord, Record
from hamlets.base.errors import excerpt

_MAKE_LAYOUTS = ("oneq", "stmc", "sweep")  # back ends and mappers
_MAKE_LATTICES = ("oneadapt",)
_USE_ONE_QPU = ("oneq", "oneadapt", "stmc")  # back ends


def check_details(record: Record, depth: int) -> Findings:
    details = record.details
    qpus = len(set(record.sites[:, QPU].tolist()))
    _check_names(record, qpus)
    checked = _check_qpus(record, qpus)
    if isinstance(record, LatticeRecord):
        _check_physical_layers(details, depth)
        return Findings({}, checked | _check_skew(record))
    assert isinstance(record, LayoutRecord)
    if details.get("backend") != "stmc" and not all(key in details for key in RUN_KEYS):
        return Findings({}, checked)
    need(qpus == 1, "a tile is on one QPU, not {}", qpus)
    of_tile = check_tile(record, depth)
    return Findings(of_tile.scope, checked | of_tile.checked)


def unchecked_details(details: Mapping[str, Any], checked: set[tuple[str, ...]]) -> list[str]:
    """Keys such as `details.mapper`; or `details.ilp.bound`, in a group of which some keys are checked."""
    groups = {path[0] for path in checked if len(path) > 1}
    unchecked = []
    for key, value in details.items():
        paths = [(key, inner) for inner in value] if key in groups else [(key,)]
        unchecked += [".".join(map(str, ("details", *path))) for path in paths if path not in checked]
    return unchecked


def _check_names(record: Record, qpus: int) -> None:
    is_layout = isinstance(record, LayoutRecord)
    for key in ("backend", "mapper"):
        name = record.details.get(key)
        is_of_other_kind = name in (_MAKE_LATTICES if is_layout else _MAKE_LAYOUTS)
        need(not is_of_other_kind, "the {} {} makes no {}", key, name, "layout" if is_layout else "lattice")
    backend = record.details.get("backend")
    need(qpus == 1 or backend not in _USE_ONE_QPU, "the backend {} uses one QPU, not {}", backend, qpus)


def _check_qpus(record: Record, used: int) -> set[tuple[str, ...]]:
    """A QPU may be left idle, and then the arrays do not show how many there are."""
    if "qpus" not in record.details:
        return set()
    stated = record.details["qpus"]
    least = int(record.sites[:, QPU].max()) + 1
    need(is_count(stated) and stated >= least, "qpus is at least {}, not {}", least, excerpt(stated))
    return {("qpus",)} if stated == used else set()


def _check_skew(lattice: LatticeRecord) -> set[tuple[str, ...]]:
    """That skew was allowed claims nothing of the links, and cannot be shown."""
    if lattice.details.get("skew") is not False:
        return set()
    sites = sites_of(lattice)
    for i, j in lattice.links.tolist():
        a, b = sites[i], sites[j]
        need(a.layer == b.layer or steps(a, b) == 0, "skew is off, but {} links to {}", a, b)
    return {("skew",)}


def _check_physical_layers(details: Mapping[str, Any], depth: int) -> None:
    """The ratio is sampled, so the two are only held to agree with each other."""
    if "pl_ratio" in details and "physical_layers" in details:
        ratio = details["pl_ratio"]
        is_ratio = is_number(ratio) and ratio >= 1 and math.isfinite(float(ratio) * depth)
        need(is_ratio, "pl_ratio cannot be {}", excerpt(ratio))
        need_count("physical_layers", details["physical_layers"], math.ceil(ratio * depth))
