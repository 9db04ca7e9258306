"""What a caller may ask of an export."""

from collections.abc import Mapping
from types import MappingProxyType
from typing import Any, NamedTuple


class Options(NamedTuple):
    """How a plan is written.

    Attributes:
        parameters: values for unbound parameters.
        unmeasured: write what version 0.1.0 writes, which knows nothing of the circuit's bits and names. Outputs are
            left unmeasured, OpenQASM's inputs are numbered, and every angle is a rotation.
    """

    parameters: Mapping[Any, Any] = MappingProxyType({})
    unmeasured: bool = False


DEFAULTS = Options()
