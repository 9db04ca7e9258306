"""A layout or a lattice as a picture: some layers of the first QPU, and what each QPU does in each layer."""

from typing import Any

import numpy as np
from matplotlib.collections import LineCollection
from matplotlib.colors import ListedColormap
from matplotlib.patches import Patch

from compile_mbqc.results.compiled import Compiled, Lattice, Layout
from hamlets.base.arrays import Array
from hamlets.base.pictures import colours, new_figure, whole_ticks

_MOST_LAYERS = 4
_WORK = {"idle": "white", "computes": "#7aa6cf", "connects": "#f28e2b"}


def draw(result: Compiled) -> Any:
    if isinstance(result, Layout):
        sites, links, remote = result.states, result.fusions[:, [0, 2]], result.remote[:, [0, 2, 4]]
        fill = np.full((len(sites), 3), 0.8)
        fill[result.vertices[:, 0]] = colours(1)[0]
        legend, held = "blue states hold a vertex, grey ones route", result.held
    else:
        assert isinstance(result, Lattice)
        sites, links, remote, fill = (
            result.cells[:, :4],
            result.links,
            result.remote,
            colours(len(result.graph))[result.cells[:, 4]],
        )
        legend, held = "cells are coloured by vertex", np.zeros((0, 2), int)
    last = sites[:, 1].copy()
    last[held[:, 0]] = held[:, 1]
    own = sites[:, 0] == sites[:, 0].min()
    layers = np.unique(sites[own, 1])
    layers = layers[np.unique(np.linspace(0, len(layers) - 1, _MOST_LAYERS).round().astype(int))]
    figure = new_figure(f"{repr(result).strip('<>')}\n{legend}; a ring marks a link to another layer", (14, 6.5))
    above, below = figure.subfigures(2, height_ratios=(2, 1))
    for axes, layer in zip(above.subplots(1, len(layers), squeeze=False)[0], layers, strict=True):
        _layer(axes, result.grid, sites, own & (sites[:, 1] <= layer) & (layer <= last), links, fill)
        axes.set_title(f"QPU {sites[own, 0][0]}, layer {layer}")
    _schedule(below.subplots(), sites, remote, result.depth)
    return figure


def _layer(axes: Any, grid: tuple[int, int], sites: Array, shown: Array, links: Array, fill: Array) -> None:
    inside, ringed = shown[links].all(axis=1), np.zeros(len(sites), bool)
    ringed[links[~inside]] = True
    size = min(300, (150 / max(grid)) ** 2)
    axes.add_collection(LineCollection(list(sites[links[inside], 2:]), colors="0.3", linewidths=1, zorder=1))
    axes.scatter(
        *sites[shown, 2:].T, s=size, c=fill[shown], edgecolors="black", linewidths=ringed[shown] * size**0.5 / 14
    )
    axes.set(xlim=(-0.6, grid[0] - 0.4), ylim=(grid[1] - 0.4, -0.6), aspect="equal", xticks=[], yticks=[])


def _schedule(axes: Any, sites: Array, remote: Array, depth: int) -> None:
    work = np.zeros((sites[:, 0].max() + 1, depth), int)
    work[sites[:, 0], sites[:, 1]] = 1
    work[sites[remote[:, :2], 0], remote[:, 2:]] = 2
    edges = (np.arange(side + 1) - 0.5 for side in work.shape[::-1])
    palette = ListedColormap(list(_WORK.values()))
    axes.pcolormesh(*edges, work, cmap=palette, vmin=0, vmax=2, ec="white", lw=float(depth <= 150), rasterized=True)
    axes.set(xlabel="layer", ylabel="QPU", ylim=(len(work) - 0.5, -0.5))
    keys = [Patch(facecolor=colour, edgecolor="0.5", label=name) for name, colour in _WORK.items()]
    axes.legend(handles=keys, loc="center left", bbox_to_anchor=(1, 0.5), frameon=False)
    whole_ticks(axes.xaxis)
    whole_ticks(axes.yaxis)
