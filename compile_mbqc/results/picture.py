"""A layout or a lattice as a picture: some layers of the first QPU, and what each QPU does in each layer."""

from typing import Any

import numpy as np

from compile_mbqc.results.records import LAYER, QPU, VERTEX, LatticeRecord, LayoutRecord, Record, X, Y
from hamlets.base.arrays import Array
from hamlets.base.pictures import colours, new_figure, whole_ticks

_IDLE, _COMPUTES, _CONNECTS = range(3)
_ACTIVITY_COLOURS = {"idle": "white", "computes": "#7aa6cf", "connects": "#f28e2b"}  # in that order

# These are set by eye.
_FIGURE_INCHES = (14, 6.5)
_MOST_LAYERS = 4  # drawn side by side
_ROUTE_GREY = 0.8
_MARKERS_ACROSS = 150  # points, for a whole row of the grid
_LARGEST_MARKER = 300  # square points
_RINGS_A_MARKER = 14  # a marker's width over its ring's
_MOST_RULED_LAYERS = 150  # in a deeper schedule, the white lines between layers would hide the colours


def draw(record: Record, title: str, depth: int) -> Any:
    fill, legend = _fill_and_legend(record)
    figure = new_figure(f"{title}\n{legend}; a ring marks a link to another layer", _FIGURE_INCHES)
    above, below = figure.subfigures(2, height_ratios=(2, 1))

    qpu = record.sites[:, QPU].min()
    on_qpu = record.sites[:, QPU] == qpu
    first_layer = record.sites[:, LAYER]
    last_layer = _last_layers(record)
    layers = _evenly_spaced(np.unique(first_layer[on_qpu]))
    [panels] = above.subplots(1, len(layers), squeeze=False)
    for axes, layer in zip(panels, layers, strict=True):
        shown = on_qpu & (first_layer <= layer) & (layer <= last_layer)
        _draw_layer(axes, record, shown, fill)
        axes.set_title(f"QPU {qpu}, layer {layer}")

    _draw_schedule(below.subplots(), record, depth)
    return figure


def _fill_and_legend(record: Record) -> tuple[Array, str]:
    """A colour for each state or cell, and the words that explain them."""
    if isinstance(record, LayoutRecord):
        [blue] = colours(1)
        fill = np.full((len(record.states), 3), _ROUTE_GREY)
        fill[record.vertex_states] = blue
        return fill, "blue states hold a vertex, grey ones route"
    assert isinstance(record, LatticeRecord)
    return colours(record.vertex_count)[record.cells[:, VERTEX]], "cells are coloured by vertex"


def _last_layers(record: Record) -> Array:
    """The last layer in which each state or cell has its site."""
    last = record.sites[:, LAYER].copy()
    if isinstance(record, LayoutRecord):
        states, held_until = record.held.T
        last[states] = held_until
    return last


def _evenly_spaced(layers: Array) -> Array:
    picks = np.linspace(0, len(layers) - 1, _MOST_LAYERS).round().astype(int)
    return np.asarray(layers[np.unique(picks)])


def _draw_layer(axes: Any, record: Record, shown: Array, fill: Array) -> None:
    from matplotlib.collections import LineCollection

    position = record.sites[:, [X, Y]]
    links = record.local_ends
    in_layer = shown[links].all(axis=1)
    axes.add_collection(LineCollection(list(position[links[in_layer]]), colors="0.3", linewidths=1, zorder=1))

    has_ring = np.zeros(len(position), bool)
    has_ring[links[~in_layer]] = True
    area = min(_LARGEST_MARKER, (_MARKERS_ACROSS / max(record.grid)) ** 2)
    ring_widths = np.where(has_ring[shown], area**0.5 / _RINGS_A_MARKER, 0)
    x, y = position[shown].T
    axes.scatter(x, y, s=area, c=fill[shown], edgecolors="black", linewidths=ring_widths)
    width, height = record.grid
    axes.set(xlim=(-0.6, width - 0.4), ylim=(height - 0.4, -0.6), aspect="equal", xticks=[], yticks=[])


def _draw_schedule(axes: Any, record: Record, depth: int) -> None:
    from matplotlib.colors import ListedColormap
    from matplotlib.patches import Patch

    qpu = record.sites[:, QPU]
    qpus = qpu.max() + 1
    activity = np.full((qpus, depth), _IDLE)
    activity[qpu, record.sites[:, LAYER]] = _COMPUTES
    activity[qpu[record.remote_ends], record.connection_layers[:, None]] = _CONNECTS
    axes.pcolormesh(
        np.arange(depth + 1) - 0.5,
        np.arange(qpus + 1) - 0.5,
        activity,
        cmap=ListedColormap(list(_ACTIVITY_COLOURS.values())),
        vmin=_IDLE,
        vmax=_CONNECTS,
        ec="white",
        lw=1.0 if depth <= _MOST_RULED_LAYERS else 0.0,
        rasterized=True,
    )
    axes.set(xlabel="layer", ylabel="QPU", ylim=(qpus - 0.5, -0.5))
    keys = [Patch(facecolor=colour, edgecolor="0.5", label=name) for name, colour in _ACTIVITY_COLOURS.items()]
    axes.legend(handles=keys, loc="center left", bbox_to_anchor=(1, 0.5), frameon=False)
    whole_ticks(axes.xaxis)
    whole_ticks(axes.yaxis)
