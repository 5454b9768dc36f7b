"""Comparing a number with a tree of `ite` whose leaves are numbers needs no arithmetic."""

from satcore.smt import terms
from satcore.smt.numbers import Number, divide
from satcore.smt.terms import Term

# Each number that a tree is compared with copies the tree, so wide trees are left to arithmetic.
MAX_LEAVES = 256


def _branches(term: Term) -> tuple[Term, ...]:
    return term.arguments[1:] if term.operator == terms.ITE else ()


class Choices:
    def __init__(self) -> None:
        self._leaves: dict[Term, frozenset[Number] | None] = {}

    def leaves(self, root: Term) -> frozenset[Number] | None:
        """The numbers at the leaves, if every leaf is one and they are few."""
        known = self._leaves
        for term in terms.bottom_up(root, known, _branches):
            known[term] = frozenset([term.payload]) if term.operator == terms.VALUE else None
            if term.operator == terms.ITE:
                then, otherwise = known[term.arguments[1]], known[term.arguments[2]]
                if then and otherwise and len(both := then | otherwise) <= MAX_LEAVES:
                    known[term] = both
        return known[root]

    def lift(self, relation: str, addends: dict[Term, Number], constant: Number) -> Term | None:
        """`addends + constant` related to 0, with the relation moved into the branches."""
        if len(addends) != 1:
            return None
        ((tree, factor),) = addends.items()
        leaves = self.leaves(tree) if tree.operator == terms.ITE else None
        if leaves is None:
            return None
        limit = divide(-constant, factor)
        if relation == terms.EQUAL:
            passing = [limit] if limit in leaves else []
        else:
            passing = [leaf for leaf in leaves if factor * leaf + constant <= 0]
        if len(passing) in (0, len(leaves)):
            return terms.TRUE if passing else terms.FALSE
        # The nearest leaf serves as the limit, so that more comparisons coincide.
        nearest = terms.number(max(passing) if factor > 0 else min(passing), tree.sort)
        order = 1 if factor > 0 or relation == terms.EQUAL else -1
        condition, *branches = tree.arguments
        tests = [terms.make(relation, (part, nearest)[::order], terms.BOOL) for part in branches]
        return terms.make(terms.ITE, (condition, *tests), terms.BOOL)
