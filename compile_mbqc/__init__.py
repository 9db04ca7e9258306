"""Compile a program for photonic hardware, down to every resource state and fusion, and check the result.

The public interface is what `__all__` lists. The modules behind it may change in any release.
"""

from compile_mbqc.compiling import compile
from compile_mbqc.loading import load
from compile_mbqc.oneadapt.percolation import pl_ratio
from compile_mbqc.oneadapt.surface_code import surface_code_refresh
from compile_mbqc.oneq.baseline import cluster_baseline
from compile_mbqc.results.compiled import Lattice, Layout
from compile_mbqc.verifying import verify

__all__ = ["Lattice", "Layout", "cluster_baseline", "compile", "load", "pl_ratio", "surface_code_refresh", "verify"]
