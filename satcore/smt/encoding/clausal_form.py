"""Formulas as clauses that are terms again, so that a core can be made of them and shown.

A connective inside a clause gets a name, with clauses that say the name implies it (Plaisted and
Greenbaum). Whatever is a clause already stays one clause.
"""

from collections import deque
from collections.abc import Sequence

from satcore.smt import terms
from satcore.smt.terms import AND, BOOL, EQUAL, ITE, OR, Term, negation, unsigned


def clausal_form(formulas: Sequence[Term]) -> list[Term]:
    shared = terms.SharedTerms()
    for formula in formulas:
        shared.visit(formula)
    names: dict[Term, Term] = {}
    clauses = []
    waiting: deque[tuple[list[Term], Term]] = deque(([], formula) for formula in formulas)

    def literal(part: Term) -> Term:
        if not _is_connective(unsigned(part)):
            return part
        if part not in names:
            names[part] = terms.fresh(f".g{len(names) + 1}", BOOL)
            waiting.append(([negation(names[part])], part))
        return names[part]

    while waiting:
        guard, formula = waiting.popleft()
        for conjunct in terms.flatten(formula, AND, shared if guard else ()):
            for branches in _disjunctions(conjunct, shared):
                clauses.append(terms.disjunction([*guard, *map(literal, branches)]))
    return clauses


def _is_connective(term: Term) -> bool:
    return term.operator in (AND, OR, ITE, EQUAL) and term.arguments[-1].sort == BOOL


def _disjunctions(conjunct: Term, shared: terms.SharedTerms) -> list[list[Term]]:
    inner = unsigned(conjunct)
    if inner.operator not in (ITE, EQUAL) or not _is_connective(inner):
        return [terms.flatten(conjunct, OR, shared)]
    condition, then, *rest = inner.arguments
    otherwise = rest[0] if rest else negation(then)
    if inner is not conjunct:
        then, otherwise = negation(then), negation(otherwise)
    return [[negation(condition), then], [condition, otherwise]]
