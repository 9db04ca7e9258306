"""The one way that a function becomes a Numba kernel.

Kernels are cached on disk and release the GIL, so threads run them in parallel. Division by zero does not raise in
them, which spares a check on every division.
"""

import atexit
import shutil
import tempfile
from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba

F = TypeVar("F", bound=Callable[..., Any])


def _compile(function: F, **options: bool) -> F:
    decorator = numba.njit(cache=True, nogil=True, error_model="numpy", **options)
    try:
        return cast(F, decorator(function))
    except RuntimeError:
        # No folder to cache in: a read-only install and home. Graphix cannot even be imported without one.
        folder = tempfile.mkdtemp(prefix="hamlets-")
        vars(numba.config)["CACHE_DIR"] = folder
        atexit.register(shutil.rmtree, folder, ignore_errors=True)
        return cast(F, decorator(function))


def kernel(function: F) -> F:
    """A kernel that may make arrays, and that Python or another kernel may call."""
    return _compile(function)


def lean_kernel(function: F) -> F:
    """A kernel that makes no arrays. It keeps no reference counts, so splitting a hot loop into these is free."""
    return _compile(function, _nrt=False, forceinline=True)


def outlined_kernel(function: F) -> F:
    """A lean kernel that its callers do not take a copy of. A long one with several callers compiles faster so."""
    return _compile(function, _nrt=False)


def inner_kernel(function: F) -> F:
    """A lean kernel that only other kernels call. It compiles faster for having no Python entry."""
    return _compile(function, _nrt=False, forceinline=True, no_cpython_wrapper=True, no_cfunc_wrapper=True)


def inlined(function: F) -> F:
    """A helper that is pasted into the kernels that call it, and so may hand a lean one a view of an array."""
    return cast(F, numba.njit(inline="always")(function))
