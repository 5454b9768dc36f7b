"""A total assignment that knows its false clauses, for algorithms that flip variables."""

import numpy as np

from satcore.jit import Int8s, Int32s, Int64s, Struct, kernel
from satcore.rows import Rows


class Assignment(Struct):
    """Literals are DIMACS integers, and clauses count from 0."""

    literals: Int32s
    starts: Int64s
    clause_count: int
    variable_count: int
    # The clauses that hold each literal, in the order of the literals from -variable_count up.
    occurrences: Int64s
    occurrence_starts: Int64s

    values: Int8s
    true_counts: Int32s
    ignored: Int8s  # such a clause never counts as false
    false_clauses: Int32s
    false_count: int
    places: Int32s  # of each false clause in that list

    def __init__(self, clauses: Rows, variable_count: int) -> None:
        words = clauses.words
        sizes = np.bincount(words + variable_count, minlength=2 * variable_count + 1)
        super().__init__(
            literals=words,
            starts=clauses.starts,
            clause_count=len(clauses),
            variable_count=variable_count,
            occurrences=clauses.spread(np.arange(len(clauses)))[np.argsort(words, kind="stable")],
            occurrence_starts=np.append(0, np.cumsum(sizes)),
        )
        for field in ("true_counts", "ignored", "false_clauses", "places"):
            self.grow(field, len(clauses))


@kernel
def occurrence_range(a: Assignment, literal: int) -> tuple[int, int]:
    row = literal + a.variable_count
    return a.occurrence_starts[row], a.occurrence_starts[row + 1]


@kernel
def _list_as_false(a: Assignment, clause: int) -> None:
    a.places[clause] = a.false_count
    a.false_clauses[a.false_count] = clause
    a.false_count += 1


@kernel
def count_true_literals(a: Assignment) -> None:
    """Catch up with new `values`."""
    a.false_count = 0
    for clause in range(a.clause_count):
        count = a.ignored[clause]
        for position in range(a.starts[clause], a.starts[clause + 1] - 1):
            count += a.values[abs(a.literals[position])] * a.literals[position] > 0
        a.true_counts[clause] = count
        if count == 0:
            _list_as_false(a, clause)


@kernel
def flip(a: Assignment, literal: int) -> None:
    """Make a false literal true."""
    a.values[abs(literal)] *= -1
    begin, end = occurrence_range(a, literal)
    for index in range(begin, end):
        clause = a.occurrences[index]
        a.true_counts[clause] += 1
        if a.true_counts[clause] == 1:
            a.false_count -= 1
            last = a.false_clauses[a.false_count]
            a.false_clauses[a.places[clause]] = last
            a.places[last] = a.places[clause]
    begin, end = occurrence_range(a, -literal)
    for index in range(begin, end):
        clause = a.occurrences[index]
        a.true_counts[clause] -= 1
        if a.true_counts[clause] == 0:
            _list_as_false(a, clause)
