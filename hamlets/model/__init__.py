"""The frozen types that the other layers pass around: graphs, programs, networks and costs."""

__all__ = [
    "angles",  # measurement angles, as numbers or in an unbound parameter
    "costs",  # `Costs`, the Bell pairs of a partition
    "graph",  # `Graph`, and building one from edges
    "labels",  # vertices' labels to and from JSON
    "measurements",  # what a program does to each vertex
    "network",  # `Network` and `Link`
    "program",  # `Program`, a graph with measurements
    "routes",  # the cheapest ways between hamlets
    "topologies",  # the table of named shapes of network
]
