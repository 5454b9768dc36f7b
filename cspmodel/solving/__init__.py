"""Solving, optimising and enumerating a statement."""
