"""Puzzles, designs, rosters, tables and permutations against CP-SAT."""

from functools import partial

from benchmarks.families import assignments, designs, grids, permutations
from benchmarks.families.family import family_cases

CONTENDERS = ("cspmodel", "cp-sat")
FAMILIES = (
    grids.LATIN_SQUARE,
    grids.SUDOKU,
    grids.NONOGRAM,
    assignments.GRAPH_COLOURING,
    assignments.NURSE_ROSTER,
    assignments.RANDOM_TABLES,
    designs.BLOCK_DESIGN,
    designs.SOCIAL_GOLFERS,
    permutations.COSTAS_ARRAY,
    permutations.LANGFORD,
    permutations.QUEENS,
)

cases = partial(family_cases, FAMILIES)
