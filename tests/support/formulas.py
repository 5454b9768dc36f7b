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
    return all(any(int(values[abs(x)]) * x > 0 for x in clause) for clause in clauses)


def circuit_clauses(seed, inputs, gates):
    """Definitions of the variables after `inputs`, each a random gate on earlier ones."""
    generator = random.Random(seed)
    clauses = []
    for x in range(inputs + 1, inputs + gates + 1):
        a, b, c = (v * generator.choice((1, -1)) for v in generator.sample(range(1, x), 3))
        clauses += generator.choice(
            [
                [[-x, a], [x, -a]],
                [[-x, a], [-x, b], [x, -a, -b]],
                [[x, a], [x, b], [x, c], [-x, -a, -b, -c]],
                [[-x, a, b], [-x, -a, -b], [x, -a, b], [x, a, -b]],
                [[-x, -a, b], [-x, a, c], [x, -a, -b], [x, a, -c]],
            ]
        )
    return clauses


def mixed_clauses(seed, variable_count):
    """Gates and random clauses, about as likely to have a model as not."""
    inputs = 2 * variable_count // 3
    extra = random_clauses(seed, variable_count, 9 * variable_count // 3, (3, 3, 3, 3, 4, 5))
    return circuit_clauses(seed, inputs, variable_count - inputs) + extra
