"""Bits that a subroutine declares, measures into and returns.

A circuit has no instruction that copies a bit. So the subroutine's own bits are taken to be those that the caller
assigns its result to, and the call is refused wherever that could be told from a copy.
"""

from collections.abc import Iterable, Iterator, Sequence

from hamlets.base.errors import InputError
from hamlets.inputs.readers.qasm import syntax
from hamlets.inputs.readers.qasm.values import Bits, Value
from hamlets.model.source import Branch, Instruction, Measure


def returned_declaration(subroutine: syntax.Subroutine) -> syntax.Declaration | None:
    """The declaration of the bits that the subroutine's last statement returns, if it is of that form."""
    match subroutine.body:
        case [*earlier, (syntax.Jump("return", str(name)), _)]:
            for action, _ in earlier:
                if isinstance(action, syntax.Declaration) and action.name == name and action.type.name == "bit":
                    return action
    return None


def check_returned(
    target: Bits, result: Value | None, arguments: Sequence[Value], set_before: set[int], added: Iterable[Instruction]
) -> None:
    """The result must be the target, which no argument shares, and no old value in it may show."""
    is_shared = any(isinstance(value, Bits) and set(value.numbers) & set(target.numbers) for value in arguments)
    is_target = isinstance(result, Bits) and list(result.numbers) == list(target.numbers)
    if is_shared or not is_target or not _overwrites(added, set_before):
        raise InputError("this result needs bits to be copied, which is not supported; return a measurement instead")


def _overwrites(instructions: Iterable[Instruction], bits: set[int]) -> bool:
    """Whether each of the bits is surely measured into before it is read."""
    stale = set(bits)
    for instruction in instructions:
        if isinstance(instruction, Measure):
            stale.discard(instruction.bit)
        elif not stale.isdisjoint(_bits_read([instruction])):
            return False
    return not stale


def _bits_read(instructions: Iterable[Instruction]) -> Iterator[int]:
    for instruction in instructions:
        if isinstance(instruction, Branch):
            yield from instruction.bits
            yield from _bits_read(instruction.then + instruction.otherwise)
