"""Graphs, states and circuits named by a short text, such as `grid:40x40`."""

import math
import re
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from hamlets.base.arrays import Array
from hamlets.base.errors import InputError, choose, parse_count
from hamlets.base.limits import check_stated_size
from hamlets.circuits import families
from hamlets.circuits.gates import Circuit
from hamlets.inputs.states import codes
from hamlets.model.graph import Graph, from_edges

_HOLE = -1  # a site of a lattice that holds no vertex


def _lattice_edges(sites: Array) -> Array:
    """Join each entry of an array of vertex numbers to the next along every axis, unless either is a hole."""
    by_axis = []
    for axis in range(sites.ndim):
        slices = np.moveaxis(sites, axis, 0)
        by_axis.append(np.column_stack((slices[:-1].ravel(), slices[1:].ravel())))
    edges = np.concatenate(by_axis)
    return np.asarray(edges[(edges != _HOLE).all(axis=1)])


def _grid(sides: list[int], seed: int) -> Graph:
    n = math.prod(sides)
    check_stated_size(n, sum(n - n // side for side in sides))
    return from_edges(range(n), _lattice_edges(np.arange(n).reshape(sides)))


def _rhg(sizes: list[int], seed: int) -> Graph:
    """The Raussendorf-Harrington-Goyal lattice: a qubit on every edge and face of a cube of unit cells.

    On a grid of half a cell's spacing, the cells' corners have no odd coordinate, their edges one, their faces two
    and their centres three.
    """
    (cells,) = sizes
    n = 3 * cells * (cells + 1) * (2 * cells + 1)
    faces = 3 * cells * cells * (cells + 1)
    check_stated_size(n, 4 * faces)
    odd = np.arange(2 * cells + 1, dtype=np.int8) % 2
    odd_coordinates = odd[:, None, None] + odd[None, :, None] + odd[None, None, :]
    has_qubit = (odd_coordinates == 1) | (odd_coordinates == 2)
    sites = np.full(has_qubit.shape, _HOLE)
    sites[has_qubit] = np.arange(n)
    return from_edges(range(n), _lattice_edges(sites))


def _regular(sizes: list[int], seed: int) -> Graph:
    """A random graph in which every vertex has the same degree."""
    import networkx as nx

    degree, n = sizes
    check_stated_size(n, degree * n // 2)
    if degree >= n or degree * n % 2:
        raise InputError("the degree must be below the number of vertices, and one of the two must be even")
    if 2 * degree < n:
        return from_edges(range(n), list(nx.random_regular_graph(degree, n, seed=seed).edges))
    # Pairing stubs at random almost never ends on a dense graph, so draw its complement.
    complement = nx.random_regular_graph(n - 1 - degree, n, seed=seed)
    absent = nx.to_numpy_array(complement, range(n), dtype=bool)
    return from_edges(range(n), np.argwhere(np.triu(~absent, 1)))


def _complete(sizes: list[int], seed: int) -> Graph:
    (n,) = sizes
    check_stated_size(n, n * (n - 1) // 2)
    return from_edges(range(n), np.column_stack(np.triu_indices(n, 1)))


def _qaoa(sizes: list[int], seed: int) -> Graph:
    """One round of MaxCut QAOA on a complete graph, as the Quantum Hamlets paper compiles it.

    Each qubit leaves two vertices, and each pair of qubits one vertex joined to their four. The pairs' vertices are
    numbered first.
    """
    (qubits,) = sizes
    pairs = qubits * (qubits - 1) // 2
    n = pairs + 2 * qubits
    check_stated_size(n, 4 * pairs)
    edges = []
    for qubit_of_pair in np.triu_indices(qubits, 1):  # every pair's lower qubit, then its higher
        for twin in (0, 1):
            edges.append(np.column_stack((np.arange(pairs), pairs + 2 * qubit_of_pair + twin)))
    return from_edges(range(n), np.concatenate(edges))


class Generator(NamedTuple):
    """One family of graphs or circuits."""

    build: Callable[[list[int], int], Graph | Circuit]  # from the sizes and a seed
    size_counts: tuple[int, ...]  # how many sizes may follow the colon
    usage: str


GENERATORS = {
    "grid": Generator(_grid, (1, 2, 3), "grid:ROWSxCOLUMNS"),
    "regular": Generator(_regular, (2,), "regular:DEGREE,VERTICES"),
    "complete": Generator(_complete, (1,), "complete:VERTICES"),
    "rhg": Generator(_rhg, (1,), "rhg:CELLS"),
    "qaoa": Generator(_qaoa, (1,), "qaoa:QUBITS"),
    "toric": Generator(codes.toric, (1,), "toric:SIDE"),
    "bicycle": Generator(codes.bicycle, (1,), "bicycle:QUBITS"),
    "qft": Generator(families.qft, (1,), "qft:QUBITS"),
    "qaoa-circuit": Generator(families.qaoa, (1,), "qaoa-circuit:QUBITS"),
    "vqe": Generator(families.vqe, (1,), "vqe:QUBITS"),
    "rca": Generator(families.adder, (1,), "rca:QUBITS"),
    "bv": Generator(families.bernstein_vazirani, (1,), "bv:QUBITS"),
    "hea": Generator(families.hardware_efficient, (1, 2), "hea:QUBITS[,LAYERS]"),
    "grover": Generator(families.grover, (1, 2), "grover:QUBITS[,ITERATIONS]"),
    "xxz": Generator(families.xxz, (1, 2), "xxz:QUBITS[,STEPS]"),
}


def is_generator(text: str) -> bool:
    """Whether the text has a generator's form, known or not. A slash or a drive's letter marks a path instead."""
    return re.fullmatch(r"[A-Za-z][A-Za-z-]+:[^/\\]*", text) is not None


def generate(text: str, seed: int) -> Graph | Circuit:
    """Build what a text such as `grid:40x40` names."""
    name, _, arguments = text.lower().partition(":")
    generator = choose(GENERATORS, name, "generator")
    sizes = [parse_count(part, f"each size in {generator.usage}") for part in re.split("[x,]", arguments)]
    if len(sizes) not in generator.size_counts or 0 in sizes:
        raise InputError(f"expected {generator.usage}, with sizes of at least 1")
    return generator.build(sizes, seed)
