"""Take edges out of a state's graph without changing the state.

Local complementation at a vertex toggles the edges among its neighbours, and one-qubit Clifford gates undo its effect
on the state. A pivot on the edge uv is that at u, v and u again; it keeps a bipartite graph bipartite, so it is the
move that helps a CSS code. Each vertex in turn takes its move that removes the most edges, until none removes any.
"""

import numpy as np

from hamlets.base.arrays import Array
from hamlets.base.gf2 import set_bits

_MOST_ROWS_READ = 2_000_000  # about a second; the toric code on 1,000 qubits ends well within it


def thin(adjacency: Array, x_images: Array, z_images: Array) -> tuple[Array, Array, Array]:
    """The same three for a graph with no more edges. The images are the Paulis that each vertex's X and Z become."""
    form = _Form(adjacency, x_images, z_images)
    improved = True
    while improved:
        improved = False
        for v in range(len(adjacency)):
            for vertex in form.best_move(v):
                form.complement(vertex)
                improved = True
    return form.adjacency(), np.array(form.x_images, np.uint8), np.array(form.z_images, np.uint8)


class _Form:
    """A set of vertices is an integer's bits. A Pauli is two bits, so that a product is an exclusive or."""

    def __init__(self, adjacency: Array, x_images: Array, z_images: Array) -> None:
        packed = np.packbits(adjacency, axis=1, bitorder="little")
        self.neighbours = [int.from_bytes(row.tobytes(), "little") for row in packed]
        self.x_images: list[int] = x_images.tolist()
        self.z_images: list[int] = z_images.tolist()
        self.rows_read = 0

    def adjacency(self) -> Array:
        n = len(self.neighbours)
        rows = [np.frombuffer(row.to_bytes((n + 7) // 8, "little"), np.uint8) for row in self.neighbours]
        return np.unpackbits(np.array(rows), axis=1, count=n, bitorder="little").astype(np.bool_)

    def complement(self, v: int) -> None:
        around = self.neighbours[v]
        self.z_images[v] ^= self.x_images[v]
        for u in set_bits(around):
            self.neighbours[u] ^= around ^ (1 << u)
            self.x_images[u] ^= self.z_images[u]

    def best_move(self, v: int) -> tuple[int, ...]:
        """The vertices to complement at, in order. There are none if no move helps, or the work allowed is done."""
        if self.rows_read > _MOST_ROWS_READ:
            return ()
        around = self.neighbours[v]
        degree = around.bit_count()
        best: tuple[int, ...] = ()
        most = 0
        if (saved := self._edges_between(around, around) - degree * (degree - 1) // 2) > 0:
            best, most = (v,), saved
        for u in set_bits(around >> v << v):  # the lower neighbours have tried their edge to v
            if (saved := self._saved_by_pivot(u, v)) > most:
                best, most = (u, v, u), saved
        return best

    def _saved_by_pivot(self, u: int, v: int) -> int:
        """A pivot toggles the edges between three sets: the neighbours of u alone, of v alone, and of both."""
        of_u, of_v = self.neighbours[u] ^ (1 << v), self.neighbours[v] ^ (1 << u)
        both = of_u & of_v
        saved = 0
        for first, second in ((of_u ^ both, of_v ^ both), (both, of_u ^ of_v)):
            saved += 2 * self._edges_between(first, second) - first.bit_count() * second.bit_count()
        return saved

    def _edges_between(self, first: int, second: int) -> int:
        """An edge with both ends in both sets counts twice."""
        smaller, larger = sorted((first, second), key=int.bit_count)
        self.rows_read += 1 + smaller.bit_count()
        return sum((self.neighbours[v] & larger).bit_count() for v in set_bits(smaller))
