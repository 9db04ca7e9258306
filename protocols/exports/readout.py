"""The user's classical registers, and the output that fills each of their bits."""

import heapq
from collections.abc import Container
from typing import NamedTuple

from hamlets.model.program import Program
from hamlets.model.source import Register


class Bit(NamedTuple):
    name: str  # such as `c[1]`
    output: int | None  # the number of the output whose Z measurement it holds, or None if it stays 0


class Readout:
    """A program that came from no circuit has no registers.

    Attributes:
        registers: the circuit's, in its order. Simulators report by register, so bit 3 gets a register `clbit3` if it
            is in none.
        outputs: for each of the circuit's bits, the number of the output that fills it, or None if it stays 0.
    """

    def __init__(self, program: Program | None = None) -> None:
        self.registers: list[Register] = []
        self.outputs: list[int | None] = []
        if program is None or program.origin is None:
            return
        number = {v: i for i, v in enumerate(program.outputs)}
        self.outputs = [None if v is None else number[v] for v in program.origin.readout]
        named = program.origin.circuit.registers
        names = {register.name for register in named}
        loose = set(range(len(self.outputs))).difference(*(register.bits for register in named))
        added = [Register(unused_name(f"clbit{b}", names), (b,)) for b in sorted(loose)]
        self.registers = list(heapq.merge(named, added, key=lambda register: register.bits[:1]))

    def bits_of(self, register: Register) -> list[Bit]:
        """Lowest first."""
        return [
            Bit(register.name if register.is_single else f"{register.name}[{i}]", self.outputs[b])
            for i, b in enumerate(register.bits)
        ]

    def bits(self) -> list[Bit]:
        """Those of every register. A bit that is in several registers comes once under each."""
        return [bit for register in self.registers for bit in self.bits_of(register)]


def unused_name(wanted: str, taken: Container[str]) -> str:
    """The name itself if it is free, or else the first that is of `name_`, `name_2`, `name_3` and so on."""
    name = wanted
    attempt = 0
    while name in taken:
        attempt += 1
        name = f"{wanted}_{attempt if attempt > 1 else ''}"
    return name
