"""Figures 5 to 12 of the Quantum Hamlets paper, drawn again with Mt-KaHyPar and `auto` at effort `fast` added."""

from pathlib import Path
from statistics import mean
from typing import NamedTuple

from common import parser
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from peers import MT_KAHYPAR, PROTOCOLS, bell_pairs, installed

import hamlets

FEW_METHODS = ("auto", "bury", "metis", MT_KAHYPAR)
ALL_METHODS = (*FEW_METHODS, "bury-seeded", "kernighan-lin", "random", "saran-vazirani")
LINE_STYLES = ("solid", "dashed", "dotted")  # one for each k
FIRST_FIGURE = {"vcg": 5, "cut-rank": 9}  # the paper draws the four families once for each protocol


class Family(NamedTuple):
    title: str
    x_label: str
    sources: dict[int, str]  # the generator at each x
    ks: tuple[int, ...]
    methods: tuple[str, ...] = FEW_METHODS
    samples: int = 1  # the random graphs that a point averages


def regular_graphs(degree: int) -> Family:
    sources = {villagers: f"regular:{degree},{2 * villagers}" for villagers in (10, 25, 50, 100)}
    return Family(f"{degree}-regular graphs", "villagers a hamlet", sources, (2,), ALL_METHODS, samples=3)


FAMILIES = [
    Family("compiled QAOA", "qubits", {n: f"qaoa:{n}" for n in (20, 60, 100, 160)}, (2, 10, 20)),
    Family("square grids", "vertices", {n * n: f"grid:{n}x{n}" for n in (5, 10, 20, 30, 40)}, (2, 5, 10)),
    regular_graphs(3),
    regular_graphs(6),
]
QUICK_FAMILIES = [Family("square grids", "vertices", {9: "grid:3x3"}, (2,))]


def mean_bell_pairs(source: str, samples: int, k: int, method: str) -> dict[str, float]:
    found = [bell_pairs(hamlets.load(source, seed=seed), k, method, "fast") for seed in range(samples)]
    return {protocol: mean(pairs[protocol] for pairs in found) for protocol in PROTOCOLS}


def draw_family(family: Family, index: int, usable: list[str], panels: dict[str, Axes]) -> None:
    """Draw a line for each k and method, on each protocol's panel."""
    styles = dict(zip(family.ks, LINE_STYLES, strict=False))
    methods = [method for method in family.methods if method in usable]
    for k, style in styles.items():
        for method in methods:
            points = [mean_bell_pairs(source, family.samples, k, method) for source in family.sources.values()]
            colour = f"C{ALL_METHODS.index(method)}"
            label = method if k == family.ks[0] else None
            for protocol, axes in panels.items():
                pairs = [point[protocol] for point in points]
                axes.plot(list(family.sources), pairs, linestyle=style, color=colour, marker=".", label=label)
    key = ", ".join(f"{k} {style}" for k, style in styles.items())
    for protocol, axes in panels.items():
        title = f"Fig. {FIRST_FIGURE[protocol] + index}: {family.title}\nk = {key}"
        axes.set(title=title, xlabel=family.x_label, ylabel=f"Bell pairs, {protocol}", ylim=(0, None))
    panels["vcg"].legend(frameon=False)


def main() -> None:
    options = parser(__doc__)
    options.add_argument("output", type=Path, help="the picture to write, such as docs/paper-figures.png")
    arguments = options.parse_args()
    families = QUICK_FAMILIES if arguments.quick else FAMILIES
    usable = installed(ALL_METHODS)
    figure = Figure(figsize=(17, 8), layout="constrained")
    columns = figure.subplots(len(PROTOCOLS), len(families), squeeze=False).T
    for index, family in enumerate(families):
        print(f"Drawing {family.title}", flush=True)
        draw_family(family, index, usable, dict(zip(PROTOCOLS, columns[index], strict=True)))
    figure.savefig(arguments.output, dpi=80)


if __name__ == "__main__":
    main()
