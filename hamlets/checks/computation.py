"""Check what a program computes once its graph state is there, and say how far the checks go."""

from collections.abc import Iterable, Mapping
from typing import Any

from hamlets.base.errors import VerificationError
from hamlets.checks.determinism import first_uncancelled
from hamlets.checks.stabilizer_state import check_stabilizer_state
from hamlets.checks.translation import check_translation
from hamlets.model.graph import Graph
from hamlets.model.program import Program
from hamlets.model.verdict import NOT_CHECKED, PROVED

FEED_FORWARD = "feed-forward"
EQUAL_TO_CIRCUIT = "equal to the circuit"
EQUAL_TO_STATE = "equal to the stabilizer state"


def check_computation(graph: Graph, holder: str) -> dict[str, str]:
    """The findings for a verdict's scope, of which a bare graph has none. `holder` is `plan`, `layout` or `lattice`.

    A program that holds its circuit must compute it, and one that holds stabilizers must make their state.
    Any other may be a user's pattern, which need not be deterministic, so that is a finding and no fault.
    """
    if not isinstance(graph, Program):
        return {}
    if graph.stabilizers is not None:
        check_stabilizer_state(graph, graph.stabilizers)
        return {EQUAL_TO_STATE: PROVED}
    origin = graph.origin
    uncancelled = first_uncancelled(graph, graph.inputs + (origin.ancillas if origin else ()))
    fault = f"the feed-forward and corrections do not cancel the outcome of vertex {uncancelled}"
    if origin is None:
        return {
            FEED_FORWARD: PROVED if uncancelled is None else f"not deterministic, {fault}",
            EQUAL_TO_CIRCUIT: f"{NOT_CHECKED}, this {holder} does not hold its circuit",
        }
    if uncancelled is not None:
        raise VerificationError(fault)
    return {FEED_FORWARD: PROVED, EQUAL_TO_CIRCUIT: check_translation(graph, origin)}


def check_stated_scope(stated: Any, found: Mapping[str, str], other_claims: Iterable[str] = ()) -> None:
    """What a saved file says was proved of its computation, or of these other claims, must be proved again.

    This is what rejects an edited pattern, and an edited program that is too wide to simulate.
    """
    for claim in (FEED_FORWARD, EQUAL_TO_CIRCUIT, EQUAL_TO_STATE, *other_claims):
        said_proved = isinstance(stated, dict) and str(stated.get(claim)).startswith(PROVED)
        finding = found.get(claim, "there are no stabilizers" if claim == EQUAL_TO_STATE else "there is no program")
        if said_proved and not finding.startswith(PROVED):
            raise VerificationError(f'the file states "{claim}: {PROVED}", but the checker finds: {finding}')


def unchecked_program_keys(graph: Graph, scope: Mapping[str, str]) -> list[str]:
    """The keys of a saved program that these findings leave as they stand."""
    if not isinstance(graph, Program) or graph.stabilizers is not None:
        return []
    commands = ["graph.inputs", "graph.measurements", "graph.outputs"]
    if graph.origin is None:
        return commands
    if scope[EQUAL_TO_CIRCUIT].startswith(NOT_CHECKED):
        return [*commands, "graph.ancillas", "graph.readout", "graph.circuit"]
    circuit = graph.origin.circuit
    names = {
        "qubits": circuit.qubits,
        "registers": circuit.registers,
        "parameters": circuit.parameters.names,
        "expressions": circuit.parameters.expressions,
    }
    return [f"graph.circuit.{key}" for key, named in names.items() if named]
