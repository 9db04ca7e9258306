"""`hamlets.partition` and its result: a request is checked, and then carried out."""

__all__ = [
    "entry",  # `partition` itself
    "request",  # the names of protocols that a request may give
    "result",  # `Partition`
    "sizes",  # refuses a graph that is too large for a method before it is built
]
