"""The default partitioner, `auto`: simulated annealing on the cost of the protocol in use."""

__all__ = [
    "arrangement",  # places whole parts on a network
    "auto",  # the partitioner, and how many steps each effort buys
    "balance",  # capacities as a penalty, also at many instants
    "bits",  # sets of hamlets as integers, and the most hamlets that one holds
    "budget",  # how long one run lasts
    "copies",  # the annealer of vertex cover grafting's cost
    "problem",  # the graph as the annealers see it
]
