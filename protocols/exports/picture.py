"""A plan as a picture: the graph by hamlet, the load on each link, and the schedule.

The limits and sizes here were set by eye, for panels of five inches.
"""

from typing import Any

import networkx as nx
import numpy as np
from matplotlib.collections import LineCollection

from hamlets.base.arrays import Array
from hamlets.base.errors import counted
from hamlets.base.pictures import colours, new_figure, whole_ticks
from hamlets.model.graph import describe
from hamlets.partitioning.result import Partition
from protocols.operations import Protocol
from protocols.schedule import Schedule

_PANEL_INCHES = 5
_MOST_VERTICES = 1200  # past this or the next, the graph is not drawn
_MOST_EDGES = 5000
_MOST_LABELS = 60
_MOST_SPRUNG = 300  # vertices for which a spring layout is quick
_MOST_NAMED_LINKS = 45
_MOST_CELLS_A_SIDE = 400  # a longer schedule is binned


def draw(protocol: Protocol, split: Partition) -> Any:
    schedule = Schedule(protocol, split.network)
    show_graph = len(split.graph) <= _MOST_VERTICES and len(split.graph.edges) <= _MOST_EDGES
    count = 3 if show_graph else 2
    title = f"{describe(split.graph)}; {counted(protocol.bell_pairs, 'Bell pair')} with the {protocol.name} protocol"
    figure = new_figure(title, (_PANEL_INCHES * count, _PANEL_INCHES))
    panels = figure.subplots(1, count)
    if show_graph:
        _draw_graph(panels[0], split)
    _draw_links(panels[-2], schedule)
    _draw_rounds(panels[-1], schedule)
    return figure


def _layout(graph: Any) -> Array:
    """Classical scaling of the graph's distances, which draws a lattice as one; then springs, if it is small."""
    from scipy.sparse.csgraph import shortest_path

    n = len(graph)
    if n < 3:
        return np.column_stack((np.arange(n), np.zeros(n)))
    distance = shortest_path(nx.to_scipy_sparse_array(graph, format="csr", dtype=float).toarray(), unweighted=True)
    between_components = distance[np.isfinite(distance)].max() + 1
    squares = np.minimum(distance, between_components) ** 2
    values, vectors = np.linalg.eigh(squares.mean(0) + squares.mean(1)[:, None] - squares - squares.mean())
    largest_two = [-1, -2]
    points = vectors[:, largest_two] * np.sqrt(np.abs(values[largest_two]))
    points += np.random.default_rng(0).normal(0, 0.05, (n, 2))  # which parts vertices that would coincide
    if n <= _MOST_SPRUNG and nx.is_connected(graph):
        points = np.array(list(nx.kamada_kawai_layout(graph, pos=dict(enumerate(points))).values()))
    return np.asarray(points)


def _short(label: object, most: int) -> str:
    text = "".join(c if c.isprintable() else " " for c in str(label))
    return text if len(text) <= most else text[: most - 1] + "…"


def _draw_graph(axes: Any, split: Partition) -> None:
    edges = split.graph.edges
    graph = nx.empty_graph(len(split.graph))
    graph.add_edges_from(edges.tolist())
    points = _layout(graph)
    cut = split.homes[edges[:, 0]] != split.homes[edges[:, 1]]
    axes.add_collection(LineCollection(list(points[edges[~cut]]), colors="0.78", linewidths=0.8, zorder=1))
    axes.add_collection(
        LineCollection(list(points[edges[cut]]), colors="0.15", linewidths=0.8, linestyles=":", zorder=1)
    )

    size = min(330, 16000 / len(graph))
    ring = 0.5 + size**0.5 / 10
    covered = {label for cover in split.covers().values() for label in cover}
    rings = [ring if label in covered else 0.0 for label in split.graph.labels]
    fill = colours(len(split.network))[split.homes]
    axes.scatter(*points.T, s=size, c=fill, edgecolors="black", linewidths=rings)
    if len(graph) <= _MOST_LABELS:
        for point, label in zip(points, split.graph.labels, strict=True):
            axes.text(*point, _short(label, 6), ha="center", va="center", fontsize=7, parse_math=False)
    axes.set(title="Vertices by hamlet; the cover is ringed", aspect="equal", adjustable="datalim")
    axes.axis("off")


def _draw_links(axes: Any, schedule: Schedule) -> None:
    network, loads = schedule.network, schedule.link_loads
    graph = nx.empty_graph(len(network))
    graph.add_edges_from(network.links or loads)
    is_line = nx.is_tree(graph) and max(degree for _, degree in graph.degree) <= 2
    on_circle = is_line or nx.density(graph) > 0.5 or len(graph) > _MOST_VERTICES
    points = np.array(list(nx.circular_layout(graph).values())) if on_circle else _layout(graph)

    heaviest = max(loads.values(), default=1)
    widths = [0.5 + 6 * loads.get(pair, 0) / heaviest for pair in graph.edges]
    segments = [points[list(pair)] for pair in graph.edges]
    axes.add_collection(LineCollection(segments, colors="0.6", linewidths=widths, zorder=1))
    if len(loads) <= _MOST_LABELS:
        box = {"facecolor": "white", "edgecolor": "none", "pad": 1}
        for (a, b), load in loads.items():
            off_centre = 0.56 * points[a] + 0.44 * points[b]  # links cross at their centres
            axes.text(*off_centre, load, ha="center", va="center", fontsize=8, bbox=box)
    axes.scatter(*points.T, s=min(900, 12000 / len(network)), c=colours(len(network)), zorder=2)
    if len(network) <= _MOST_LABELS:
        for point, name in zip(points, network.names, strict=True):
            axes.text(*point, _short(name, 10), ha="center", va="center", fontsize=9, parse_math=False)
    axes.set(title="Bell pairs on each link", aspect="equal", adjustable="datalim")
    axes.margins(0.1)
    axes.axis("off")


def _draw_rounds(axes: Any, schedule: Schedule) -> None:
    row = {pair: i for i, pair in enumerate(schedule.link_loads)}
    cells = np.array([(t, row[pair]) for t, links in enumerate(schedule.rounds, 1) for pair in links]).reshape(-1, 2)
    width = max(1, len(schedule.rounds))
    height = max(1, len(row))
    bins = [min(width, _MOST_CELLS_A_SIDE), min(height, _MOST_CELLS_A_SIDE)]
    extent = [(0.5, width + 0.5), (-0.5, height - 0.5)]
    busy, *borders = np.histogram2d(cells[:, 0], cells[:, 1], bins=bins, range=extent)
    darkest = 1.3 * max(1, busy.max())
    gap = _gap_between_cells(max(width, height))
    axes.pcolormesh(*borders, busy.T, cmap="Blues", vmin=0, vmax=darkest, ec="white", lw=gap, rasterized=True)
    axes.invert_yaxis()
    if len(row) <= _MOST_NAMED_LINKS:
        names = schedule.network.names
        labels = [f"{_short(names[a], 10)} - {_short(names[b], 10)}" for a, b in row]
        axes.set_yticks(range(len(row)), labels, fontsize=min(9, 300 / height), parse_math=False)
    axes.set(title=f"Schedule: {counted(len(schedule.rounds), 'round')}", xlabel="round", ylabel="link")
    whole_ticks(axes.xaxis)


def _gap_between_cells(side: int) -> float:
    if side <= 30:
        return 2
    return 0.5 if side <= 100 else 0
