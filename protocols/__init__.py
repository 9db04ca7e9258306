"""Turn a partition into the operations that make its graph state, prove them correct, and export them.

The public interface is what `__all__` lists. The modules behind it may change in any release.
"""

from protocols.distributing import distribute
from protocols.operations import Protocol
from protocols.plan import Plan, verify
from protocols.plan_file import load_plan
from protocols.sweeping.entry import sweep

__all__ = ["Plan", "Protocol", "distribute", "load_plan", "sweep", "verify"]
