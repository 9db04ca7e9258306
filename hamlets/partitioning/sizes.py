"""Refuse a request that is past a limit before its graph is built."""

from contextlib import AbstractContextManager

from hamlets.base.errors import whole_number
from hamlets.base.limits import MAX_HAMLETS, check_limit, size_check
from hamlets.partitioners.registry import SIZE_CHECKS
from hamlets.transfers.disentangling.planning import check_vertices


def partitionable_sizes(method: str, k: int | None, protocol: str = "auto") -> AbstractContextManager[None]:
    """A block in which to load the graph. If `k` is not known yet, the method's check takes it for 1."""
    hamlets = 1 if k is None else whole_number(k, "the number of hamlets", 1)
    check_limit(hamlets, MAX_HAMLETS, "hamlets")
    check = SIZE_CHECKS.get(method) if isinstance(method, str) else None

    def check_size(vertices: int, edges: int) -> None:
        if protocol == "disentangle":
            check_vertices(vertices)
        if check:
            check(vertices, edges, hamlets)

    return size_check(check_size)
