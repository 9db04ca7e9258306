"""Bell pairs of `auto` beside BURY, METIS and Mt-KaHyPar, on fully linked hamlets of ceil(n / k) villagers."""

from statistics import geometric_mean

from common import EFFORTS, parser, print_row, slashed, start_table
from peers import MT_KAHYPAR, PROTOCOLS, bell_pairs, installed

import hamlets

CASES = [  # a generator, and k
    ("grid:6x6", 3),
    ("grid:40x40", 10),
    ("grid:100x100", 8),
    ("rhg:5", 4),
    ("regular:3,200", 2),
    ("regular:6,2000", 8),
    ("qaoa:40", 2),
    ("qaoa:120", 20),
]


def main() -> None:
    options = parser(__doc__)
    options.add_argument("--effort", nargs="+", choices=EFFORTS, default=["fast", "default"])
    arguments = options.parse_args()
    cases = CASES[:1] if arguments.quick else CASES
    efforts = ["fast"] if arguments.quick else arguments.effort
    peers = installed(["bury", "metis", MT_KAHYPAR])
    columns = [*peers, *(f"auto, {effort}" for effort in efforts)]

    start_table("Bell pairs, VCG / cut-rank", ["graph", "vertices", "k", *columns])
    rows = []
    for source, k in cases:
        graph = hamlets.load(source)
        row = {peer: bell_pairs(graph, k, peer, "default") for peer in peers}
        for effort in efforts:
            row[f"auto, {effort}"] = bell_pairs(graph, k, "auto", effort)
        print_row(f"`{source}`", len(graph), k, *(slashed(row[column].values()) for column in columns))
        rows.append(row)

    start_table(f"Geometric mean of {len(rows)} cases, over BURY with VCG", ["protocol", *columns])
    for protocol in PROTOCOLS:
        means = [geometric_mean(row[column][protocol] / row["bury"]["vcg"] for row in rows) for column in columns]
        print_row(protocol, *(f"{mean:.2f}" for mean in means))


if __name__ == "__main__":
    main()
