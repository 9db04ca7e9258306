"""One way to take a table as a graph."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field
from enum import IntEnum

from hamlets.base.arrays import Array
from hamlets.base.errors import InputError

MOST_TITLE_ROWS = 5  # set by trial: more allows longer titles, and takes more edges for one
EDGE_DATA = ("{}", "{'", '{"')  # how networkx starts an edge's attributes


class UndecidedError(InputError):
    """A reading accounts for the table in two ways that give different graphs. The message names the option."""


class Fit(IntEnum):
    """How well a reading explains a table that it accounts for."""

    POSSIBLE = 1  # hardly anybody writes such a graph this way
    USUAL = 2
    CERTAIN = 3  # no other kind of table has this shape by chance


@dataclass(frozen=True)
class Reading:
    """A graph as a table lists it. Nothing is said to the user until a reading is chosen."""

    fit: Fit
    labels: Sequence[Hashable]
    edges: Array  # a row of two vertex numbers for each
    details: list[str] = field(default_factory=list)  # for the report, such as "header on line 1"
    warnings: list[str] = field(default_factory=list)
    weighted: bool = False
    directed: bool = False
    both_ways: bool = False  # each edge is written from both of its ends
