"""Pajek networks: `*Vertices N`, perhaps a line for each vertex, and then any number of sections of edges.

`*Edges` and `*Arcs` have a pair of vertex numbers on each line, `*Edgeslist` and `*Arcslist` a vertex and its
neighbours, and `*Matrix` a row of the adjacency matrix. A project file may hold several networks, and partitions and
vectors, which are skipped. networkx's reader is not used: it needs a line for every vertex, merges vertices that share
a label, and reads only the first section of edges.
"""

import re
from array import array
from dataclasses import dataclass, field
from functools import partial
from itertools import pairwise

from hamlets.base.errors import InputError, excerpt, parse_count, warn
from hamlets.base.limits import check_stated_size
from hamlets.inputs.readers.builder import Builder
from hamlets.inputs.readers.entries import Entry, entry_of, is_number
from hamlets.inputs.readers.lines import content_lines, on_line, vertex_from_one
from hamlets.model.graph import Graph, from_listed_edges

_COMMENTS = ("%", "#")
_EDGE_SECTIONS = ("edges", "arcs", "edgeslist", "arcslist", "matrix")
_SKIPPED_SECTIONS = ("partition", "vector", "permutation", "cluster", "hierarchy")
_SHAPES = ("ellipse", "box", "diamond", "triangle", "cross", "empty")

_VERTICES_LINE = re.compile(r"(?im)^[ \t]*\*[ \t]*vertices[ \t]*[0-9]+")
_ANY_HEADING = re.compile(r"(?m)^[ \t]*\*[ \t]*[A-Za-z]")
_NETWORK_HEADING = re.compile(r"(?i)\*network\b")
_HEADING = re.compile(r"\*\s*(?P<name>[A-Za-z]*)(?P<rest>.*)")
_VERTEX = re.compile(r'(?P<number>\S+)\s*(?:"(?P<quoted>.*?)"(?!\S)|(?P<bare>\S*))(?P<rest>.*)', re.ASCII)


def fits(head: str, suffix: str) -> bool:
    """Whether text has Pajek's line `*Vertices N`, or is named `.net` and has any heading.

    Other programs give that suffix to edge lists.
    """
    if _VERTICES_LINE.search(head) or (suffix == ".net" and _ANY_HEADING.search(head)):
        return True
    if suffix == ".net":
        warn("the .net file has no line '*Vertices N', so it was not read as Pajek")
    return False


def read(text: str) -> list[Builder]:
    starts = []
    for heading in _NETWORK_HEADING.finditer(text):
        line_start = text.rfind("\n", 0, heading.start()) + 1
        if not text[line_start : heading.start()].strip():
            starts.append(line_start)
    bounds = [0, *starts[1:], len(text)]
    return [partial(_graph, text, start, end) for start, end in pairwise(bounds)]


def _graph(text: str, start: int, end: int) -> Graph:
    lines_above = text.count("\n", 0, start)
    network = _Network(fewest_edges=_fewest_edges(text[start:end]))
    number = 1
    try:
        for number, line in content_lines(text[start:end], _COMMENTS):  # noqa: B007 (an error names the line)
            network.add(line)
        network.close_section()
    except InputError as error:
        raise on_line(lines_above + number, error) from None
    return network.build()


def _fewest_edges(text: str) -> int:
    """Pajek does not state its edges, but if they are the last section, its lines can be counted."""
    start = max(0, text.rfind("*"))
    name = re.match(r"(?i)\*(edges|arcs)\b", text[start : start + len("*edgeslist")])
    if name is None:
        return 0
    others = 2 * text.count("\n\n", start) + sum(text.count(mark, start) for mark in _COMMENTS)
    lines = max(0, text.count("\n", start) - 1 - others)
    return lines if name[1].lower() == "edges" else lines // 2


