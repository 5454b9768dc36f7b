"""Nelson-Oppen combination, guided by the theories' models.

Once each theory is content, its model says which shared terms are equal. Where the models
disagree in a way that matters, that equality becomes an atom which all of them know, and the
search splits on it. That is complete for the integers too, which are not convex.
"""

from collections.abc import Sequence

from satcore.smt import terms
from satcore.smt.encoding.encoder import Encoder
from satcore.smt.model import Model, Table, Value
from satcore.smt.numbers import Number
from satcore.smt.terms import Sort, Symbol, Term


class Candidate:
    """The models of the theories, side by side."""

    def __init__(
        self,
        encoder: Encoder,
        truths: Sequence[bool],
        roots: Sequence[int],
        numbers: Sequence[Number],
    ) -> None:
        """`truths` has an item for each SAT variable, `roots` each node, `numbers` each column."""
        self.encoder = encoder
        self.truths = truths
        self.classes = {term: roots[node] for term, node in encoder.nodes.items()}
        self.values: dict[Term, Value] = {}
        """The value of each term that has a node. The theory of arrays adds its own."""
        self._numbers = numbers
        elements: dict[Sort, dict[int, int]] = {}
        for term, root in self.classes.items():
            if term.sort == terms.BOOL:
                self.values[term] = root == self.classes[terms.TRUE]
            elif term.sort.is_numeric:
                addends, constant = encoder.node_sums[term]
                self.values[term] = constant + sum(c * numbers[x] for x, c in addends.items())
            elif not term.sort.is_array:
                universe = elements.setdefault(term.sort, {})
                self.values[term] = universe.setdefault(root, len(universe))

    def split_on(self, left: Term, right: Term) -> None:
        """Make the search decide whether two terms are equal, unless they are known to be."""
        if self.classes[left] != self.classes[right]:
            self.encoder.clauses.preferred.append(self.encoder.equal(left, right))

    def tell_arithmetic(self) -> bool:
        """Share the equalities that congruence closure found and arithmetic breaks, if any."""
        firsts: dict[int, Term] = {}
        broken = []
        for term in self.encoder.node_sums:
            first = firsts.setdefault(self.classes[term], term)
            if self.values[first] != self.values[term]:
                broken.append((first, term))
        self.encoder.clauses.preferred += [self.encoder.equal(*pair) for pair in broken]
        return bool(broken)

    def tell_functions(self) -> bool:
        """Split on the arguments wherever a function has two results for the same values."""
        firsts: dict[tuple[Value, ...], Term] = {}
        found = False
        for term in self.classes:
            if term.operator == terms.APPLY and term.arguments:
                first = firsts.setdefault((term.payload, *self._arguments(term)), term)
                if self.values[first] != self.values[term]:
                    found = True
                    for pair in zip(first.arguments, term.arguments):
                        self.split_on(*pair)
        return found

    def _arguments(self, term: Term) -> tuple[Value, ...]:
        return tuple([self.values[argument] for argument in term.arguments])

    def model(self) -> Model:
        encoder = self.encoder
        tables: dict[Symbol, Table] = {}
        for term, literal in encoder.literals.items():
            if term.operator == terms.APPLY and not term.arguments:
                tables[term.payload] = {(): self.truths[literal]}
        for term, column in encoder.columns.items():
            if term.operator == terms.APPLY and not term.arguments:
                tables[term.payload] = {(): self._numbers[column]}
        for term, value in self.values.items():
            if term.operator == terms.APPLY:
                tables.setdefault(term.payload, {})[self._arguments(term)] = value
        return Model(tables)
