"""Bell pairs on the links of a line and a ring of 8 hamlets with 2 mayors each.

The baseline is BURY with VCG, which swaps entanglement along shortest paths. `auto` is run with that protocol too,
to tell the partition's share of the gain from the protocol's.
"""

from statistics import geometric_mean

from common import EFFORTS, parser, print_row, slashed, start_table

import hamlets
import protocols

K = 8
MAYORS = 2  # the fewest that can pass entanglement on
TOPOLOGIES = ("line", "ring")
GRAPHS = ["grid:6x6", "grid:40x40", "rhg:5", "regular:3,200", "qaoa:40"]
BASELINE = "BURY with VCG"
VARIANTS = {  # a method, and a protocol
    BASELINE: ("bury", "vcg"),
    "`auto` with VCG": ("auto", "vcg"),
    "`auto` with the default protocol": ("auto", "auto"),
}


def bell_pairs(graph: hamlets.Graph, method: str, protocol: str, effort: str) -> dict[str, int]:
    """The pairs of a verified plan on each topology."""
    found = {}
    for topology in TOPOLOGIES:
        plan = protocols.distribute(
            graph, K, topology=topology, mayors=MAYORS, method=method, protocol=protocol, effort=effort
        )
        found[topology] = plan.bell_pairs
    return found


def main() -> None:
    options = parser(__doc__)
    options.add_argument("--effort", choices=EFFORTS, default="fast")
    arguments = options.parse_args()
    sources = ["grid:4x4"] if arguments.quick else GRAPHS
    effort = arguments.effort

    start_table("Bell pairs, line / ring", ["graph", *VARIANTS])
    rows = []
    for source in sources:
        graph = hamlets.load(source)
        row = {name: bell_pairs(graph, method, protocol, effort) for name, (method, protocol) in VARIANTS.items()}
        print_row(f"`{source}`", *(slashed(pairs.values()) for pairs in row.values()))
        rows.append(row)

    def mean_ratio(name: str, topology: str) -> str:
        return f"{geometric_mean(row[name][topology] / row[BASELINE][topology] for row in rows):.2f}"

    means = [slashed(mean_ratio(name, topology) for topology in TOPOLOGIES) for name in VARIANTS]
    print_row("geometric mean over BURY", *means)


if __name__ == "__main__":
    main()
