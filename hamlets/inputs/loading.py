"""Turn whatever a user holds into a `Graph`."""

import os
import sys
from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

import numpy as np

from hamlets.base.errors import InputError, choose, located, whole_number
from hamlets.circuits.from_graphix import from_graphix_circuit, from_graphix_pattern
from hamlets.circuits.gates import Circuit
from hamlets.circuits.pauli_removal import fewer_pauli_measurements
from hamlets.circuits.translate import TRANSLATIONS
from hamlets.inputs.generators import generate, is_generator
from hamlets.inputs.objects import from_array, from_collection, from_matrix, from_networkx
from hamlets.inputs.readers.builder import Content, FileOptions
from hamlets.inputs.readers.registry import read_file
from hamlets.inputs.states.graph_form import state_program
from hamlets.inputs.states.objects import pauli_string_stabilizers, qiskit_stabilizers
from hamlets.inputs.states.stim_text import circuit_stabilizers, tableau_stabilizers
from hamlets.model.graph import Graph
from hamlets.model.program import Program
from hamlets.model.stabilizers import Stabilizers


class Described(NamedTuple):
    """A graph and, if it came from a file, how that was read."""

    graph: Graph
    read_as: str


def load(
    source: object,
    *,
    translation: str | None = None,
    format: str | None = None,
    index: int | None = None,
    header: bool | None = None,
    columns: Sequence[str | int] | None = None,
    seed: int = 0,
) -> Graph:
    """Read a graph, or from a circuit, a pattern or a stabilizer state a `Program`. The source is never changed.

    Args:
        source: a path (`-` is standard input), a generator such as `"grid:4x4"` or `"qft:8"`, a networkx graph, a
            square numpy or scipy matrix, an integer array of shape (edges, 2), pairs of labels with or without a
            dict of attributes, a dict of neighbours, a Qiskit circuit, or a Graphix `Circuit`, `Pattern` or
            `OpenGraph`. A state is a Stim `Circuit`, `Tableau` or list of `PauliString`s, or a Qiskit `Clifford` or
            `StabilizerState`.
        translation: `plain` or `simplified`. By default a circuit is simplified, and a pattern keeps its nodes.
        format: the file's format, where neither its suffix nor its content tells.
        index: which graph to take, from 0, when the file holds several.
        header: whether a table's first row is a header, where its content does not tell.
        columns: the two columns of a table that hold an edge's ends, each by its heading or its number from 1.
        seed: for random generators.

    >>> load("grid:4x4")
    <Graph: 16 vertices, 24 edges>
    >>> load([("a", "b"), ("b", "c")]).labels
    ('a', 'b', 'c')
    """
    return load_described(source, FileOptions(format, index, header, columns), translation, seed).graph


def load_described(source: object, options: FileOptions, translation: str | None, seed: int) -> Described:
    """`load`, for a report that says how the file was read."""
    translate = choose(TRANSLATIONS, translation or "simplified", "translation")
    found, read_as = _read(source, options, seed)
    if isinstance(found, Circuit):
        program = translate(found)
        found = program if translation == "plain" else fewer_pauli_measurements(program)
    elif isinstance(found, Program) and translation == "simplified":
        found = fewer_pauli_measurements(found)
    return Described(found, read_as)


def load_circuit(source: object, seed: int = 0) -> Circuit:
    """The gates themselves, for the estimates that work on a circuit and not on its graph."""
    found = _read(source, FileOptions(), seed).found
    if not isinstance(found, Circuit) or not found.wires:
        raise InputError("this needs a circuit with qubits, not a graph or a pattern")
    return found


def is_generated(source: object) -> bool:
    """Whether the source names a generator. A file of the same name comes first."""
    return isinstance(source, str) and is_generator(source) and not os.path.exists(source)


def _read(source: object, options: FileOptions, seed: int) -> Content:
    if isinstance(source, str | os.PathLike) and not is_generated(source):
        return read_file(source, options)
    if options.header is not None or options.columns is not None:
        raise InputError("a header and columns are options for a table in a file")
    if isinstance(source, str):
        with located(source):
            return Content(generate(source, whole_number(seed, "the seed")))
    return Content(_from_object(source))


def _from_object(source: object) -> Graph | Circuit:
    if isinstance(source, Graph):
        return source
    if (stabilizers := _stabilizers_of(source)) is not None:
        return state_program(stabilizers)
    if _is_a(source, "qiskit", "QuantumCircuit"):
        from hamlets.circuits.from_qiskit import from_qiskit  # loads Qiskit

        return from_qiskit(source)
    if _is_a(source, "graphix", "Circuit"):
        return from_graphix_circuit(source)
    if any(_is_a(source, "graphix", name) for name in ("Pattern", "OpenGraph", "StandardizedPattern")):
        return from_graphix_pattern(source)
    if _is_a(source, "networkx", "Graph"):
        return from_networkx(source)
    if _is_a(source, "scipy.sparse", "sparray") or _is_a(source, "scipy.sparse", "spmatrix"):
        return from_matrix(source)
    if isinstance(source, np.ndarray) and source.dtype.kind not in "UO":
        return from_array(source)
    if isinstance(source, Iterable) and not isinstance(source, bytes):
        return from_collection(source.tolist() if isinstance(source, np.ndarray) else source)
    raise InputError(
        f"cannot make a graph from {type(source).__name__}; give a path, a generator such as 'grid:4x4', "
        "a networkx graph, an adjacency matrix, an array of edges, pairs of labels, a dict of neighbours, "
        "a Qiskit circuit, Clifford or StabilizerState, a Stim circuit, tableau or list of Pauli strings, "
        "or a Graphix circuit, pattern or open graph"
    )


def _stabilizers_of(source: Any) -> Stabilizers | None:
    """None if the object is no stabilizer state."""
    if _is_a(source, "stim", "Circuit"):
        return circuit_stabilizers(str(source))
    if _is_a(source, "stim", "Tableau"):
        return tableau_stabilizers(source)
    if isinstance(source, list | tuple) and source and _is_a(source[0], "stim", "PauliString"):
        return pauli_string_stabilizers(source)
    if _is_a(source, "qiskit.quantum_info", "Clifford"):
        return qiskit_stabilizers(source)
    if _is_a(source, "qiskit.quantum_info", "StabilizerState"):
        return qiskit_stabilizers(source.clifford)
    return None


def _is_a(source: object, module: str, name: str) -> bool:
    """`isinstance`, without importing a library that the caller has not."""
    return module in sys.modules and isinstance(source, getattr(sys.modules[module], name))
