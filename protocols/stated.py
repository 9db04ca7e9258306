"""Hold what a saved plan states against what was found in it.

Every key ends up in one of three ways. The checkers have proved it; or it is a figure, which must equal the one that is
counted here; or the verdict lists it as unchecked.
"""

import json
import math
from collections.abc import Mapping
from typing import Any

from hamlets.base.errors import VerificationError, excerpt
from hamlets.checks.computation import check_stated_scope
from hamlets.inputs.saved import graph_to_json, keys_beyond, member
from hamlets.model.verdict import PROVED, Verdict
from protocols.exports.plan_json import COST_NAMES
from protocols.plan import Plan, plan_summary

# Every key of a plan's summary is compared, but for these. A file may word them otherwise, or they are compared apart.
_NOT_COMPARED = ("verified", "seconds", "network", "vertices", "costs")
_EARLIER_VERDICT = ("verified", "scope", "unchecked")
# The figures that only some plans have, and what the others lack.
_LACKS = {
    "optimal": 'no "vcg_bound" to show it',
    "peak": 'no "dynamic"',
    "run_time": "no rates on the links that it uses",
    "circuit_qubits": "no circuit",
}
_ROUNDING = 1e-12  # versions of Python sum the same numbers to different last digits


def check_stated(document: Mapping[str, Any], plan: Plan, verdict: Verdict) -> Verdict:
    """Reject a false statement. Return the plan's verdict, with the file's other statements added as unchecked."""
    summary = plan_summary(plan)
    _check_figures(document, summary)
    _check_scope(document, verdict)
    others = [*_unconfirmed_verdict(document, verdict), *_unknown_keys(document, plan, summary)]
    return Verdict(verdict.scope, tuple(dict.fromkeys([*verdict.unchecked, *others])))


def _check_figures(document: Mapping[str, Any], found: Mapping[str, Any]) -> None:
    costs = member(document, "costs", dict)
    for name in COST_NAMES:
        _compare(name, member(costs, name, int), found["costs"][name])
    for name in ("hamlets", "bell_pairs"):  # the other figures may be left out
        member(document, name, int)
    if not 0 <= found.get("vcg_bound", 0) <= costs["vcg"]:
        raise VerificationError(f"vcg_bound is {excerpt(found['vcg_bound'])}, outside 0 to this partition's own cost")
    for name, lack in _LACKS.items():
        if name in document and name not in found:
            raise VerificationError(f'the file states "{name}", but the plan has {lack}')
    for name in found:
        if name in document and name not in _NOT_COMPARED:
            text = json.dumps(found[name])
            if json.dumps(document[name]) != text:
                _compare(name, document[name], json.loads(text))


def _compare(name: str, stated: Any, true: Any) -> None:
    """Name the innermost entry that differs."""
    if isinstance(true, dict) and isinstance(stated, dict) and stated.keys() == true.keys():
        for key in true:
            _compare(f"{name}[{excerpt(key)}]", stated[key], true[key])
    elif isinstance(true, list) and isinstance(stated, list) and len(stated) == len(true):
        for i in range(len(true)):
            _compare(f"{name}[{i}]", stated[i], true[i])
    elif not _agree(stated, true):
        raise VerificationError(f"{name} is {excerpt(true)}, not {excerpt(stated)}")


def _agree(stated: Any, true: Any) -> bool:
    if type(stated) is float and type(true) is float:
        return math.isclose(stated, true, rel_tol=_ROUNDING)
    return stated == true and isinstance(stated, bool) == isinstance(true, bool)


def _check_scope(document: Mapping[str, Any], verdict: Verdict) -> None:
    """Whatever the file says was proved must be proved again."""
    stated = member(document, "scope", dict) if "scope" in document else {}
    check_stated_scope(stated, verdict.scope)
    for claim, finding in verdict.scope.items():
        if str(stated.get(claim)).startswith(PROVED) and not finding.startswith(PROVED):
            raise VerificationError(f'the file states "{claim}: {PROVED}", but the checker finds: {finding}')


def _unconfirmed_verdict(document: Mapping[str, Any], verdict: Verdict) -> list[str]:
    """The keys in which the file's own verdict is not the one just reached. An unverified file has no verdict."""
    says_verified = "verified" in document and member(document, "verified", bool)
    if not says_verified and "scope" not in document and "unchecked" not in document:
        return []
    found = {"verified": True, **verdict.to_json()}
    return [key for key in _EARLIER_VERDICT if key in document and document[key] != found[key]]


def _unknown_keys(document: Mapping[str, Any], plan: Plan, summary: Mapping[str, Any]) -> list[str]:
    """The keys that this release does not read in such a plan. A later one may have added them."""
    known: dict[str, Any] = dict.fromkeys((*summary, *_EARLIER_VERDICT, "qubits", "operations"))
    if plan.partition.timeline:
        known["layers"] = None
    known["costs"] = dict.fromkeys(COST_NAMES)
    known["graph"] = graph_to_json(plan.partition.graph)
    return keys_beyond(document, known)
