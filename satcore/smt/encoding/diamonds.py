"""Equalities that hold in every branch of a disjunction.

`(a = b and b = d) or (a = c and c = d)` implies `a = d`. Without that atom, refuting a chain of n
such diamonds takes 2^n lemmas.
"""

from collections.abc import Container, Sequence
from itertools import pairwise

from satcore.smt import terms
from satcore.smt.terms import Term


def common_equalities(branches: Sequence[Term], whole: Container[Term]) -> list[Term]:
    if len(branches) < 2 or not any(branch.operator == terms.AND for branch in branches):
        return []
    groups: list[list[Term]] | None = None
    for branch in branches:
        leaders = _classes(terms.flatten(branch, terms.AND, whole))
        parts: dict[tuple[int, Term], list[Term]] = {}
        for place, group in enumerate([list(leaders)] if groups is None else groups):
            for term in group:
                parts.setdefault((place, leaders.get(term, term)), []).append(term)
        groups = [part for part in parts.values() if len(part) > 1]
        if not groups:
            break
    return [terms.equality(*pair) for group in groups or [] for pair in pairwise(group)]


def _classes(conjuncts: Sequence[Term]) -> dict[Term, Term]:
    """For each side of an equality among the conjuncts, the leader of its class."""
    parents: dict[Term, Term] = {}

    def find(term: Term) -> Term:
        while (parent := parents.setdefault(term, term)) is not term:
            parents[term] = parents[parent]
            term = parents[parent]
        return term

    for conjunct in conjuncts:
        if conjunct.operator == terms.EQUAL and conjunct.arguments[0].sort != terms.BOOL:
            left, right = map(find, conjunct.arguments)
            parents[left] = right
    return {term: find(term) for term in list(parents)}
