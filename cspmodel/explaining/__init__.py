"""Why a model has no solution, what to drop, what follows from it, and proofs of the answers."""
