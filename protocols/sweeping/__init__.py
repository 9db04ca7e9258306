"""Sweeps whose rows come from verified plans."""

__all__ = [
    "entry",  # `protocols.sweep`
    "measuring",  # the figures of one case's plan
]
