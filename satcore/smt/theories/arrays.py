"""Arrays, by lemmas on demand.

To congruence closure, `select` and `store` are ordinary functions. Two arrays that a chain of
stores joins, none of them at index j, agree at j. Spreading each read along such chains either
gives every array its value or shows which read-over-write lemmas are missing.
"""

from satcore.clock import Deadline
from satcore.smt import terms
from satcore.smt.model import Value, array_value
from satcore.smt.terms import Sort, Term
from satcore.smt.theories.combination import Candidate


def refine_arrays(candidate: Candidate, deadline: Deadline) -> bool:
    """Add lemmas and return True, or else complete the candidate with the arrays' values."""
    sorts = dict.fromkeys(term.sort for term in candidate.classes if term.sort.is_array)
    # Inner arrays first, since they are the indices and elements of outer ones.
    for sort in sorted(sorts, key=lambda sort: sort.size):
        arrays = _Arrays(candidate, sort)
        if arrays.spread_reads(deadline) or arrays.separate():
            return True
    return False


class _Arrays:
    """The classes of one array sort, joined by stores."""

    def __init__(self, candidate: Candidate, sort: Sort) -> None:
        self._candidate = candidate
        self._sort = sort
        self._reads: dict[Value, list[Term]] = {}
        self._members = [term for term in candidate.classes if term.sort == sort]
        classes = candidate.classes
        self._links: dict[int, list[tuple[Term, int]]] = {classes[t]: [] for t in self._members}
        self._contents: dict[int, dict[Value, Value]] = {root: {} for root in self._links}
        self._lemmas: dict[tuple[Term, Term], None] = {}
        for term in classes:
            if term.operator == terms.SELECT and term.arguments[0].sort == sort:
                self._reads.setdefault(candidate.values[term.arguments[1]], []).append(term)
            elif term.operator == terms.STORE and term.sort == sort:
                after, before = classes[term], classes[term.arguments[0]]
                self._links[after].append((term, before))
                self._links[before].append((term, after))

    def spread_reads(self, deadline: Deadline) -> bool:
        """Fill in the contents. True if two reads clash, and so lemmas were added."""
        clashes = 0
        for index, reads in self._reads.items():
            deadline.check()
            clashes += self._spread_at(index, reads)
        encoder = self._candidate.encoder
        for store, index in self._lemmas:
            before, written, _ = store.arguments
            unchanged = encoder.equal(terms.select(store, index), terms.select(before, index))
            encoder.clauses.add(encoder.equal(written, index), unchanged)
        return clashes > 0

    def _spread_at(self, index: Value, reads: list[Term]) -> int:
        candidate = self._candidate
        origins: dict[int, Term] = {}
        steps_back: dict[int, tuple[Term, int]] = {}
        clashes = 0
        for read in reads:
            root = candidate.classes[read.arguments[0]]
            if root not in origins:
                for reached in self._reach(root, index, steps_back):
                    origins[reached] = read
                    self._contents[reached][index] = candidate.values[read]
            origin = origins[root]
            if candidate.values[origin] != candidate.values[read]:
                clashes += 1
                candidate.split_on(origin.arguments[1], read.arguments[1])
                while root in steps_back:
                    store, root = steps_back[root]
                    self._lemmas[store, origin.arguments[1]] = None
        return clashes

    def _reach(
        self, start: int, index: Value, steps_back: dict[int, tuple[Term, int]]
    ) -> list[int]:
        """The classes that agree with `start` at the index, breadth first for short chains."""
        reached = [start]
        for root in reached:
            for store, other in self._links[root]:
                is_new = other != start and other not in steps_back
                if is_new and self._candidate.values[store.arguments[1]] != index:
                    steps_back[other] = (store, root)
                    reached.append(other)
        return reached

    def separate(self) -> bool:
        """Set the values. Arrays said to differ that came out alike get an index to differ at."""
        candidate, encoder = self._candidate, self._candidate.encoder
        values = {root: array_value(pairs, self._sort) for root, pairs in self._contents.items()}
        candidate.values.update({term: values[candidate.classes[term]] for term in self._members})
        alike = [
            (variable, equality.arguments)
            for equality, variable in encoder.equalities.items()
            if equality.arguments[0].sort == self._sort
            and not candidate.truths[variable]
            and len({candidate.values[side] for side in equality.arguments}) == 1
        ]
        for variable, (left, right) in alike:
            witness = terms.fresh("witness", self._sort.parameters[0])
            agree = encoder.equal(terms.select(left, witness), terms.select(right, witness))
            encoder.clauses.add(variable, -agree)
        return bool(alike)
