"""The ways in which a rule of presolve may narrow a domain."""

from cspencodings.domain import Domain
from cspencodings.primitives import Linear, View
from cspencodings.problem import Problem, unscaled_domain


class Infeasible(Exception):
    """The constraints have no solution."""


class Narrower:
    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.changed: dict[int, None] = {}

    def replace(self, variable: int, domain: Domain) -> None:
        """Give a variable a part of its domain."""
        if domain.size < self.problem.domains[variable].size:
            if not domain.size:
                raise Infeasible
            self.problem.domains[variable] = domain
            self.problem.narrowed.add(variable)
            self.changed[variable] = None

    def keep(self, view: View, values: Domain) -> None:
        self.replace(view[0], self.problem.domains[view[0]] & unscaled_domain(values, view))

    def clip(self, view: View, low: int, high: int) -> None:
        least, most = self.problem.bounds(view)
        if low > least or high < most:
            self.keep(view, Domain.between(low, high))

    def satisfy(self, literal: int) -> None:
        self.replace(self.problem.variable_of(literal), self.problem.satisfying(literal))

    def range_of(self, linear: Linear) -> tuple[int, int]:
        """The least and the most that the left side can be."""
        domains, truth = self.problem.domains, self.problem.truth
        low = high = 0
        for variable, coefficient in linear.terms:
            domain = domains[variable]
            low += coefficient * (domain.low if coefficient > 0 else domain.high)
            high += coefficient * (domain.high if coefficient > 0 else domain.low)
        for literal, weight in linear.weights:
            holds = truth(literal)
            low += weight if holds else 0
            high += weight if holds is not False else 0
        return low, high

    def refutes(self, linear: Linear) -> bool:
        low, high = self.range_of(linear)
        if linear.relation == "!=":
            return low == high == linear.bound
        return low > linear.bound or (linear.relation == "==" and high < linear.bound)
