"""Families of constraint problems: a model, its instances, and a checker written apart from it."""
