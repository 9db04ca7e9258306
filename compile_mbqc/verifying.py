"""`compile_mbqc.verify`: hand a result to its checkers, and say what they cover."""

from compile_mbqc.checks.common import Findings
from compile_mbqc.checks.dependencies import check_dependencies
from compile_mbqc.checks.details import check_details, unchecked_details
from compile_mbqc.checks.lattice import check_lattice
from compile_mbqc.checks.layout import check_layout
from compile_mbqc.checks.photons import lives_of
from compile_mbqc.checks.recount import check_figures, recount
from compile_mbqc.checks.rules import SHOTS, check_rules
from compile_mbqc.checks.timing import check_shot, check_timing
from compile_mbqc.results.compiled import Compiled, Lattice, Layout
from compile_mbqc.results.json_format import LATTICE_WITH_MAYORS, format_of
from hamlets.checks.computation import check_computation, unchecked_program_keys
from hamlets.model.graph import Graph
from hamlets.model.program import Program
from hamlets.model.verdict import NOT_CHECKED, PROVED, Verdict

RULES = "rules"
NETWORK_LINKS = "network links"


def verify(result: Compiled) -> Verdict:
    """Check a layout or a lattice: the hardware's rules, the graph state, the computation, and every figure.

    Returns:
        What was proved, and the keys of its saved file that are taken as they stand.

    Raises:
        VerificationError: with the first fault found.
    """
    if isinstance(result, Layout):
        kind = "layout"
        check_layout(result)
    else:
        assert isinstance(result, Lattice), "only a Layout or a Lattice can be verified"
        kind = "lattice"
        check_lattice(result)
    dependencies = check_dependencies(result)
    counted = recount(result)
    check_figures(result.figures, counted)
    details = check_details(result, counted["depth"])
    computation = _check_computation(result.graph, kind)
    run = _check_run(result, kind)

    scope = {
        "graph state": PROVED,
        "hardware rules": PROVED,
        **_network_finding(result),
        "dependencies": dependencies,
        **computation,
        **run.scope,
        "figures": "recounted",
        **details.scope,
    }
    unchecked = (
        *unchecked_details(result.details, details.checked | run.checked),
        *_hardware_keys(result),
        *_program_keys(result, computation),
        "labels",
    )
    return Verdict(scope, unchecked)


def _network_finding(result: Compiled) -> dict[str, str]:
    if not len(result.remote_ends):
        return {}
    return {NETWORK_LINKS: f"{NOT_CHECKED}, no network is stated" if result.network is None else PROVED}


def _check_computation(graph: Graph, kind: str) -> dict[str, str]:
    if not isinstance(graph, Program):
        return {"computation": f"{NOT_CHECKED}, this {kind} holds a bare graph"}
    return check_computation(graph, kind)


def _check_run(result: Compiled, kind: str) -> Findings:
    """What the rules add. Without them, a result is only a graph state, whose inputs are in |+> like every vertex."""
    rules = result.rules
    has_inputs = isinstance(result.graph, Program) and bool(result.graph.inputs)
    if rules is None:
        scope = {RULES: f"{NOT_CHECKED}, this {kind} has none, so it only makes the graph state"}
        if has_inputs:
            scope["inputs"] = f"{NOT_CHECKED}, this {kind} makes them in |+>, so it runs the program on that state only"
        return Findings(scope, set())
    lives = lives_of(result)
    check_timing(rules, lives)
    check_rules(result, rules, lives)
    scope = {RULES: f"{PROVED}, but for a chance of 2^-{SHOTS}"}
    if has_inputs:
        scope["inputs"] = f"{PROVED} to start in {rules.inputs}"
    shot = check_shot(result, rules, lives)
    return Findings(scope | shot.scope, shot.checked)


def _hardware_keys(result: Compiled) -> list[str]:
    """The result is held to the hardware that it states, but nothing shows that this is the user's."""
    keys = ["grid", "k_max"]
    if result.max_link is not None:
        keys.append("max_link")
    if result.network is not None:
        keys.append("network")
    if isinstance(result, Layout):
        keys.append("resource_state")
    return keys


def _program_keys(result: Compiled, computation: dict[str, str]) -> list[str]:
    if not isinstance(result.graph, Program):
        return ["graph.dependencies"]  # there is no feed-forward to hold them against
    keys = unchecked_program_keys(result.graph, computation)
    if format_of(result) == LATTICE_WITH_MAYORS:
        return [key.replace("graph.", "program.", 1) for key in keys]
    return keys
