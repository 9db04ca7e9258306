"""The largest inputs accepted. Each is checked before the memory for it is taken.

They are round numbers, there to turn an absurd input into a message before it exhausts the machine. docs/inputs.md
lists them for users.
"""

from hamlets.base.errors import InputError

# Graphs and networks
MAX_VERTICES = 10_000_000
MAX_EDGES = 20_000_000
MAX_HAMLETS = 4096
MAX_CAPACITY = 1_000_000_000  # villagers, or mayors, in one hamlet

# Circuits
MAX_QUBITS = 100_000
MAX_GATES = 2_000_000  # once written out as H, phase, CZ and CX
MAX_DEFINITIONS = 5_000  # of gates, in one OpenQASM file
MAX_DEFINED_GATES = 100_000  # in all the definitions of an OpenQASM 3 file, written out
MAX_SHIFTED_MEASUREMENTS = 200_000  # in a program whose signals are shifted

# Photonic compilation
MAX_GRID_SIDE = 512
MAX_PHOTONS = 32  # in a resource state
MAX_QPUS = 256
MAX_COMPILED_SIZE = 1_000_000  # a program's vertices plus its edges

# Sweeps
MAX_CASES = 1_000_000

# Files
MAX_LINES = 30_000_000
MAX_FILE_BYTES = 256 * 2**20  # of an input, unpacked
MAX_SAVED_BYTES = 4 * 2**30  # of a result that the toolkit saved


def check_limit(count: int, limit: int, what: str) -> None:
    """Refuse a count above its limit. `what` names the things counted, in the plural."""
    if count > limit:
        raise InputError(f"{count:,} {what} are over the limit of {limit:,}")


def check_graph_size(vertices: int, edges: int = 0) -> None:
    check_limit(vertices, MAX_VERTICES, "vertices")
    check_limit(edges, MAX_EDGES, "edges")
