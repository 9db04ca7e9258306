"""`hamlets.partition` and its result: a request is checked, and then carried out."""

__all__ = [
    "entry",  # `partition` itself
    "machine",  # the network that a request describes
    "request",  # the protocols that a request may name, and a source that is already loaded
    "result",  # `Partition`
    "sizes",  # refuses a graph that is too large for a method before it is built
]
