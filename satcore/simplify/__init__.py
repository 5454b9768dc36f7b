"""Simplifying the clauses between searches, one technique a file. `schedule.py` is the way in.

Every technique keeps exactly the models over the variables that it leaves, and removes no frozen
variable. So later clauses, assumptions, theories and enumeration all stay right. Each file is a
unit of its own, which is compiled only once a search has gone on long enough to need it.
"""
