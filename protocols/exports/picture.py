"""A plan as a picture: the graph by hamlet, the load on each link, and the schedule."""

from typing import Any

import networkx as nx
import numpy as np
from matplotlib.collections import LineCollection

from hamlets.base.arrays import Array
from hamlets.base.errors import counted
from hamlets.base.pictures import colours, new_figure, whole_ticks
from hamlets.model.graph import describe
from protocols.plan import Plan

_MOST_VERTICES, _MOST_EDGES, _MOST_LABELS = 1200, 5000, 60


def draw(plan: Plan) -> Any:
    split = plan.partition
    small = len(split.graph) <= _MOST_VERTICES and len(split.graph.edges) <= _MOST_EDGES
    panels = [_graph] * small + [_links, _schedule]
    title = f"{describe(split.graph)}; {counted(plan.bell_pairs, 'Bell pair')} with the {plan.protocol.name} protocol"
    figure = new_figure(title, (5 * len(panels), 5))
    for panel, axes in zip(panels, figure.subplots(1, len(panels)), strict=True):
        panel(axes, plan)
    return figure


def _layout(graph: Any) -> Array:
    """Classical scaling of the graph's distances, which draws a lattice as one; then springs, if it is small."""
    from scipy.sparse.csgraph import shortest_path

    if len(graph) < 3:
        return np.column_stack((np.arange(len(graph)), np.zeros(len(graph))))
    distance = shortest_path(nx.to_scipy_sparse_array(graph, format="csr", dtype=float).toarray(), unweighted=True)
    squares = np.minimum(distance, distance[np.isfinite(distance)].max() + 1) ** 2
    values, vectors = np.linalg.eigh(squares.mean(0) + squares.mean(1)[:, None] - squares - squares.mean())
    points = vectors[:, :-3:-1] * np.sqrt(np.abs(values[:-3:-1])) + np.random.default_rng(0).normal(
        0, 0.05, (len(graph), 2)
    )
    if len(graph) <= 300 and nx.is_connected(graph):
        points = np.array(list(nx.kamada_kawai_layout(graph, pos=dict(enumerate(points))).values()))
    return np.asarray(points)


def _graph(axes: Any, plan: Plan) -> None:
    split, graph = plan.partition, nx.empty_graph(len(plan.partition.graph))
    graph.add_edges_from(split.graph.edges.tolist())
    points, ends = _layout(graph), split.homes[split.graph.edges]
    cut, covered = ends[:, 0] != ends[:, 1], {label for cover in split.covers().values() for label in cover}
    axes.add_collection(LineCollection(list(points[split.graph.edges[~cut]]), colors="0.78", linewidths=0.8, zorder=1))
    axes.add_collection(
        LineCollection(list(points[split.graph.edges[cut]]), colors="0.15", linewidths=0.8, linestyles=":", zorder=1)
    )
    size, ringed = min(330, 16000 / len(graph)), [label in covered for label in split.graph.labels]
    fill = colours(len(split.network))[split.homes]
    axes.scatter(*points.T, s=size, c=fill, edgecolors="black", linewidths=np.multiply(ringed, 0.5 + size**0.5 / 10))
    for point, label in zip(points, split.graph.labels[: _MOST_LABELS * (len(graph) <= _MOST_LABELS)], strict=False):
        axes.text(*point, _short(label, 6), ha="center", va="center", fontsize=7, parse_math=False)
    axes.set(title="Vertices by hamlet; the cover is ringed", aspect="equal", adjustable="datalim")
    axes.axis("off")


def _short(label: object, most: int) -> str:
    text = "".join(c if c.isprintable() else " " for c in str(label))
    return text if len(text) <= most else text[: most - 1] + "…"


def _links(axes: Any, plan: Plan) -> None:
    network, loads = plan.partition.network, plan.link_loads
    graph = nx.empty_graph(len(network))
    graph.add_edges_from(network.links or loads)
    on_circle = (
        nx.density(graph) > 0.5
        or (nx.is_tree(graph) and max(d for _, d in graph.degree) <= 2)
        or len(graph) > _MOST_VERTICES
    )
    points = np.array(list(nx.circular_layout(graph).values())) if on_circle else _layout(graph)
    widths = [0.5 + 6 * loads.get(pair, 0) / max(loads.values(), default=1) for pair in graph.edges]
    axes.add_collection(
        LineCollection([points[list(pair)] for pair in graph.edges], colors="0.6", linewidths=widths, zorder=1)
    )
    for (a, b), load in loads.items() if len(loads) <= _MOST_LABELS else ():
        box = {"facecolor": "white", "edgecolor": "none", "pad": 1}
        axes.text(*(0.56 * points[a] + 0.44 * points[b]), load, ha="center", va="center", fontsize=8, bbox=box)
    axes.scatter(*points.T, s=min(900, 12000 / len(network)), c=colours(len(network)), zorder=2)
    for point, name in zip(points, network.names if len(network) <= _MOST_LABELS else (), strict=False):
        axes.text(*point, _short(name, 10), ha="center", va="center", fontsize=9, parse_math=False)
    axes.set(title="Bell pairs on each link", aspect="equal", adjustable="datalim")
    axes.margins(0.1)
    axes.axis("off")


def _schedule(axes: Any, plan: Plan) -> None:
    names, row = plan.partition.network.names, {pair: i for i, pair in enumerate(plan.link_loads)}
    cells = np.array([(t, row[pair]) for t, links in enumerate(plan.rounds, 1) for pair in links]).reshape(-1, 2)
    shape = max(1, len(plan.rounds)), max(1, len(row))
    extent = [(0.5, shape[0] + 0.5), (-0.5, shape[1] - 0.5)]
    busy, *edges = np.histogram2d(cells[:, 0], cells[:, 1], bins=[min(side, 400) for side in shape], range=extent)
    gaps = 2 if max(shape) <= 30 else 0.5 if max(shape) <= 100 else 0
    axes.pcolormesh(
        *edges, busy.T, cmap="Blues", vmin=0, vmax=1.3 * max(1, busy.max()), ec="white", lw=gaps, rasterized=True
    )
    axes.invert_yaxis()
    if len(row) <= 45:
        labels = [f"{_short(names[a], 10)} - {_short(names[b], 10)}" for a, b in row]
        axes.set_yticks(range(len(row)), labels, fontsize=min(9, 300 / shape[1]), parse_math=False)
    axes.set(title=f"Schedule: {counted(len(plan.rounds), 'round')}", xlabel="round", ylabel="link")
    whole_ticks(axes.xaxis)
