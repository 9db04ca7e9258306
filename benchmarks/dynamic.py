"""Bell pairs against memory on 4 hamlets, for static plans and for those that generate while measuring.

The baseline is the Quantum Hamlets paper's scheme (section VII): rigid layers, partitioned by BURY.
"""

from common import EFFORTS, parser, print_row, start_table

import hamlets
import protocols

K = 4
CIRCUITS = ["qft:36", "qaoa-circuit:36", "rca:36", "vqe:36"]
COLUMNS = ["static", "rigid, BURY", "rigid", "eager", "eager, least memory"]


def plans(program: hamlets.Graph, effort: str) -> list[protocols.Plan]:
    """A verified plan for each column. `rigid` and `eager` get the capacity that the baseline needs."""
    baseline = protocols.distribute(program, K, dynamic="rigid", method="bury")
    capacity = baseline.partition.network.capacities
    return [
        protocols.distribute(program, K, effort=effort),
        baseline,
        protocols.distribute(program, dynamic="rigid", capacity=capacity, effort=effort),
        protocols.distribute(program, dynamic="eager", capacity=capacity, effort=effort),
        protocols.distribute(program, K, dynamic="eager", effort=effort),
    ]


def main() -> None:
    options = parser(__doc__)
    options.add_argument("--translation", choices=["simplified", "plain"], default="simplified")
    options.add_argument("--effort", choices=EFFORTS, default="fast")
    arguments = options.parse_args()
    sources = ["qft:4"] if arguments.quick else CIRCUITS
    effort = arguments.effort

    start_table("Bell pairs (villagers a hamlet)", ["circuit", "vertices", *COLUMNS])
    for source in sources:
        program = hamlets.load(source, translation=arguments.translation)
        cells = [f"{plan.bell_pairs} ({plan.partition.network.capacities[0]})" for plan in plans(program, effort)]
        print_row(f"`{source}`", len(program), *cells)


if __name__ == "__main__":
    main()
