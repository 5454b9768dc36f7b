"""Constraints that yield their clauses during search."""
