"""The partitioners, one file a method: each takes a `Task` and returns every vertex's hamlet."""

__all__ = [
    "bury",  # the paper's method, which is also a quick start for others
    "metis",  # METIS, with and without repair
    "registry",  # the table of methods
    "repair",  # makes any assignment respect the capacities and pins
    "search",  # the default method, and the parts of it that dynamic placement uses
    "task",  # the question that every method answers
]
