"""What each kind of constraint says about domains.

A rule gives back the constraint, a simpler one, or None when the domains now satisfy it.
"""

import operator
from collections.abc import Callable, Sequence
from typing import Any

from cspencodings import primitives
from cspencodings.choice import combinations
from cspencodings.constraints.product import quotient, remainder
from cspencodings.constraints.tabulation import Function, outcomes
from cspencodings.domain import Domain, Interval
from cspencodings.functions import division_bounds, positions, product_bounds
from cspencodings.presolve.narrowing import Infeasible, Narrower
from cspencodings.primitives import Primitive, View

_ENUMERATION_LIMIT = 1024


def _clause(narrower: Narrower, clause: primitives.Clause) -> Primitive | None:
    problem = narrower.problem
    undecided = []
    for literal in clause.literals:
        holds = problem.truth(literal)
        if holds:
            return None
        if holds is None:
            undecided.append(literal)
    if not undecided:
        raise Infeasible
    variable = problem.variable_of(undecided[0])
    if len(undecided) == 1:
        narrower.satisfy(undecided[0])
        return None
    if all(problem.variable_of(literal) == variable for literal in undecided[::-1]):
        allowed = [part for literal in undecided for part in problem.satisfying(literal).intervals]
        narrower.replace(variable, Domain.covering(allowed))
        return None
    return clause if len(undecided) == len(clause.literals) else primitives.Clause(tuple(undecided))


def _linear(narrower: Narrower, linear: primitives.Linear) -> Primitive | None:
    problem, (terms, weights, relation, bound) = narrower.problem, linear
    low, high = narrower.range_of(linear)
    if relation == "!=":
        if low == high == bound:
            raise Infeasible
        return linear if low <= bound <= high else None
    if low > bound or (relation == "==" and high < bound):
        raise Infeasible
    if high <= bound and (relation == "<=" or low == high):
        return None
    # How far any one term may rise above its least, and fall below its most.
    rise, fall = bound - low, (high - bound if relation == "==" else high - low)
    # Truths are read first, because literals may share a variable with each other or a term.
    forced = [
        -literal if weight > rise else literal
        for literal, weight in weights
        if weight > min(rise, fall) and problem.truth(literal) is None
    ]
    for view in [View(*term) for term in terms]:
        least, most = problem.bounds(view)
        if most - least > min(rise, fall):
            narrower.keep(view, Domain.between(most - fall, least + rise))
    for literal in forced:
        narrower.satisfy(literal)
    return linear


