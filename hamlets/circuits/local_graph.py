"""A graph state with a Clifford gate on each vertex, under rewrites that keep the state.

Local complementation at u toggles the edges among u's neighbours. Pivoting on an edge uv toggles those between the
neighbours of u alone, of v alone and of both, and exchanges u and v. Each changes the state only by one-qubit Clifford
gates (Van den Nest, Dehaene and De Moor, 2004), which the vertices' gates make up for. Only u, and in a pivot v, get a
gate that is not diagonal, so any other vertex may be an input in any state.
"""

from itertools import combinations

from hamlets.circuits.cliffords import HADAMARD, IDENTITY, PAULI_Z, PHASE, ROOT_X_INVERSE, Clifford, product
from hamlets.model.graph import Graph


class LocalGraph:
    def __init__(self, graph: Graph) -> None:
        ends, indices = graph.indptr.tolist(), graph.indices.tolist()
        self.neighbours = {v: set(indices[ends[v] : ends[v + 1]]) for v in range(len(graph))}
        self.gates = [IDENTITY] * len(graph)  # applied after the edges

    def complement(self, u: int) -> None:
        near = self.neighbours[u]
        self._add_gate(u, ROOT_X_INVERSE)
        for w in near:
            self._add_gate(w, PHASE)
            self.neighbours[w] ^= near - {w}

    def edges_added_by_complement(self, u: int) -> int:
        near = self.neighbours[u]
        return len(near) * (len(near) - 1) // 2 - self._edges_between(near, near)

    def pivot(self, u: int, v: int) -> None:
        only_u, only_v, both = groups = self._groups(u, v)
        self._add_gate(u, HADAMARD)
        self._add_gate(v, HADAMARD)
        for w in both:
            self._add_gate(w, PAULI_Z)
        for first, second in (*combinations(groups, 2), ({u, v}, only_u | only_v)):
            for w in first:
                self.neighbours[w] ^= second
            for w in second:
                self.neighbours[w] ^= first

    def edges_added_by_pivot(self, u: int, v: int) -> int:
        pairs = combinations(sorted(self._groups(u, v), key=len), 2)
        return sum(len(small) * len(large) - 2 * self._edges_between(small, large) for small, large in pairs)

    def delete(self, u: int, outcome: bool) -> None:
        """Project u onto |0> or |1>, in front of its gate."""
        for w in self.neighbours.pop(u):
            self.neighbours[w].remove(u)
            if outcome:
                self._add_gate(w, PAULI_Z)

    def _add_gate(self, v: int, gate: Clifford) -> None:
        self.gates[v] = product(gate, self.gates[v])

    def _groups(self, u: int, v: int) -> tuple[set[int], set[int], set[int]]:
        """The other neighbours of u alone, of v alone, and of both."""
        near_u, near_v = self.neighbours[u] - {v}, self.neighbours[v] - {u}
        return near_u - near_v, near_v - near_u, near_u & near_v

    def _edges_between(self, first: set[int], second: set[int]) -> int:
        """An edge with both ends in both sets counts twice."""
        return sum(len(self.neighbours[w] & second) for w in first)
