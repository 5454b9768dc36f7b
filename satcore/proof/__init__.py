"""Proofs of unsatisfiability: recording, writing and checking them, and their resolution graphs.

`recording` is the only module here that imports the solver. The checkers share no code with it.
"""

from satcore.proof.drat import check_drat, elaborate
from satcore.proof.graph import ResolutionGraph
from satcore.proof.reading import check_file
from satcore.proof.recording import MemoryProof, certify, refute
from satcore.proof.verdict import InvalidProof
from satcore.proof.writing import ProofWriter, write_lrat

__all__ = [
    "InvalidProof",
    "MemoryProof",
    "ProofWriter",
    "ResolutionGraph",
    "certify",
    "check_drat",
    "check_file",
    "elaborate",
    "refute",
    "write_lrat",
]
