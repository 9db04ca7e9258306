"""`hamlets.partition` and its result: a request is checked, and then carried out."""

__all__ = [
    "entry",  # `partition` itself
    "request",  # the names of protocols that a request may give
    "result",  # `Partition`
]
