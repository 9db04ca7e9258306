"""From sends to the qubits that each QPU builds, and the steps at which it builds them.

A send of one qubit is a copy. Any other takes a pair of mayors: the first is joined to the qubits that are summed, and
the second is the delivery. A fusion may come before or after its photons' edges, so a delivery need not wait for all
that it sums. It is born once there is both something to send and something to join, and at the latest when a vertex
that needs it is measured.
"""

from compile_mbqc.dc_mbqc.sends import Send
from compile_mbqc.mapping.job import Job, Qubits, RemoteLink, qubit_order
from hamlets.base.arrays import Array


def spread_qubits(job: Job, homes: Array, sends: list[Send]) -> Qubits:
    """The vertices on their home QPUs, then the deliveries, and then the first mayor of each pair."""
    n = len(job.graph)
    vertex = _vertices(job, sends)
    timed_as = _timed_as(job, sends, vertex)
    birth = _births(job, sends, timed_as)
    qpu = homes.tolist() + [send.qpu for send in sends]
    edges = []
    remote = []
    for delivery, send in enumerate(sends, n):
        edges += [(delivery, other) for other in send.joins]
        source = send.sums[0]
        if vertex[source] != vertex[delivery]:
            source = len(vertex)
            vertex.append(vertex[delivery] - 1)
            timed_as.append(timed_as[delivery])
            birth.append(birth[delivery])
            qpu.append(qpu[send.sums[0]])
            edges += [(source, other) for other in send.sums]
        remote.append(RemoteLink(source, delivery))

    neighbours = [[u for u in job.graph.neighbours(v) if qpu[u] == qpu[v]] for v in range(n)]
    neighbours += [[] for _ in vertex[n:]]
    for u, v in _uncancelled(edges, vertex):
        neighbours[u].append(v)
        neighbours[v].append(u)
    return Qubits(vertex, timed_as, qpu, neighbours, remote, birth, qubit_order(job, timed_as, birth))


def _vertices(job: Job, sends: list[Send]) -> list[int]:
    """What each vertex and delivery is, or is a copy of. A pair of mayors takes the next two numbers.

    Bicliques can make edges that others cancel, and such an edge may lead to a vertex that is born after the sent one
    is measured. A copy would hold that measurement up, so mayors carry the vertex instead.
    """
    n = len(job.graph)
    birth = job.birth.tolist()
    last_join = [0] * (n + len(sends))  # the latest birth among the vertices joined to a delivery or to its copies
    for delivery, send in reversed(list(enumerate(sends, n))):
        last_join[delivery] = max([last_join[delivery], *(birth[v] for v in send.joins if v < n)])
        if len(send.sums) == 1:
            last_join[send.sums[0]] = max(last_join[send.sums[0]], last_join[delivery])

    vertex = list(range(n))
    next_number = n
    for delivery, send in enumerate(sends, n):
        sent = vertex[send.sums[0]]
        if len(send.sums) == 1 and (sent >= n or last_join[delivery] <= job.death[sent]):
            vertex.append(sent)
        else:
            vertex.append(next_number + 1)
            next_number += 2
    return vertex


def _timed_as(job: Job, sends: list[Send], vertex: list[int]) -> list[int]:
    """A mayor is as urgent as the first to be measured of the vertices that it sums or is joined to."""
    n = len(job.graph)
    timed_as = list(range(n))
    for send, v in zip(sends, vertex[n:], strict=True):
        served = [timed_as[qubit] for qubit in send.sums] + [u for u in send.joins if u < n]
        timed_as.append(v if v < n else min(served, key=job.death.__getitem__))
    return timed_as


def _births(job: Job, sends: list[Send], timed_as: list[int]) -> list[int]:
    n = len(job.graph)
    death = job.death[timed_as].tolist()
    begun = job.birth.tolist()  # the birth of the first vertex in each qubit's sum
    for send in sends:
        begun.append(min(begun[qubit] for qubit in send.sums))

    birth = list(begun)
    wanted: list[list[int]] = [[] for _ in begun]  # the steps from which others can use each qubit
    latest = list(death)
    for delivery, send in reversed(list(enumerate(sends, n))):
        for other in send.joins:
            wanted[delivery].append(begun[other])
            wanted[other].append(begun[delivery])
            latest[delivery] = min(latest[delivery], death[other])
            latest[other] = min(latest[other], death[delivery])
        first_use = min(wanted[delivery], default=0)
        birth[delivery] = min(max(begun[delivery], first_use), latest[delivery])
        for qubit in send.sums:
            wanted[qubit].append(birth[delivery])
    return birth


def _uncancelled(edges: list[tuple[int, int]], vertex: list[int]) -> list[tuple[int, int]]:
    """Two edges between the same vertices cancel, even if different copies hold them."""
    kept: dict[frozenset[int], tuple[int, int]] = {}
    for u, v in edges:
        ends = frozenset((vertex[u], vertex[v]))
        if kept.pop(ends, None) is None:
            kept[ends] = (u, v)
    return list(kept.values())
