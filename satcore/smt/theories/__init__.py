"""The theory solvers. Each is imported, and compiled, only when a formula needs it."""
