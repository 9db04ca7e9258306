"""OneQ: fusion layouts, with our sweep as the default mapper and the paper's by its name."""

__all__ = [
    "backend",  # `--backend oneq`
    "baseline",  # the cluster-state estimate
    "mappers",  # the table of mappers, and running one on each QPU's share
]
