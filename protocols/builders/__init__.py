"""Turn the transfers that were planned for a partition into operations on villagers and mayors."""

__all__ = [
    "registry",  # the table of protocols, and `build`
]
