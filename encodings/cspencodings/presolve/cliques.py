"""Finds groups of variables that are pairwise different, and states each as one AllDifferent.

Offsets count, so `x[i] + i != x[j] + j` for all pairs is found too. A group is kept when it is
large, or when it has so few values to spare that counting them says something.
"""

from cspencodings.domain import Domain
from cspencodings.primitives import TRUE, AllDifferent, Constraint, View, all_different
from cspencodings.problem import Problem
from satcore.clock import Deadline

_LARGE = 12
_WORK_PER_PAIR = 6
_MIN_WORK = 100_000

# For each variable x, the (y, c) for which x != y + c.
Neighbours = dict[int, dict[tuple[int, int], Constraint]]


def gather_cliques(
    problem: Problem, constraints: list[Constraint], deadline: Deadline
) -> list[Constraint]:
    pairs = [constraint for constraint in constraints if _is_plain_pair(constraint)]
    if len(pairs) < 3:
        return constraints
    neighbours: Neighbours = {}
    for pair in pairs:
        (x, _, x_offset), (y, _, y_offset) = pair.primitive.views  # type: ignore[union-attr]
        neighbours.setdefault(x, {})[y, y_offset - x_offset] = pair
        neighbours.setdefault(y, {})[x, x_offset - y_offset] = pair
    covered: set[Constraint] = set()
    groups = []
    work = _MIN_WORK + _WORK_PER_PAIR * len(pairs)
    for x in sorted(neighbours, key=lambda x: -len(neighbours[x])):
        deadline.check()
        if len(neighbours[x]) + 1 < min(_LARGE, problem.domains[x].size):
            continue
        for other, pair in neighbours[x].items():
            if pair in covered or work < 0:
                continue
            clique = _grow(neighbours, x, other)
            work -= len(neighbours[x])
            views = [View(variable, 1, offset) for variable, offset in clique]
            if _is_useful(problem, views):
                groups.append(Constraint(all_different(views), TRUE, pair.origin))
                covered.update(_pairs_within(neighbours, clique))
    if not groups:
        return constraints
    return [c for c in constraints if not (_is_plain_pair(c) and c in covered)] + groups


def _is_plain_pair(constraint: Constraint) -> bool:
    primitive, when, _ = constraint
    if type(primitive) is not AllDifferent or len(primitive.views) != 2 or when != TRUE:
        return False
    left, right = primitive.views
    is_plain = left.scale == right.scale == 1 and primitive.exempt is None
    return is_plain and 0 != left.variable != right.variable


def _grow(neighbours: Neighbours, x: int, other: tuple[int, int]) -> list[tuple[int, int]]:
    clique = [(x, 0), other]
    candidates = list(neighbours[x])
    while True:
        variable, offset = clique[-1]
        adjacent = neighbours[variable]
        candidates = [c for c in candidates if (c[0], c[1] - offset) in adjacent]
        if not candidates:
            return clique
        clique.append(candidates[0])


def _is_useful(problem: Problem, views: list[View]) -> bool:
    if len(views) >= _LARGE:
        return True
    if len(views) < max(3, *map(problem.size, views)):
        return False
    values = Domain.covering([part for view in views for part in problem.domain(view).intervals])
    return values.size <= len(views)


def _pairs_within(neighbours: Neighbours, clique: list[tuple[int, int]]) -> list[Constraint]:
    return [
        neighbours[x][y, y_offset - x_offset]
        for position, (x, x_offset) in enumerate(clique)
        for y, y_offset in clique[:position]
    ]
