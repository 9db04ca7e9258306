"""Write a stabilizer state as a graph state followed by one Clifford gate on each qubit.

A graph state's stabilizers reduce to the matrix [I | A], where A is the adjacency matrix. So each qubit needs a choice
of the two Paulis that the graph state's X and Z become. Z first becomes the Pauli that most stabilizers have on that
qubit, which finds the user's own graph if they started from one. X and Z change places on the qubits where the X half
then has no pivot, which makes it invertible, and X becomes Y where A would have a loop. The graph is thinned, and last
a linear system says which vertices need a Z gate for the signs to be right.
"""

from functools import cache

import numpy as np

from hamlets.base.arrays import Array
from hamlets.circuits import cliffords
from hamlets.inputs.states.binary import product, row_reduce
from hamlets.inputs.states.thinning import thin
from hamlets.inputs.states.validity import check_one_state
from hamlets.model.graph import from_edges
from hamlets.model.measurements import Correction
from hamlets.model.program import Program, program_on
from hamlets.model.stabilizers import Stabilizers

_X, _Z, _Y = 1, 2, 3  # two bits each, so that up to its phase a product is an exclusive or
_AXES = {_X: cliffords.X, _Y: cliffords.Y, _Z: cliffords.Z}


def state_program(stabilizers: Stabilizers) -> Program:
    """The program that measures nothing and whose output i is qubit i of this state."""
    check_one_state(stabilizers)
    paulis = (_X * stabilizers.x + _Z * stabilizers.z).astype(np.uint8)
    adjacency, x_images, z_images = thin(*_some_graph(paulis))
    flipped = _flipped_vertices(paulis, stabilizers.negative, adjacency, x_images, z_images)
    gates = zip(x_images.tolist(), z_images.tolist(), flipped.tolist(), strict=True)
    outputs = {v: Correction(clifford=_word(*gate)) for v, gate in enumerate(gates)}
    graph = from_edges(range(len(paulis)), np.argwhere(np.triu(adjacency)))
    return program_on(graph, (), {}, outputs, stabilizers=stabilizers)


def _anticommute(paulis: Array, images: Array) -> Array:
    """Against the images of Z this is the stabilizers' X half before the gates, and against those of X their Z half."""
    return np.asarray((paulis != 0) & (paulis != images))


def _some_graph(paulis: Array) -> tuple[Array, Array, Array]:
    """An adjacency matrix, and the Paulis that each vertex's X and Z become."""
    n = len(paulis)
    choices = np.array([_Z, _X, _Y], np.uint8)
    z_images = choices[np.argmax([(paulis == pauli).sum(axis=0) for pauli in choices], axis=0)]
    x_images = np.where(z_images == _X, _Z, _X).astype(np.uint8)

    no_pivot = ~np.isin(np.arange(n), row_reduce(_anticommute(paulis, z_images), n).pivots)
    x_images[no_pivot], z_images[no_pivot] = z_images[no_pivot], x_images[no_pivot]

    adjacency = _solve(_anticommute(paulis, z_images), _anticommute(paulis, x_images))
    loops = adjacency.diagonal().copy()
    x_images[loops] ^= z_images[loops]
    np.fill_diagonal(adjacency, False)
    return adjacency, x_images, z_images


def _solve(invertible: Array, right: Array) -> Array:
    n = len(invertible)
    reduced = row_reduce(np.column_stack((invertible, right)), n)
    return np.asarray(reduced.matrix[np.argsort(reduced.pivots), n:])


def _flipped_vertices(paulis: Array, negative: Array, adjacency: Array, x_images: Array, z_images: Array) -> Array:
    """Where Z must come before the gates that take X and Z to plus their images.

    The graph state's stabilizer with X or Y on a set of vertices has a minus for each edge in the set and for each two
    Ys. A gate adds a minus where it takes Y to minus a Pauli. Z on a vertex flips those whose set holds it.
    """
    x, z = _anticommute(paulis, z_images), _anticommute(paulis, x_images)
    y = x & z
    images = zip(x_images.tolist(), z_images.tolist(), strict=True)
    negates_y = np.array([_gate(a, b, False).image(_AXES[a ^ b]) < 0 for a, b in images])
    edges_within = (product(x, np.triu(adjacency)) & x).sum(axis=1)
    minuses = edges_within + y.sum(axis=1) // 2 + (y & negates_y).sum(axis=1)
    return _solve(x, (minuses % 2 == 1) != negative).ravel()


@cache
def _gate(x_image: int, z_image: int, flipped: bool) -> cliffords.Clifford:
    wanted = (-cliffords.X if flipped else cliffords.X, cliffords.Z)
    gates = cliffords.shortest_words()
    return next(gate for gate in gates if (gate.image(_AXES[x_image]), gate.image(_AXES[z_image])) == wanted)


def _word(x_image: int, z_image: int, flipped: bool) -> str:
    return cliffords.shortest_words()[_gate(x_image, z_image, flipped)]
