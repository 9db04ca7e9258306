"""The checkers of layouts and lattices, which share no code with the mappers."""

__all__ = [
    "common",  # `need`, and the rules that both kinds of result obey
    "lattice",  # check_lattice
    "layout",  # check_layout
]
