"""The operators of SMT-LIB: their sort rules, and their spelling in the few kinds of term."""

from collections.abc import Callable, Sequence
from functools import reduce
from itertools import combinations, pairwise
from typing import NamedTuple

from satcore.errors import InputError, LimitError
from satcore.smt import terms
from satcore.smt.numbers import Number, divide, floor
from satcore.smt.printer import sort_text
from satcore.smt.terms import BOOL, INT, REAL, VALUE, Sort, Term, Unsupported, make, negation

Terms = Sequence[Term]

# Repeated squaring under `let` doubles the digits of a constant with every line.
MAX_CONSTANT_BITS = 1_000_000
MAX_DISTINCT = 2_000


def coerce(term: Term, sort: Sort, role: str) -> Term:
    """The term as one of this sort. An integer may stand for a real."""
    if term.sort == sort:
        return term
    if (term.sort, sort) == (INT, REAL):
        return _scale(1, term, REAL)
    raise InputError(f"{role} must be {sort_text(sort)}, not {sort_text(term.sort)}")


def coerce_all(name: str, arguments: Terms, domain: Sequence[Sort]) -> list[Term]:
    if len(arguments) != len(domain):
        raise _count_error(name, str(len(domain)), len(arguments))
    return [
        term if term.sort == sort else coerce(term, sort, f"argument {place} of {name!r}")
        for place, (term, sort) in enumerate(zip(arguments, domain), 1)
    ]


def _count_error(name: str, wanted: str, given: int) -> InputError:
    noun = "argument" if wanted.split()[-1] == "1" else "arguments"
    return InputError(f"{name!r} takes {wanted} {noun}, not {given}")


def _all(sort: Sort) -> Callable[[Terms], list[Sort]]:
    return lambda arguments: [sort] * len(arguments)


def _numeric(arguments: Terms) -> list[Sort]:
    return [REAL if any(term.sort == REAL for term in arguments) else INT] * len(arguments)


def _alike(arguments: Terms) -> list[Sort]:
    first = arguments[0].sort
    return _numeric(arguments) if first.is_numeric else [first] * len(arguments)


def _array_access(arguments: Terms) -> list[Sort]:
    array = arguments[0].sort
    if not array.is_array:
        raise InputError(f"only an array has elements, and this is {sort_text(array)}")
    return [array, *array.parameters][: len(arguments)]


def _scale(factor: Number, term: Term, sort: Sort) -> Term:
    if term.operator != VALUE:
        return make(terms.SCALE, (term,), sort, factor)
    product = factor * term.payload
    if max(product.numerator.bit_length(), product.denominator.bit_length()) > MAX_CONSTANT_BITS:
        raise LimitError(f"a constant has more than {MAX_CONSTANT_BITS:,} bits")
    return terms.number(product, sort)


def _add(addends: Terms) -> Term:
    if all(term.operator == VALUE for term in addends):
        return terms.number(sum(term.payload for term in addends), addends[0].sort)
    return make(terms.ADD, addends, addends[0].sort) if len(addends) > 1 else addends[0]


def _subtract(operands: Terms) -> Term:
    if len(operands) == 1:
        return _scale(-1, operands[0], operands[0].sort)
    return _add([operands[0], *(_scale(-1, term, term.sort) for term in operands[1:])])


def _multiply(left: Term, right: Term) -> Term:
    if left.operator != VALUE:
        left, right = right, left
    if left.operator != VALUE:
        raise Unsupported("non-linear terms are not supported: all factors but one must be numbers")
    return _scale(left.payload, right, right.sort)


def _divide(dividend: Term, divisor: Term) -> Term:
    if divisor.operator != VALUE:
        raise Unsupported("non-linear terms are not supported: a divisor must be a number")
    if not divisor.payload:
        raise Unsupported("division by zero is not supported")
    return _scale(divide(1, divisor.payload), dividend, REAL)


def _floor(term: Term) -> Term:
    if term.operator == VALUE:
        return terms.number(floor(term.payload), INT)
    return make(terms.FLOOR, (term,), INT)


def _quotient(dividend: Term, divisor: Term) -> Term:
    """Euclidean division: the remainder is never negative."""
    if divisor.operator == VALUE and divisor.payload < 0:
        return _subtract([_quotient(dividend, _subtract([divisor]))])
    return _floor(_divide(dividend, divisor))


def _remainder(dividend: Term, divisor: Term) -> Term:
    return _subtract([dividend, _multiply(divisor, _quotient(dividend, divisor))])


