"""Tools that every layer uses and that know nothing of graphs or quantum states."""

__all__ = [
    "arrays",  # the `Array` type, read-only copies, and grouping
    "errors",  # the exceptions, checks of arguments, and the wording of messages
    "gf2",  # linear algebra over GF(2)
    "kernels",  # the decorators that make Numba kernels
    "limits",  # the largest inputs accepted
    "paths",  # a file's name and suffix
    "pictures",  # figures, colours and picture files
    "sparse",  # sparse matrices that every supported scipy accepts
    "stopwatch",  # the seconds that each stage of a job takes
    "workers",  # executors, on this machine's cores or on a Dask cluster
    "writing",  # writing a file or a folder whole or not at all
]