@dataclass
class _Network:
    """What the lines so far have said."""

    fewest_edges: int
    n: int | None = None
    first_mode: int = 0  # in a network of two kinds of vertices, how many are of the first
    section: str = ""
    matrix_rows: int = 0
    labels: dict[int, str] = field(default_factory=dict)
    ends: "array[int]" = field(default_factory=lambda: array("q"))
    directed: bool = False
    weighted: bool = False
    has_matrix: bool = False

    def add(self, line: str) -> None:
        if line.startswith("*") and (heading := _HEADING.fullmatch(line)):
            self.close_section()
            self._open_section(heading["name"].lower(), heading["rest"].split())
        elif self.section in _SKIPPED_SECTIONS:
            return
        elif self.n is None or self.section == "network":
            raise InputError(f"a Pajek file starts with '*Vertices N', not {excerpt(line)}")
        elif self.section == "vertices":
            self._add_vertex(line, self.n)
        elif self.section == "matrix":
            self._add_matrix_row(line.split(), self.n)
        elif self.section.endswith("list"):
            u, *neighbours = (vertex_from_one(word, self.n) for word in line.split())
            self.directed |= self.section == "arcslist"
            for v in neighbours:
                self.ends.extend((u, v))
        else:
            self._add_pair(line.split(), self.n)

    def _open_section(self, name: str, words: list[str]) -> None:
        if name == "vertices" and self.section in _SKIPPED_SECTIONS and self.n is not None:
            return  # a partition or a vector states its length in this way
        if name == "vertices":
            if self.n is not None:
                raise InputError("a second '*Vertices' needs a '*Network' line above it")
            self.n = parse_count(words[0] if words else "", "the number of vertices in a Pajek file")
            check_stated_size(self.n, self.fewest_edges)
            if words[1:] and words[1].isdigit() and words[1] != "0":
                self.first_mode = vertex_from_one(words[1], self.n) + 1
        elif name not in ("network", *_EDGE_SECTIONS, *_SKIPPED_SECTIONS):
            raise InputError(f"Pajek has no section {excerpt('*' + name)}")
        self.section = name
        self.matrix_rows = 0

    def close_section(self) -> None:
        expected = self.first_mode or self.n
        if self.section == "matrix" and self.matrix_rows != expected:
            raise InputError(f"the Pajek matrix needs {expected} rows, but has {self.matrix_rows}")

    def _add_vertex(self, line: str, n: int) -> None:
        parts = _VERTEX.fullmatch(line)
        assert parts  # the pattern takes any line that is not blank
        v = vertex_from_one(parts["number"], n)
        if v in self.labels:
            raise InputError(f"vertex {v + 1} is listed twice; is an '*Edges' line missing?")
        is_whole = parts["quoted"] is not None or _may_follow_a_label(parts["rest"].split())
        if not is_whole or parts["rest"].count('"') % 2 or (parts["bare"] or "").startswith('"'):
            raise InputError(f"cannot tell where the label ends in {excerpt(line)}; put one pair of quotes around it")
        self.labels[v] = parts["quoted"] or parts["bare"] or ""

    def _add_pair(self, words: list[str], n: int) -> None:
        """A weight may follow the pair, and then options for drawing, each of which starts with a name."""
        if len(words) < 2 or (len(words) > 3 and is_number(words[2]) and is_number(words[3])):
            raise InputError(f"expected two vertices and perhaps a weight, found {excerpt(' '.join(words))}")
        self.ends.extend((vertex_from_one(words[0], n), vertex_from_one(words[1], n)))
        self.directed |= self.section == "arcs"
        self.weighted |= len(words) > 2 and is_number(words[2]) and entry_of(words[2]) is not Entry.ONE

    def _add_matrix_row(self, words: list[str], n: int) -> None:
        """With two kinds of vertices, the rows are the first kind and the columns the second."""
        columns = range(self.first_mode, n)
        if len(words) != len(columns):
            raise InputError(f"a row of this Pajek matrix has {len(columns)} numbers, not {len(words)}")
        for column, entry in zip(columns, map(entry_of, words), strict=True):
            if entry is not Entry.ZERO:
                self.ends.extend((self.matrix_rows, column))
                self.weighted |= entry is Entry.WEIGHT
        self.matrix_rows += 1
        self.has_matrix = True

    def build(self) -> Graph:
        if self.n is None:
            raise InputError("a Pajek file needs a line '*Vertices N'")
        if self.section == "vertices" and self.labels:
            warn("the Pajek file has no '*Edges' or '*Arcs' line, so the graph has no edges")
        both_ways = self.has_matrix and not self.first_mode
        return from_listed_edges(
            self._all_labels(self.n), self.ends, directed=self.directed, weighted=self.weighted, both_ways=both_ways
        )

    def _all_labels(self, n: int) -> range | list[str]:
        if any(self.labels.values()):
            labels = [self.labels.get(v) or str(v + 1) for v in range(n)]
            if len(set(labels)) == n:
                return labels
            warn("some vertices share a label, so all go by their numbers")
        return range(1, n + 1)


def _may_follow_a_label(words: list[str]) -> bool:
    """Whether the words are a size, coordinates or a shape, and so not the rest of a label that lacks its quotes."""
    return not words or words[0] in _SHAPES or all(map(is_number, words[:2]))
