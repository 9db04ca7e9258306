"""What has to cross between hamlets under each protocol, and so what a partition costs in Bell pairs."""

__all__ = [
    "bicliques",  # what one Bell pair can make
    "blocks",  # the cut edges, and the cut as a matrix
    "certifying",  # certificates of a matching and a rank, for a checker
    "counting",  # a partition's costs, and the tables of pairwise protocols
    "disentangling",  # gates between hamlets that prepare the state for fewer pairs than the pairwise sum
    "gathering",  # the relay's form in which parities flow up a tree
    "matching",  # maximum matchings, minimum covers and their stars
    "rank",  # ranks over GF(2), and their terms
    "relay",  # the cheapest relay
    "stops",  # the way of a forwarded parity
]
