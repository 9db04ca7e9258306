"""`compile_mbqc.verify`: hand a result to its checker."""

from compile_mbqc.checks.lattice import check_lattice
from compile_mbqc.checks.layout import check_layout
from compile_mbqc.results.compiled import Compiled, Lattice, Layout


def verify(result: Compiled) -> None:
    """Check that the hardware can make a layout or a lattice, and that what is left is the program's graph.

    Raises:
        VerificationError: with the first fault found.
    """
    if isinstance(result, Layout):
        check_layout(result)
    else:
        assert isinstance(result, Lattice), "only a Layout or a Lattice can be verified"
        check_lattice(result)
