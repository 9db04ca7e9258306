"""A NetQASM application: a folder with one `app_*.py` for each hamlet and the interpreter that they share."""

from importlib.resources import files

from hamlets.base.errors import InputError
from hamlets.model.expressions import names_in
from hamlets.partitioning.result import Partition
from protocols.exports.gates import Gates
from protocols.exports.node_programs import node_programs
from protocols.exports.options import DEFAULTS, Options
from protocols.operations import Protocol

_PROGRAM = '''"""Hamlet {hamlet} of {k}. Run the folder with `netqasm simulate`."""

from netqasm_runtime import run

OUTPUTS = {outputs}  # each output's number, and its qubit here
PROGRAM = [
{program}]
'''

_MAIN = '''

def main(app_config=None, bases=""):
    """Run the program, then measure output i in `bases[i]` (X, Y or Z; by default Z) and return the outcomes."""
    return run({hamlet}, {k}, {qubits}, PROGRAM, OUTPUTS, bases, app_config)
'''

_MAIN_WITH_BITS = '''BITS = {bits!a}  # the circuit's bits, and the output that fills each; None if it stays 0


def main(app_config=None, bases=""):
    """Run the program, then measure output i in `bases[i]` (X, Y or Z; by default Z).

    Return the outcomes by number and the circuit's bits by name, less any bit whose output is not measured in Z.
    """
    results = run({hamlet}, {k}, {qubits}, PROGRAM, OUTPUTS, bases, app_config)
    for name, output in BITS.items():
        if output is None:
            results[name] = 0
        elif bases[output : output + 1] in ("", "Z"):
            results[name] = results[output]
    return results
'''


def netqasm_files(protocol: Protocol, split: Partition, options: Options = DEFAULTS) -> dict[str, str]:
    """Only numbers and our own words go into the code, and the names of the user's bits as ASCII string literals."""
    circuit = Gates(protocol, split, options)
    _check_bound(circuit)
    nodes = node_programs(circuit, split)
    made = {"netqasm_runtime.py": files("protocols.exports").joinpath("netqasm_runtime.py").read_text("utf-8")}
    digits = len(str(len(nodes) - 1))
    for node in nodes:
        template = _PROGRAM + (_MAIN_WITH_BITS if "bits" in node else _MAIN)
        made[f"app_hamlet{node['hamlet']:0{digits}}.py"] = template.format(
            hamlet=node["hamlet"],
            k=len(nodes),
            qubits=node["villagers"] + node["mayors"],
            outputs={output["index"]: output["qubit"] for output in node["outputs"]},
            program="".join(f"    {step!r},\n" for step in node["program"]),
            bits=node.get("bits"),
        )
    return made


def _check_bound(circuit: Gates) -> None:
    if symbols := circuit.symbols():
        text = str(symbols[0])
        name = min(names_in(circuit.parameters.expressions.get(text, text)), default=text)
        raise InputError(f"NetQASM has no parameters; bind {name!r} in the circuit first, or give `export` its value")
