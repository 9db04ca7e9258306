"""Runs one hamlet's program on NetQASM. This file is copied into each exported application and needs only netqasm."""

from collections.abc import Callable
from typing import Any

# SimulaQron has no S gate, so it is spelt with K, which swaps Y and Z.
_WORDS = {"sdg": "HKHY", "h": "H", "s": "HKHX", "x": "X", "z": "Z"}
_READY = "ready"


def run(
    hamlet: int, k: int, qubits: int, program: list[dict[str, Any]], outputs: dict[int, int], bases: str, config: Any
) -> dict[int, int]:
    from netqasm.sdk import EPRSocket
    from netqasm.sdk.external import NetQASMConnection, Socket

    names = [f"hamlet{h:0{len(str(k - 1))}}" for h in range(k)]
    peers = _connect(hamlet, k, lambda h: Socket(names[hamlet], names[h]))
    links = {h: EPRSocket(names[h]) for h in sorted({step["with"] for step in program if "with" in step})}
    options = {"log_config": getattr(config, "log_config", None), "max_qubits": max(qubits, 1)}
    with NetQASMConnection(names[hamlet], epr_sockets=list(links.values()), **options) as connection:
        node = _Node(hamlet, connection, peers, links)
        for step in program:
            node.step(step)
        results = {}
        for output, index in outputs.items():
            for gate in {"X": "H", "Y": "K", "Z": ""}[bases[output : output + 1] or "Z"]:
                node.turn(index, gate)
            results[output] = node.measure(index)
    return results


class _Peer:
    """The classical channel to another hamlet. Messages can arrive joined or split, and before they are needed."""

    def __init__(self, hamlet: int, socket: Any) -> None:
        self.hamlet, self.socket = hamlet, socket
        self.unparsed = ""
        self.unread: list[str] = []

    def send(self, message: str) -> None:
        self.socket.send(f"{message};")

    def wait_for(self, *expected: str) -> str:
        """Take the first message that is one of those expected."""
        while not (found := [message for message in self.unread if message in expected]):
            if not (text := self.socket.recv()):
                raise ConnectionError(f"hamlet {self.hamlet} stopped before it sent {' or '.join(expected)}")
            *messages, self.unparsed = (self.unparsed + text).split(";")
            self.unread += messages
        self.unread.remove(found[0])
        return found[0]


def _connect(hamlet: int, k: int, socket_to: Callable[[int], Any]) -> dict[int, _Peer]:
    """Open a channel to every other hamlet. From the last hamlet down, each in its turn calls all those before it.

    A SimulaQron node opens its one port for one caller, and then closes it. A second caller in that time is told that
    it is connected, and is dropped. So a hamlet passes the turn on only when all whom it called have answered.
    """
    peers = {}
    for caller in reversed(range(hamlet + 1, k)):
        peers[caller] = _Peer(caller, socket_to(caller))
        peers[caller].send(_READY)
    if hamlet + 1 < k:
        peers[hamlet + 1].wait_for(_READY)
    for called in range(hamlet):
        peers[called] = _Peer(called, socket_to(called))
        peers[called].wait_for(_READY)
    if hamlet > 0:
        peers[hamlet - 1].send(_READY)
    return peers


class _Node:
    def __init__(self, hamlet: int, connection: Any, peers: dict[int, _Peer], links: dict[int, Any]) -> None:
        self.hamlet, self.connection, self.peers, self.links = hamlet, connection, peers, links
        self.qubits: dict[int, Any] = {}
        self.bits: dict[int, int] = {}

    def turn(self, index: int, gate: str) -> None:
        getattr(self.qubits[index], gate)()

    def measure(self, index: int) -> int:
        outcome = self.qubits.pop(index).measure()
        self.connection.flush()
        return int(outcome)

    def step(self, step: dict[str, Any]) -> None:
        from netqasm.sdk import Qubit

        op, (a, *rest) = step["op"], step.get("qubits", [None])
        if op == "reset":
            self.qubits[a] = Qubit(self.connection)
        elif op == "bell":
            self._share_pair(a, step["with"])
        elif op == "measure":
            self.bits[step["bit"]] = self.measure(a)
        elif op == "send":
            self.peers[step["to"]].send(f"{step['bit']}={self.bits[step['bit']]}")
        elif op == "receive":
            self._receive(step["bit"], step["from"])
        elif rest:
            getattr(self.qubits[a], {"cz": "cphase", "cx": "cnot"}[op])(self.qubits[rest[0]])
        elif "angle" in step:
            # NetQASM turns by n pi / 2^d with n below 256, and would round an angle in radians to 1e-4.
            digits = round(step["angle"] * 2**31) % 2**32
            for d in (7, 15, 23, 31):
                if n := digits >> (31 - d) & 255:
                    getattr(self.qubits[a], f"rot_{op[1].upper()}")(n=n, d=d)
        elif "if" not in step or self.bits[step["if"]]:
            for gate in _WORDS[op]:
                self.turn(a, gate)

    def _share_pair(self, index: int, other: int) -> None:
        """Make a Bell pair once both hamlets have come to it.

        SimulaQron waits only 10 s for a pair, and hands over the first that came, whichever hamlet made it.
        """
        self.connection.flush()
        self.peers[other].send(_READY)
        self.peers[other].wait_for(_READY)
        link, creates = self.links[other], self.hamlet < other
        (self.qubits[index],) = link.create_keep() if creates else link.recv_keep()
        if creates:  # NetQASM makes |00> + |11>, which one H turns into an edge
            self.turn(index, "H")
        self.connection.flush()

    def _receive(self, bit: int, sender: int) -> None:
        message = self.peers[sender].wait_for(f"{bit}=0", f"{bit}=1")
        self.bits[bit] = int(message[-1])
