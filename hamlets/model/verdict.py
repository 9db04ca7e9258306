"""What a checker's "yes" covers."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

PROVED = "proved"
NOT_CHECKED = "not checked"


@dataclass(frozen=True)
class Verdict:
    """The scope of a result's verification.

    Attributes:
        scope: for each claim, such as `graph state`, what was found: `proved`, or words that say how far it holds.
        unchecked: the keys of the saved file that are taken as they stand.

    >>> print(Verdict({"graph state": "proved", "optimal": "not checked"}))
    graph state: proved; optimal: not checked
    """

    scope: Mapping[str, str]
    unchecked: tuple[str, ...] = ()

    def __str__(self) -> str:
        return "; ".join(f"{claim}: {finding}" for claim, finding in self.scope.items())

    def to_json(self) -> dict[str, Any]:
        """The keys that `--json` and saved files have for it."""
        return {"scope": dict(self.scope), "unchecked": list(self.unchecked)}
