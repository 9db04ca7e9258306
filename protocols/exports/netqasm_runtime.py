"""Runs one hamlet's program on NetQASM. This file is copied into each exported application and needs only netqasm."""

from typing import Any

# SimulaQron has no S gate, so it is spelt with K, which swaps Y and Z.
_WORDS = {"sdg": "HKHY", "h": "H", "s": "HKHX", "x": "X", "z": "Z"}


def run(
    hamlet: int, k: int, qubits: int, program: list[dict[str, Any]], outputs: dict[int, int], bases: str, config: Any
) -> dict[int, int]:
    from netqasm.sdk import EPRSocket
    from netqasm.sdk.external import NetQASMConnection, Socket

    names = [f"hamlet{h:0{len(str(k - 1))}}" for h in range(k)]
    # A SimulaQron node listens on one port for one peer at a time. In this order only one peer is ever calling.
    sockets = {h: Socket(names[hamlet], names[h]) for h in [*reversed(range(hamlet)), *range(hamlet + 1, k)]}
    links = {h: EPRSocket(names[h]) for h in sorted({step["with"] for step in program if "with" in step})}
    options = {"log_config": getattr(config, "log_config", None), "max_qubits": max(qubits, 1)}
    with NetQASMConnection(names[hamlet], epr_sockets=list(links.values()), **options) as connection:
        node = _Node(hamlet, connection, sockets, links)
        for step in program:
            node.step(step)
        results = {}
        for output, index in outputs.items():
            for gate in {"X": "H", "Y": "K", "Z": ""}[bases[output : output + 1] or "Z"]:
                node.turn(index, gate)
            results[output] = node.measure(index)
    return results


class _Node:
    def __init__(self, hamlet: int, connection: Any, sockets: dict[int, Any], links: dict[int, Any]) -> None:
        self.hamlet, self.connection, self.sockets, self.links = hamlet, connection, sockets, links
        self.qubits: dict[int, Any] = {}
        self.bits: dict[int, int] = {}
        self.unparsed = dict.fromkeys(sockets, "")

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
        elif op == "bell":  # NetQASM makes |00> + |11>, which one H turns into an edge
            link, creates = self.links[step["with"]], self.hamlet < step["with"]
            self.connection.flush()
            (self.qubits[a],) = link.create_keep() if creates else link.recv_keep()
            if creates:
                self.turn(a, "H")
            self.connection.flush()
        elif op == "measure":
            self.bits[step["bit"]] = self.measure(a)
        elif op == "send":
            self.sockets[step["to"]].send(f"{step['bit']}={self.bits[step['bit']]};")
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

    def _receive(self, bit: int, sender: int) -> None:
        """Messages can arrive joined or split, and earlier than they are needed."""
        while bit not in self.bits:
            if not (text := self.sockets[sender].recv()):
                raise ConnectionError(f"hamlet {sender} stopped before it sent bit {bit}")
            *messages, self.unparsed[sender] = (self.unparsed[sender] + text).split(";")
            self.bits.update((int(key), int(value)) for key, value in (message.split("=") for message in messages))
