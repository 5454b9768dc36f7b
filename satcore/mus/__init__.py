"""Minimal unsatisfiable subsets of anything that can be numbered and solved.

`shrink` is the one loop, and an `Oracle` decides what the algorithm is: `SelectorOracle` makes it
deletion on an incremental solver, and `satcore.mus.cari.GraphOracle` makes it CARI-MUSE.
"""

from satcore.mus.deletion import Oracle, Subset, shrink
from satcore.mus.selectors import SelectorOracle

__all__ = ["Oracle", "SelectorOracle", "Subset", "shrink"]
