"""From a layout or a lattice to the rules that run the user's program on it, and the chance that a shot succeeds."""

__all__ = [
    "rules",  # rules_for
    "shots",  # the chance that one shot succeeds
]
