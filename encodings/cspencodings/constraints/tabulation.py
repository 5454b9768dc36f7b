"""A function of one or two small variables, written out value by value.

A clause for each combination gives the result, and each result needs a value that can lead to it.
With one variable that is arc consistent.
"""

from collections.abc import Callable, Iterator, Sequence
from itertools import product

from cspencodings.choice import TABULATION_LIMIT, combinations
from cspencodings.encoder import Encoder
from cspencodings.primitives import FALSE, View
from cspencodings.problem import Problem

# The result for some arguments, or None where there is none.
Function = Callable[..., int | None]


def outcomes(
    problem: Problem, arguments: Sequence[View], function: Function
) -> Iterator[tuple[dict[int, int], int | None]]:
    """Each assignment of the arguments' variables, and the result."""
    variables = sorted({view.variable for view in arguments})
    for values in product(*[problem.domains[variable] for variable in variables]):
        assignment = dict(zip(variables, values))
        yield assignment, function(*[assignment[x] * a + b for x, a, b in arguments])


def can_tabulate(encoder: Encoder, arguments: Sequence[View]) -> bool:
    is_small = combinations(encoder.problem, arguments) <= TABULATION_LIMIT
    return is_small and all(map(encoder.is_unary, arguments))


def tabulate(
    encoder: Encoder, arguments: Sequence[View], function: Function, result: View, when: int
) -> None:
    cnf = encoder.cnf
    supports: dict[int, dict[int, set[int]]] = {view.variable: {} for view in arguments}
    for assignment, value in outcomes(encoder.problem, arguments, function):
        premises = [encoder.integer(x).equals(taken) for x, taken in assignment.items()]
        conclusion = FALSE if value is None else encoder.equals(result, value)
        cnf.add(*[-premise for premise in premises], conclusion, -when)
        for variable, premise in zip(assignment, premises):
            supports[variable].setdefault(conclusion, set()).add(premise)
    if encoder.is_unary(result):
        for conclusion in encoder.values(result).values():
            for leading in supports.values():
                cnf.add(-conclusion, *sorted(leading.get(conclusion, ())), -when)
