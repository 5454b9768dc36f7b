"""Gives each term what it needs of three things: a literal, a column, a node.

A term gets them at once and joins a queue, where its definition waits for `finish`. So nothing
recurses, and whatever the atoms do not need is never encoded. Definitions hold whatever is
asserted, which lets assertions come and go as assumptions. A mixed term has both a column and
a node: that is the purification step of Nelson-Oppen.
"""

from collections import deque
from collections.abc import Callable

from satcore.clock import Deadline
from satcore.smt import terms
from satcore.smt.encoding.choices import Choices
from satcore.smt.encoding.clauses import FALSE, TRUE, Clauses
from satcore.smt.encoding.diamonds import common_equalities
from satcore.smt.encoding.linear import Bounds, difference, linearize
from satcore.smt.encoding.nodes import EQUALITY, FALSE_NODE, TRUE_NODE, Nodes
from satcore.smt.encoding.values import FewValues
from satcore.smt.numbers import Number
from satcore.smt.terms import BOOL, Term

Sum = tuple[dict[int, Number], Number]


def is_application(term: Term) -> bool:
    return term.operator in (terms.APPLY, terms.SELECT, terms.STORE) and bool(term.arguments)


def _applied_to(term: Term) -> tuple[Term, ...]:
    return term.arguments if is_application(term) else ()


