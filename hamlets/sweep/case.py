"""One combination of a sweep's axes."""

from typing import NamedTuple, TypeAlias

COSTS = "costs"  # the kind of a case that counts a partition's costs on fully linked hamlets
PLAN = "plan"  # the kind of a case that builds a protocol and proves it
STATIC = "static"  # the dynamic mode of a plan that makes the whole graph state before it measures

Each: TypeAlias = int | tuple[int, ...]  # one number for every hamlet, or one for each


class Case(NamedTuple):
    """One request. Its fields are the first columns of its row, and those that do not apply are None.

    Attributes:
        input: the input's name.
        network: the network's name. A case has either this, or a topology and mayors.
        read_with: the options for reading the input, in words.
        fingerprint: a hash of what the input and the network held, where their names alone do not tell.
    """

    input: str
    k: int | None
    method: str
    protocol: str
    effort: str
    seed: int
    kind: str = COSTS
    topology: str | None = None
    network: str | None = None
    mayors: Each | None = None
    capacity: Each | None = None
    dynamic: str | None = None
    read_with: str | None = None
    fingerprint: str | None = None
