"""A SAT solver, jitted with numba."""
