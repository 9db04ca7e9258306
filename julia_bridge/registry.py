"""QuantumHamlets.jl's registries, which map vertex 1..n to hamlet 1..k."""

from collections.abc import Mapping

import hamlets
from hamlets.base.errors import InputError, whole_number


def to_registry(split: hamlets.Partition) -> dict[int, int]:
    """A partition as a registry. Vertex i is the i-th of the graph's order; in Julia, pass it through `Dict`.

    >>> to_registry(hamlets.partition([("a", "b")], assignment=[1, 0]))
    {1: 2, 2: 1}
    """
    return {v: hamlet + 1 for v, hamlet in enumerate(split.homes.tolist(), 1)}


def from_registry(graph: object, registry: Mapping[int, int], k: int | None = None) -> hamlets.Partition:
    """The partition that a registry describes, of anything that `hamlets.load` takes."""
    graph = hamlets.load(graph)
    registry = dict(registry)
    if set(registry) != set(range(1, len(graph) + 1)):
        raise InputError(f"a registry's keys must be the vertices 1 to {len(graph)}")
    homes = [whole_number(registry[v + 1], "a registry's hamlet", 1) - 1 for v in range(len(graph))]
    return hamlets.partition(graph, k, assignment=homes)
