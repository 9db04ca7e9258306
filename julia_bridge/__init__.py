"""Put the same question to QuantumHamlets.jl, the Quantum Hamlets authors' package, and compare the answers.

The public interface is what `__all__` lists. The modules behind it may change in any release.
"""

from julia_bridge.crosschecking import crosscheck
from julia_bridge.process import JuliaError, install
from julia_bridge.registry import from_registry, to_registry
from julia_bridge.report import Report

__all__ = ["JuliaError", "Report", "crosscheck", "from_registry", "install", "to_registry"]
