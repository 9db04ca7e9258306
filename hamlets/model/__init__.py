"""The frozen types that the other layers pass around: graphs, programs, networks and costs."""

__all__ = [
    "angles",  # measurement angles, as numbers or in an unbound parameter
    "binding",  # giving a program's parameters their values
    "certificates",  # evidence for a matching's size and for a rank
    "costs",  # `Costs`, the Bell pairs of a partition
    "expressions",  # arithmetic on parameters
    "graph",  # `Graph`, and building one from edges
    "labels",  # vertices' labels to and from JSON
    "measurements",  # what a program does to each vertex
    "network",  # `Network` and `Link`
    "program",  # `Program`, a graph with measurements
    "routes",  # the cheapest ways between hamlets
    "source",  # the user's circuit, in library gates
    "stabilizers",  # the signed stabilizers of a state
    "topologies",  # the table of named shapes of network
    "verdict",  # what a checker's "yes" covers
]
