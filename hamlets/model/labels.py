"""Users' labels in JSON: text and numbers stay as they are, tuples become lists, anything else becomes its text."""

import math
from collections.abc import Hashable, Sequence
from numbers import Integral
from typing import Any

from hamlets.base.errors import InputError, excerpt

_MAX_NESTING = 50  # of lists in a label: more than any real label has, and far from Python's recursion limit


def labels_to_json(labels: Sequence[Hashable]) -> list[Any]:
    """A different JSON value for each label. If two would be the same, all become text that ends in `#vertex`."""
    if isinstance(labels, range):
        return list(labels)
    values = [_label_to_json(label) for label in labels]
    if len(set(map(label_from_json, values))) < len(values):  # different objects that print alike
        return [f"{label}#{v}" for v, label in enumerate(labels)]
    return values


def _label_to_json(label: object) -> Any:
    if label is None or isinstance(label, str | bool):
        return label
    if isinstance(label, float) and math.isfinite(label):
        return label
    if isinstance(label, Integral):
        return int(label)
    if isinstance(label, tuple):
        return [_label_to_json(part) for part in label]
    return str(label)


def label_from_json(value: Any, depth: int = 0) -> Hashable:
    """The label that a JSON value stands for. `depth` counts the lists around the value."""
    if isinstance(value, dict) or depth > _MAX_NESTING:
        raise InputError(f"a vertex's label is text, a number or a list of them, not {excerpt(value)}")
    if isinstance(value, list):
        return tuple(label_from_json(part, depth + 1) for part in value)
    label: Hashable = value
    return label
