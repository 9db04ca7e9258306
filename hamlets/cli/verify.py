"""`hamlets verify`."""

import json
from typing import Annotated, Any, NamedTuple

from typer import Argument

from hamlets.base.errors import located
from hamlets.base.paths import file_name
from hamlets.cli import options
from hamlets.cli.photonic_report import photonic_report, photonic_summary
from hamlets.cli.plan_report import plan_report
from hamlets.cli.printing import print_fields
from hamlets.inputs.decoding import parse_json, read_text


class _Verified(NamedTuple):
    summary: dict[str, Any]  # for --json
    fields: dict[str, object]  # for people


def verify(
    file: Annotated[str, Argument(metavar="FILE", help="A saved plan, fusion layout or lattice.")],
    seed: options.Seed = 0,
    as_json: options.Json = False,
) -> None:
    """Prove a saved result correct, and count its figures again."""
    from compile_mbqc.results.json_format import ARRAYS
    from hamlets.inputs.saved import check_format
    from protocols.exports.plan_json import FORMAT, IN_PLACE_FORMAT

    with located(file_name(file)):
        document = parse_json(read_text(file, saved=True))
        is_plan = check_format(document, FORMAT, IN_PLACE_FORMAT, *ARRAYS) in (FORMAT, IN_PLACE_FORMAT)
        verified = _verify_plan(document, file, seed) if is_plan else _verify_photonic(document, file)
    if as_json:
        print(json.dumps(verified.summary))
    else:
        print_fields(verified.fields)


def _verify_plan(document: Any, file: str, seed: int) -> _Verified:
    from protocols.plan import plan_summary
    from protocols.plan_file import verified_plan

    plan = verified_plan(document)
    fidelity = plan.fidelity(seed=seed)
    return _Verified(plan_summary(plan, fidelity), plan_report(plan, file, fidelity))


def _verify_photonic(document: Any, file: str) -> _Verified:
    from compile_mbqc.loading import result_from_json

    summary = photonic_summary(result_from_json(document))
    return _Verified(summary, photonic_report(summary, file))
