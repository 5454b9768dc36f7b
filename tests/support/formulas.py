"""Small formulas, and brute force to judge answers by."""

import itertools
import random

import numpy as np

# Schedules so short that every technique runs on formulas that brute force can still check.
HURRIED = {
    "mode_interval": 2,
    "reluctant_interval": 2,
    "rephase_interval": 1,
    "reduce_interval": 1,
    "restart_margin": 0,
    "simplify_interval": 1,
    "patience": 0,
    "longest_jump": 1,
}


def flat(clauses):
    return np.array([number for clause in clauses for number in (*clause, 0)], np.int32)


def random_clauses(seed, variable_count, clause_count, sizes=(3,)):
    generator = random.Random(seed)
    variables = range(1, variable_count + 1)
    return [
        [
            v * generator.choice((1, -1))
            for v in generator.sample(variables, generator.choice(sizes))
        ]
        for _ in range(clause_count)
    ]


def pigeonhole(pigeons, holes):
    seats = np.arange(1, pigeons * holes + 1).reshape(pigeons, holes)
    pairs = [pair for hole in seats.T.tolist() for pair in itertools.combinations(hole, 2)]
    return seats.tolist() + [[-a, -b] for a, b in pairs]


def all_models(clauses, variable_count):
    """A table of 1 and -1 with a row for each model, indexed by variable."""
    rows = np.arange(1 << variable_count)
    for clause in clauses:
        satisfied = np.zeros(len(rows), bool)
        for literal in clause:
            satisfied |= (rows >> (abs(literal) - 1) & 1) == (literal > 0)
        rows = rows[satisfied]
    return 2 * (2 * rows[:, None] >> np.arange(variable_count + 1) & 1) - 1


def satisfies(values, clauses):
    return all(any(values[abs(x)] * x > 0 for x in clause) for clause in clauses)
