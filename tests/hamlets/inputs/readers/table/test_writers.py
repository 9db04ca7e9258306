"""What networkx, pandas and NumPy write comes back equal or is refused, and is never another graph."""

import csv
import random

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import hamlets

pytestmark = pytest.mark.filterwarnings("ignore::hamlets.InputWarning")

AWKWARD = ["a;b", "x,y", "New York", "Zoë", "q|1", '5"', "it's", "#tag", "%x", "source", "u", "7", "a->b", "f(x", "{z}"]
LABELS = {
    "from 0": lambda n, rng: range(n),
    "from 1": lambda n, rng: range(1, n + 1),
    "scattered": lambda n, rng: rng.sample(range(999), n),
    "like headings": lambda n, rng: [f"node{v + 1}" for v in range(n)],
    "tuples": lambda n, rng: [divmod(v, 3) for v in range(n)],
    "with commas": lambda n, rng: [f"q{v // 3},{v % 3}" for v in range(n)],
    "awkward": lambda n, rng: rng.sample(AWKWARD, n),
}
WEIGHTS = [None, lambda rng: rng.randint(1, 9), lambda rng: round(rng.uniform(0.1, 2), 3)]
GRAPHS_FOR_EACH_WRITER = 40


def random_graph(rng, labels):
    n = rng.randint(5, 12)
    graph = nx.gnm_random_graph(n, rng.randint(n - 1, 2 * n), seed=rng.randrange(2**32))
    if weight := rng.choice(WEIGHTS):
        nx.set_edge_attributes(graph, {edge: weight(rng) for edge in graph.edges}, "weight")
    return nx.relabel_nodes(graph, dict(enumerate(LABELS[rng.choice(labels)](n, rng))))


def edge_frame(**options):
    return lambda graph, path: nx.to_pandas_edgelist(graph).to_csv(path, **options)


def adjacency_frame(**options):
    def write(graph, path):
        names = list(map(str, graph))
        pd.DataFrame(nx.to_numpy_array(graph), names, names).to_csv(path, **options)

    return write


def printed(convert):
    return lambda graph, path: path.write_text(str(convert(graph)), "utf-8")


ANY = list(LABELS)
UNQUOTED = [name for name in ANY if name != "awkward"]  # for writers that lose where a label with a space ends
NUMBERS = ["from 0", "from 1", "scattered"]
EDGE_WRITERS = {
    "edgelist": (nx.write_edgelist, ANY),
    "edgelist, bare": (lambda graph, path: nx.write_edgelist(graph, path, data=False), UNQUOTED),
    "edgelist, commas": (lambda graph, path: nx.write_edgelist(graph, path, delimiter=","), ANY),
    "weighted edgelist": (nx.write_weighted_edgelist, UNQUOTED),
    "frame": (edge_frame(), ANY),
    "frame, no index": (edge_frame(index=False, sep=";"), ANY),
    "frame, no header": (edge_frame(header=False), ANY),
    "frame, bare": (edge_frame(index=False, header=False, sep="\t"), ANY),
    "frame of pairs": (lambda graph, path: pd.DataFrame(list(graph.edges)).to_csv(path), ANY),
    "savetxt": (lambda graph, path: np.savetxt(path, list(graph.edges)), NUMBERS),
    "printed": (printed(lambda graph: list(graph.edges(data=True))), ANY),
}
WHOLE_WRITERS = {  # these keep isolated vertices
    "adjlist": (nx.write_adjlist, UNQUOTED),
    "printed dict": (printed(nx.to_dict_of_lists), ANY),
    "adjacency": (adjacency_frame(), ANY),
    "adjacency, no index": (adjacency_frame(index=False, quoting=csv.QUOTE_NONNUMERIC), ANY),  # bare, #tag is a comment
    "adjacency, no header": (adjacency_frame(header=False), ANY),
    "adjacency, bare": (adjacency_frame(index=False, header=False), ["from 0"]),
    "adjacency by savetxt": (lambda graph, path: np.savetxt(path, nx.to_numpy_array(graph)), ["from 0"]),
}


@pytest.mark.parametrize("writer", [*EDGE_WRITERS, *WHOLE_WRITERS])
def test_a_written_graph_comes_back_equal_or_is_refused(tmp_path, writer):
    write, labels = (EDGE_WRITERS | WHOLE_WRITERS)[writer]
    rng = random.Random(writer)
    path = tmp_path / "graph.txt"
    refused = 0
    for _ in range(GRAPHS_FOR_EACH_WRITER):
        graph = random_graph(rng, labels)
        if writer in EDGE_WRITERS:
            graph.remove_nodes_from(list(nx.isolates(graph)))
        write(graph, path)
        try:
            found = hamlets.load(path).to_networkx()
        except hamlets.InputError:
            refused += 1
            continue
        assert set(map(str, found)) == set(map(str, graph)), path.read_text("utf-8")
        assert {frozenset(map(str, edge)) for edge in found.edges} == {frozenset(map(str, e)) for e in graph.edges}
    assert refused < GRAPHS_FOR_EACH_WRITER / 2
