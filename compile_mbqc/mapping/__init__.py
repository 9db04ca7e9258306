"""What the back ends share on the way from a graph to photons."""

__all__ = [
    "cells",  # what a mapper of layouts returns
    "fusion_graph",  # a piece as resource states and fusions, before routing
    "job",  # the graph with its build order, and its qubits on each QPU
    "photons",  # from cells to a `Layout`
    "pieces",  # what a mapper of layouts takes: one QPU's qubits
    "request",  # what `compile` hands to a back end
    "routing",  # cheapest paths over free sites
]
