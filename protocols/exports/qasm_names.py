"""Users' names as OpenQASM 3 identifiers."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Sequence

from protocols.exports.readout import unused_name

_KEYWORDS = """OPENQASM angle array barrier bit bool box break cal case complex const continue creg ctrl def default
    defcal defcalgrammar delay duration durationof else end extern false float for gate gphase if im in include input
    int inv let measure mutable negctrl nop output pow pragma qreg qubit readonly reset return stretch switch true uint
    void while"""
_BUILT_IN = """U pi π tau τ euler ℇ arccos arcsin arctan ceiling cos exp floor imag log mod popcount real rotl rotr sin
    sizeof sqrt tan"""
_STANDARD_GATES = """p x y z h s sdg t tdg sx rx ry rz cx cy cz cp crx cry crz ch swap ccx cswap cu CX phase cphase id
    u1 u2 u3"""
_RESERVED = frozenset(f"{_KEYWORDS} {_BUILT_IN} {_STANDARD_GATES}".split())
_HAMLET = re.compile(r"hamlet[0-9]+")
_LETTERS = ("Lu", "Ll", "Lt", "Lm", "Lo", "Nl")  # the Unicode categories that the grammar allows
VECTOR_ELEMENT = re.compile(r"(?P<vector>.*)\[(?P<index>0|[1-9][0-9]{0,5})\]", re.DOTALL)


def identifiers(names: Sequence[str]) -> list[str]:
    """A different identifier for each name. A name that is one already stays, unless an earlier name is the same."""
    kept: dict[str, int] = {}
    for position, name in enumerate(names):
        if name == _spelling(name) and name not in _RESERVED:
            kept.setdefault(name, position)
    taken = {*_RESERVED, *kept}
    made = []
    for position, (name, padded) in enumerate(zip(names, _padded(names), strict=True)):
        identifier = name if kept.get(name) == position else unused_name(_spelling(padded), taken)
        taken.add(identifier)
        made.append(identifier)
    return made


def _spelling(name: str) -> str:
    """The name in the characters of an identifier, and unlike any hamlet's register."""
    spelt = "".join(c if c in "0123456789" or unicodedata.category(c) in _LETTERS else "_" for c in name)
    if not spelt or spelt[0].isdigit():
        return f"name_{spelt}"
    return f"{spelt}_" if _HAMLET.fullmatch(spelt) else spelt


def _padded(names: Sequence[str]) -> list[str]:
    """`v[2]` becomes `v_2`, or `v_02` beside a `v[10]`, since Qiskit binds a list of values in the names' order."""
    elements = [VECTOR_ELEMENT.fullmatch(name) for name in names]
    digits: dict[str, int] = defaultdict(int)
    for element in filter(None, elements):
        digits[element["vector"]] = max(digits[element["vector"]], len(element["index"]))
    return [
        f"{element['vector']}_{element['index'].zfill(digits[element['vector']])}" if element else name
        for name, element in zip(names, elements, strict=True)
    ]