def _all_different(narrower: Narrower, constraint: primitives.AllDifferent) -> Primitive | None:
    views, exempt = constraint
    domains = narrower.problem.domains
    free = [view for view in views if domains[view[0]].size > 1]
    if len(free) < len(views):
        taken = [domains[x].low * a + b for x, a, b in views if domains[x].size == 1]
        taken = [value for value in taken if value != exempt]
        if len(set(taken)) < len(taken):
            raise Infeasible
        for view in free:
            variable, scale, offset = view
            lost = taken
            if scale != 1 or offset:
                lost = [(v - offset) // scale for v in taken if (v - offset) % scale == 0]
            narrower.replace(variable, domains[variable].without_all(lost))
        constraint = primitives.AllDifferent(tuple(free), exempt)
    if len(free) > 2 and exempt is None:
        _count_values(narrower, free)
    return constraint if len(free) > 1 else None


def _count_values(narrower: Narrower, views: list[View]) -> None:
    """The pigeonhole principle, for all the views and for those with the smallest domains."""
    problem = narrower.problem
    short = sorted([view for view in views if problem.size(view) < len(views)], key=problem.size)
    values: set[int] = set()
    for count, (variable, scale, offset) in enumerate(short, 1):
        if len(values) >= len(short):
            break
        domain = problem.domains[variable]
        values.update(domain if scale == 1 and not offset else [v * scale + offset for v in domain])
        if len(values) < count:
            raise Infeasible


def _maximum(narrower: Narrower, maximum: primitives.Maximum) -> Primitive:
    problem, (operands, result, exact) = narrower.problem, maximum
    low, _ = problem.bounds(result)
    narrower.clip(result, low, max([problem.bounds(operand)[1] for operand in operands]))
    if exact and len({operand.variable for operand in operands} - {0}) == 1:
        _enumerate(narrower, operands, lambda *values: max(values), result)
    return maximum


def _enumerate(
    narrower: Narrower, arguments: Sequence[View], function: Function, result: View
) -> bool:
    """Keep the values that some combination supports. False if there are too many to try."""
    problem = narrower.problem
    if combinations(problem, arguments) > _ENUMERATION_LIMIT:
        return False
    allowed = problem.domain(result)
    results = set()
    supported: dict[int, set[int]] = {view.variable: set() for view in arguments}
    for assignment, value in outcomes(problem, arguments, function):
        if value is not None and value in allowed:
            results.add(value)
            for variable, taken in assignment.items():
                supported[variable].add(taken)
    for variable, values in supported.items():
        narrower.replace(variable, Domain.of(values))
    narrower.keep(result, Domain.of(results))
    return True


def _product(narrower: Narrower, product: primitives.Product) -> Primitive:
    bounds, (left, right, result) = narrower.problem.bounds, product
    if not _enumerate(narrower, (left, right), operator.mul, result):
        narrower.clip(result, *product_bounds(bounds(left), bounds(right), left == right))
        largest = max(map(abs, bounds(result)))
        for factor, other in ((left, right), (right, left)):
            low, high = bounds(other)
            if low > 0 or high < 0:
                most = largest // min(abs(low), abs(high))
                narrower.clip(factor, -most, most)
    return product


def _division(narrower: Narrower, division: primitives.Division) -> Primitive:
    bounds, arguments = narrower.problem.bounds, division[:2]
    if _enumerate(narrower, arguments, quotient, division.quotient):
        _enumerate(narrower, arguments, remainder, division.remainder)
    elif bounds(division.divisor) != (0, 0):
        for view, (low, high) in zip(division[2:], division_bounds(*map(bounds, arguments))):
            narrower.clip(view, low, high)
    return division


def _element(narrower: Narrower, element: primitives.Element) -> Primitive:
    problem, (array, shape, indices, result) = narrower.problem, element
    allowed = problem.domain(result)
    reached = positions(shape, [problem.domain(index) for index in indices])
    fitting = []
    intervals: list[Interval] = []
    common: tuple[Interval, ...]
    for position in reached:
        entry = array[position]
        if not entry.variable:
            common = ((entry.offset, entry.offset),) if entry.offset in allowed else ()
        else:
            common = (problem.domain(entry) & allowed).intervals
        if common:
            fitting.append(position)
            intervals += common
    narrower.keep(result, Domain.covering(intervals))
    if len(indices) == 1:
        narrower.keep(indices[0], Domain.of(fitting))
    return element


def _table(narrower: Narrower, table: primitives.Table) -> Primitive:
    if table.allowed:
        if not table.rows:
            raise Infeasible
        for view, column in zip(table.views, zip(*table.rows)):
            narrower.keep(view, Domain.of(set(column)))
    return table


def _circuit(narrower: Narrower, circuit: primitives.Circuit) -> Primitive:
    if not circuit.partial and len(circuit.views) > 1:
        for node, view in enumerate(circuit.views):
            narrower.satisfy(-narrower.problem.equals(view, node))
    return circuit


RULES: dict[type, Callable[[Narrower, Any], Primitive | None]] = {
    primitives.Clause: _clause,
    primitives.Linear: _linear,
    primitives.AllDifferent: _all_different,
    primitives.Maximum: _maximum,
    primitives.Product: _product,
    primitives.Division: _division,
    primitives.Element: _element,
    primitives.Table: _table,
    primitives.Circuit: _circuit,
}