def _at_most(left: Term, right: Term) -> Term:
    return make(terms.AT_MOST, (left, right), BOOL)


def _absolute(term: Term) -> Term:
    if term.operator == VALUE:
        return terms.number(abs(term.payload), term.sort)
    branches = (_at_most(terms.number(0, term.sort), term), term, _subtract([term]))
    return make(terms.ITE, branches, term.sort)


def _differ(left: Term, right: Term) -> Term:
    return negation(terms.equality(left, right))


def _distinct(operands: Terms) -> Term:
    if len(operands) > MAX_DISTINCT:
        raise LimitError(f"'distinct' takes at most {MAX_DISTINCT:,} arguments")
    return terms.conjunction([_differ(*pair) for pair in combinations(operands, 2)])


def _chain(relation: Callable[[Term, Term], Term]) -> Callable[[Terms], Term]:
    return lambda operands: terms.conjunction([relation(*pair) for pair in pairwise(operands)])


def _fold(operation: Callable[[Term, Term], Term]) -> Callable[[Terms], Term]:
    return lambda operands: reduce(operation, operands)


class _Operator(NamedTuple):
    arity: int
    takes_more: bool
    domain: Callable[[Terms], list[Sort]]
    build: Callable[[Terms], Term]


OPERATORS = {
    "not": _Operator(1, False, _all(BOOL), lambda t: negation(t[0])),
    "and": _Operator(0, True, _all(BOOL), terms.conjunction),
    "or": _Operator(0, True, _all(BOOL), terms.disjunction),
    "=>": _Operator(
        2, True, _all(BOOL), lambda t: terms.disjunction([*map(negation, t[:-1]), t[-1]])
    ),
    "xor": _Operator(2, True, _all(BOOL), _fold(_differ)),
    "=": _Operator(2, True, _alike, _chain(terms.equality)),
    "distinct": _Operator(1, True, _alike, _distinct),
    "ite": _Operator(
        3, False, lambda t: [BOOL, *_alike(t[1:])], lambda t: make(terms.ITE, t, t[1].sort)
    ),
    "<=": _Operator(2, True, _numeric, _chain(_at_most)),
    ">=": _Operator(2, True, _numeric, _chain(lambda a, b: _at_most(b, a))),
    "<": _Operator(2, True, _numeric, _chain(lambda a, b: negation(_at_most(b, a)))),
    ">": _Operator(2, True, _numeric, _chain(lambda a, b: negation(_at_most(a, b)))),
    "+": _Operator(1, True, _numeric, _add),
    "-": _Operator(1, True, _numeric, _subtract),
    "*": _Operator(1, True, _numeric, _fold(_multiply)),
    "/": _Operator(2, True, _all(REAL), _fold(_divide)),
    "div": _Operator(2, True, _all(INT), _fold(_quotient)),
    "mod": _Operator(2, False, _all(INT), _fold(_remainder)),
    "abs": _Operator(1, False, _numeric, lambda t: _absolute(t[0])),
    "to_real": _Operator(1, False, _all(REAL), lambda t: t[0]),
    "to_int": _Operator(1, False, _all(REAL), lambda t: _floor(t[0])),
    "is_int": _Operator(1, False, _all(REAL), lambda t: operate("=", [t[0], _floor(t[0])])),
    "select": _Operator(2, False, _array_access, lambda t: terms.select(*t)),
    "store": _Operator(3, False, _array_access, lambda t: make(terms.STORE, t, t[0].sort)),
}


def operate(name: str, arguments: Terms) -> Term:
    """The term `(name arguments...)`, for a name in OPERATORS."""
    arity, takes_more, domain, build = OPERATORS[name]
    if len(arguments) < arity or (len(arguments) > arity and not takes_more):
        raise _count_error(name, f"at least {arity}" if takes_more else str(arity), len(arguments))
    return build(coerce_all(name, arguments, domain(arguments)))


def substitute(root: Term, replacements: dict[Term, Term]) -> Term:
    """Replace subterms by others of their sorts, folding the constants that result."""
    done = dict(replacements)
    for term in terms.bottom_up(root, done):
        arguments = [done[argument] for argument in term.arguments]
        if term.operator in OPERATORS and term.operator != terms.SCALE:
            done[term] = OPERATORS[term.operator].build(arguments)
        elif term.operator == terms.SCALE:
            done[term] = _scale(term.payload, arguments[0], term.sort)
        else:
            done[term] = make(term.operator, arguments, term.sort, term.payload)
    return done[root]
