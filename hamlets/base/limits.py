"""The largest inputs accepted. Each is checked before the memory for it is taken."""

from hamlets.base.errors import InputError

MAX_VERTICES = 10_000_000
MAX_EDGES = 20_000_000
MAX_HAMLETS = 4096
MAX_CAPACITY = 1_000_000_000
MAX_QUBITS = 100_000
MAX_GATES = 2_000_000
MAX_DEFINITIONS = 5_000
MAX_DEFINED_GATES = 100_000
MAX_SHIFTED_MEASUREMENTS = 200_000
MAX_GRID_SIDE = 512
MAX_PHOTONS = 32
MAX_QPUS = 256
MAX_COMPILED_SIZE = 1_000_000
MAX_CASES = 1_000_000
MAX_LINES = 30_000_000
MAX_FILE_BYTES = 256 * 2**20
MAX_SAVED_BYTES = 4 * 2**30


def check_limit(count: int, limit: int, what: str) -> None:
    if count > limit:
        raise InputError(f"{count:,} {what} are over the limit of {limit:,}")


def check_graph_size(vertices: int, edges: int = 0) -> None:
    check_limit(vertices, MAX_VERTICES, "vertices")
    check_limit(edges, MAX_EDGES, "edges")
