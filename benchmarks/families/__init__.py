"""Families of constraint problems: a model, its instances, and a checker written apart from it."""

from benchmarks.families import assignments, designs, grids, permutations, schedules, sums

COMBINATORIAL = (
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
SCHEDULING = (schedules.JOB_SHOP, schedules.OPEN_SHOP, schedules.PROJECT_SCHEDULING)
ARITHMETIC = (
    sums.GOLOMB_RULER,
    sums.MAGIC_SQUARE,
    sums.KNAPSACK,
    sums.TRAVELLING_SALESMAN,
    sums.BIN_PACKING,
)
EVERY_FAMILY = (*COMBINATORIAL, *SCHEDULING, *ARITHMETIC)
