"""Where parallel work runs: this machine's cores, or a Dask cluster."""

import os
from collections.abc import Iterator
from concurrent.futures import Executor, ThreadPoolExecutor
from contextlib import AbstractContextManager, contextmanager, nullcontext

from hamlets.base.errors import InputError, missing_extra

_CONNECT_SECONDS = 10  # a round number: time for a busy scheduler to answer, yet a mistyped address soon fails


def usable_cores() -> int:
    """The cores that this process may run on, which can be fewer than the machine has."""
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def local_or(executor: Executor | None) -> AbstractContextManager[Executor]:
    """The caller's executor, or else threads, which suit kernels that release the GIL."""
    return nullcontext(executor) if executor else ThreadPoolExecutor(usable_cores())


@contextmanager
def cluster(address: str | None) -> Iterator[Executor | None]:
    """An executor on the Dask scheduler at this address, or None without an address."""
    if address is None:
        yield None
        return
    try:
        from distributed import Client
    except ImportError:
        raise missing_extra("--scheduler", "cluster") from None
    try:
        client = Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(f"cannot reach a Dask scheduler at {address}: {error}") from None
    with client:
        yield client.get_executor(pure=False)
