"""Parts for searching on several cores: a race of threads, shared clauses, and cube splitting."""

from satcore.parallel.cores import usable_cores, worker_count
from satcore.parallel.lookahead import split_variable
from satcore.parallel.racing import race, variation
from satcore.parallel.sharing import ClausePool, SharedProof

__all__ = [
    "ClausePool",
    "SharedProof",
    "race",
    "split_variable",
    "usable_cores",
    "variation",
    "worker_count",
]
