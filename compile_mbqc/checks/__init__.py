"""The checkers of layouts and lattices, which share no code with the mappers."""

__all__ = [
    "common",  # `need`, and the rules that both kinds of result obey
    "dependencies",  # check_dependencies
    "details",  # what the back ends add, such as STMC's means
    "lattice",  # check_lattice
    "layout",  # check_layout
    "photons",  # when each photon can be measured
    "recount",  # the figures, counted again
    "rules",  # check_rules
    "timing",  # the layers of the rules, the answer cycle, and the chance of a shot
]