class Encoder:
    def __init__(self) -> None:
        self.clauses = Clauses()
        self.bounds = Bounds(self.clauses)
        self.graph = Nodes()
        self.literals: dict[Term, int] = {terms.TRUE: TRUE, terms.FALSE: FALSE}
        self.columns: dict[Term, int] = {}
        self.nodes: dict[Term, int] = {terms.TRUE: TRUE_NODE, terms.FALSE: FALSE_NODE}
        self.node_sums: dict[Term, Sum] = {}
        """What each numeric node is to arithmetic."""
        self.equalities: dict[Term, int] = {}
        """The variables of the equalities that congruence closure knows."""
        self._queue: deque[tuple[Callable[[Term], object], Term]] = deque()
        self._choices = Choices()
        self._few_values = FewValues(self.literal)
        self._shared = terms.SharedTerms()

    def require(self, formula: Term, guard: int = TRUE) -> None:
        """Make the formula hold whenever the guard does."""
        self._shared.visit(formula)
        for conjunct in terms.flatten(formula, terms.AND):
            branches = terms.flatten(conjunct, terms.OR, self._shared)
            self.clauses.add(-guard, *map(self.literal, branches))
            self._add_common_equalities(guard, branches)
            self._note_values(conjunct)

    def finish(self, deadline: Deadline) -> None:
        """Write the waiting definitions. After `OutOfTime`, a later call carries on."""
        while self._queue:
            deadline.check()
            define, term = self._queue.popleft()
            define(term)

    def _add_common_equalities(self, guard: int, branches: list[Term]) -> None:
        for equality in common_equalities(branches, self._shared):
            self.clauses.add(-guard, self.literal(equality))

    def _note_values(self, conjunct: Term) -> None:
        atom = terms.unsigned(conjunct)
        if atom.operator == terms.AT_MOST:
            self._few_values.note(atom, atom is conjunct)
        elif atom.operator == terms.EQUAL and atom is not conjunct:
            self._queue.append((self._add_value_lemmas, atom))

    def _add_value_lemmas(self, equality: Term) -> None:
        for one, other in self._few_values.clashes(equality):
            self.clauses.add(-one, -other, self.literal(equality))

    def literal(self, term: Term) -> int:
        if term.operator == terms.NOT:
            return -self.literal(term.arguments[0])
        if term not in self.literals:
            self.literals[term] = self._new_literal(term)
        return self.literals[term]

    def _new_literal(self, term: Term) -> int:
        if term.operator in (terms.AT_MOST, terms.EQUAL) and term.arguments[0].sort.is_numeric:
            return self._comparison(term)
        if term.operator == terms.EQUAL:
            left, right = term.arguments
            if left is right:
                return TRUE
        if term.arguments:
            self._queue.append((self._define_literal, term))
        return self.clauses.new_variable()

    def _comparison(self, term: Term) -> int:
        addends, constant = difference(*term.arguments)
        if lifted := self._choices.lift(term.operator, addends, constant):
            return self.literal(lifted)
        columns = self._columns_of(addends)
        at_most = self.bounds.at_most(columns, -constant)
        if term.operator == terms.AT_MOST:
            return at_most
        at_least = self.bounds.at_least(columns, -constant)
        if at_most == -at_least:
            return FALSE
        if at_most == at_least:
            return at_most
        equal = self.clauses.new_variable()
        self.clauses.define_and(equal, [at_most, at_least])
        if any(map(is_application, term.arguments)):
            self._queue.append((self.share_equality, term))
        return equal

    def _define_literal(self, term: Term) -> None:
        output = self.literals[term]
        if term.operator == terms.AND:
            conjuncts = terms.flatten(term, terms.AND, self._shared)
            self.clauses.define_and(output, [self.literal(part) for part in conjuncts])
        elif term.operator == terms.OR:
            branches = terms.flatten(term, terms.OR, self._shared)
            self.clauses.define_and(-output, [-self.literal(part) for part in branches])
            self._add_common_equalities(output, branches)
        elif term.operator == terms.ITE:
            self.clauses.define_choice(output, *map(self.literal, term.arguments))
        elif is_application(term):
            self.node(term)
        elif term.arguments[0].sort == BOOL:
            left, right = map(self.literal, term.arguments)
            self.clauses.define_choice(output, left, right, -right)
        else:
            self._add_equality_node(term, output)

    def share_equality(self, equality: Term) -> None:
        """Let congruence closure know an equality, also if it belongs to arithmetic."""
        literal = self.literal(equality)
        if equality.arguments[0].sort.is_numeric and equality not in self.equalities:
            self._add_equality_node(equality, self._copy(literal))

    def _add_equality_node(self, equality: Term, variable: int) -> None:
        node = self.graph.new(EQUALITY, *map(self.node, equality.arguments))
        self.graph.variables[node] = self.equalities[equality] = variable

    def _copy(self, literal: int) -> int:
        """A variable stands for at most one node, so any other literal gets a copy."""
        variable = self.clauses.new_variable()
        self.clauses.define_and(variable, [literal])
        return variable

    def node(self, root: Term) -> int:
        nodes = self.nodes
        for term in terms.bottom_up(root, nodes, _applied_to):
            if is_application(term):
                arguments = [nodes[argument] for argument in term.arguments]
                nodes[term] = self.graph.apply(term.payload or term.operator, arguments)
            else:
                nodes[term] = self.graph.new()
            if term.sort == BOOL:
                literal = self.literal(term)
                own = term.operator == terms.APPLY or is_application(term)
                self.graph.variables[nodes[term]] = literal if own else self._copy(literal)
            elif term.sort.is_numeric:
                self.node_sums[term] = self._sum(*linearize({term: 1}))
                self.bounds.shared.update(self.node_sums[term][0])
            elif term.operator in (terms.ITE, terms.STORE):
                self._queue.append((self._define_node, term))
        return nodes[root]

    def _define_node(self, term: Term) -> None:
        if term.operator == terms.STORE:
            _, index, element = term.arguments
            self.clauses.add(self.equal(terms.select(term, index), element))
            return
        condition, then, otherwise = term.arguments
        self.clauses.add(-self.literal(condition), self.equal(term, then))
        self.clauses.add(self.literal(condition), self.equal(term, otherwise))

    def equal(self, left: Term, right: Term) -> int:
        """The literal of an equality that every theory concerned knows."""
        equality = terms.equality(left, right)
        self.share_equality(equality)
        return self.literal(equality)

    def _sum(self, addends: dict[Term, Number], constant: Number) -> Sum:
        return self._columns_of(addends), constant

    def _columns_of(self, addends: dict[Term, Number]) -> dict[int, Number]:
        for term in addends:
            if term not in self.columns:
                self.columns[term] = self.bounds.new_variable(term.sort == terms.INT)
                if term.arguments:
                    self._queue.append((self._define_column, term))
        return {self.columns[term]: coefficient for term, coefficient in addends.items()}

    def _define_column(self, term: Term) -> None:
        if term.operator == terms.ITE:
            condition = self.literal(term.arguments[0])
            for guard, branch in zip((condition, -condition), term.arguments[1:]):
                columns, constant = self._sum(*difference(term, branch))
                self.clauses.add(-guard, self.bounds.at_most(columns, -constant))
                self.clauses.add(-guard, self.bounds.at_least(columns, -constant))
        elif term.operator == terms.FLOOR:
            columns, constant = self._sum(*difference(term.arguments[0], term))
            self.clauses.add(self.bounds.at_least(columns, -constant))
            self.clauses.add(self.bounds.at_most(columns, 1 - constant, strict=True))
        else:
            self.node(term)
