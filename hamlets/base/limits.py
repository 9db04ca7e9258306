"""The largest inputs accepted. Each is checked before the memory for it is taken.

They are round numbers, there to turn an absurd input into a message before it exhausts the machine. docs/inputs.md
lists them for users.

Some jobs take only much smaller graphs than can be read. Such a job loads its graph inside `with size_check(...)`, and
a generator or a reader calls `check_stated_size` as soon as it knows the size, so a graph that the job would refuse is
never built.
"""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import TypeAlias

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
MAX_SHIFTED_MEASUREMENTS = 200_000  # in a program whose signals are shifted

# Stabilizer states
MAX_STATE_QUBITS = 4096
MAX_CODE_CHECKS = 8192  # of each kind, redundant ones included
MAX_STATE_GATES = 2_000_000  # targets of gates in a Stim circuit, with its REPEAT blocks written out
MAX_STIM_LINES = 500_000
MAX_STIM_CHARACTERS = 16_000_000
MAX_STIM_NESTING = 100  # of REPEAT blocks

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

# Vertices plus edges. A smaller graph is built in a moment, and is then judged by its true size, not its stated one.
_QUICKLY_BUILT = 100_000
_QUICKLY_TRANSLATED = 10_000  # gates, likewise

SizeCheck: TypeAlias = Callable[[int, int], None]  # given the vertices and the edges, it may raise an `InputError`
_size_check: ContextVar[SizeCheck | None] = ContextVar("size_check", default=None)


def check_limit(count: int, limit: int, what: str) -> None:
    """Refuse a count above its limit. `what` names the things counted, in the plural."""
    if count > limit:
        raise InputError(f"{count:,} {what} are over the limit of {limit:,}")


def check_graph_size(vertices: int, edges: int = 0) -> None:
    check_limit(vertices, MAX_VERTICES, "vertices")
    check_limit(edges, MAX_EDGES, "edges")


def check_stated_size(vertices: int, edges: int = 0) -> None:
    """Refuse a graph that is about to be built, and will have at least this size."""
    check_graph_size(vertices, edges)
    check = _size_check.get()
    if check and vertices + edges > _QUICKLY_BUILT:
        check(vertices, edges)


def check_circuit_size(qubits: int, gates: int) -> None:
    """Refuse a circuit that is about to be translated. Its graph will have a vertex for each qubit at least."""
    check = _size_check.get()
    if check and gates > _QUICKLY_TRANSLATED:
        check(qubits, 0)


@contextmanager
def size_check(check: SizeCheck | None) -> Iterator[None]:
    """Put the stated size of any large graph that is loaded in this block to `check`."""
    token = _size_check.set(check)
    try:
        yield
    finally:
        _size_check.reset(token)
