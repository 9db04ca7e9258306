"""Users' labels in JSON: text and numbers stay as they are, tuples become lists, anything else becomes its text."""

import math
from collections.abc import Hashable, Sequence
from numbers import Integral
from typing import Any

from hamlets.base.errors import InputError, excerpt

_DEEPEST = 50


def labels_to_json(labels: Sequence[Hashable]) -> list[Any]:
    if isinstance(labels, range):
        return list(labels)
    plain = [_to_json(label) for label in labels]
    if len(set(map(label_from_json, plain))) < len(plain):  # different objects that print alike
        return [f"{label}#{v}" for v, label in enumerate(labels)]
    return plain


def _to_json(label: object) -> Any:
    if label is None or isinstance(label, str | bool) or (isinstance(label, float) and math.isfinite(label)):
        return label
    if isinstance(label, Integral):
        return int(label)
    return [_to_json(part) for part in label] if isinstance(label, tuple) else str(label)


def label_from_json(value: Any, depth: int = 0) -> Hashable:
    if isinstance(value, dict) or depth > _DEEPEST:
        raise InputError(f"a vertex's label is text, a number or a list of them, not {excerpt(value)}")
    return tuple(label_from_json(part, depth + 1) for part in value) if isinstance(value, list) else value
