"""A NetQASM application: a folder with one `app_*.py` for each hamlet and the interpreter that they share."""

from importlib.resources import files

from hamlets.base.errors import InputError
from hamlets.partitioning.result import Partition
from protocols.exports.node_programs import node_programs
from protocols.operations import Protocol

_APP = '''"""Hamlet {hamlet} of {k}. Run the folder with `netqasm simulate`."""

from netqasm_runtime import run

OUTPUTS = {outputs}  # each output's number, and its qubit here
PROGRAM = [
{program}]


def main(app_config=None, bases=""):
    """Run the program, then measure output i in `bases[i]` (X, Y or Z; by default Z) and return the outcomes."""
    return run({hamlet}, {k}, {qubits}, PROGRAM, OUTPUTS, bases, app_config)
'''


def netqasm_files(protocol: Protocol, split: Partition) -> dict[str, str]:
    """Only numbers and our own words go into the code; no label or name does."""
    nodes = node_programs(protocol, split)
    made = {"netqasm_runtime.py": files("protocols.exports").joinpath("netqasm_runtime.py").read_text("utf-8")}
    digits = len(str(len(nodes) - 1))
    for node in nodes:
        if unbound := [step["angle"][0] for step in node["program"] if isinstance(step.get("angle"), list)]:
            raise InputError(f"NetQASM has no parameters; bind {unbound[0]!r} in the circuit first")
        made[f"app_hamlet{node['hamlet']:0{digits}}.py"] = _APP.format(
            hamlet=node["hamlet"],
            k=len(nodes),
            qubits=node["villagers"] + node["mayors"],
            outputs={output["index"]: output["qubit"] for output in node["outputs"]},
            program="".join(f"    {step!r},\n" for step in node["program"]),
        )
    return made
