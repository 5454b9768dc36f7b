"""The Python face of the SMT solver. It builds the same terms as the SMT-LIB reader."""

from collections.abc import Callable, Iterable
from fractions import Fraction
from numbers import Integral, Rational
from typing import Any, TypeAlias

from satcore.clock import Deadline, TimeLimit
from satcore.errors import InputError
from satcore.smt import terms
from satcore.smt.assertions import Assertions
from satcore.smt.model import Value
from satcore.smt.numbers import divide
from satcore.smt.operators import coerce, coerce_all, operate
from satcore.smt.printer import term_text
from satcore.smt.terms import Sort, Term

Operand: TypeAlias = "Expression | int | Fraction"
SortName: TypeAlias = Sort | str


def _term(operand: object) -> Term:
    if isinstance(operand, Expression):
        return operand._term
    if isinstance(operand, bool):
        return terms.TRUE if operand else terms.FALSE
    if isinstance(operand, Rational):
        value = divide(int(operand.numerator), int(operand.denominator))
        return terms.number(value, terms.INT if isinstance(operand, Integral) else terms.REAL)
    advice = "; arithmetic is exact, so write a Fraction" if isinstance(operand, float) else ""
    raise TypeError(f"a {type(operand).__name__} is not a term{advice}")


def _sort(sort: SortName) -> Sort:
    return sort if isinstance(sort, Sort) else Sort(sort)


def _apply(name: str, *operands: object) -> "Expression":
    return Expression(operate(name, [_term(operand) for operand in operands]))


def _method(name: str, order: int = 1) -> Callable[["Expression", Operand], "Expression"]:
    return lambda self, other: _apply(name, *(self, other)[::order])


class Expression:
    """An immutable term. Operators build larger ones; `&`, `|`, `^` and `~` are the logic."""

    __slots__ = ("_term",)
    __array_ufunc__ = None  # so that a NumPy integer on the left defers to these methods
    __iter__ = None  # or indexing would make an array look like an endless sequence

    def __init__(self, term: Term) -> None:
        self._term = term

    __add__, __radd__ = _method("+"), _method("+", -1)
    __sub__, __rsub__ = _method("-"), _method("-", -1)
    __mul__, __rmul__ = _method("*"), _method("*", -1)
    __and__, __rand__ = _method("and"), _method("and", -1)
    __or__, __ror__ = _method("or"), _method("or", -1)
    __xor__, __rxor__ = _method("xor"), _method("xor", -1)
    __le__, __lt__, __ge__, __gt__ = _method("<="), _method("<"), _method(">="), _method(">")
    __truediv__, __getitem__ = _method("/"), _method("select")

    def __eq__(self, other: object) -> "Expression":  # type: ignore[override]
        return _apply("=", self, other)

    def __ne__(self, other: object) -> "Expression":  # type: ignore[override]
        return _apply("distinct", self, other)

    def __floordiv__(self, divisor: Operand) -> "Expression":
        return _apply("to_int", self / divisor)

    def __mod__(self, divisor: Operand) -> "Expression":
        return self - (self // divisor) * divisor

    def __neg__(self) -> "Expression":
        return _apply("-", self)

    def __abs__(self) -> "Expression":
        return _apply("abs", self)

    def __invert__(self) -> "Expression":
        return _apply("not", self)

    def __hash__(self) -> int:
        return hash(self._term)

    def __bool__(self) -> bool:
        raise TypeError(
            "a term has no truth value: write &, | and ~ for and, or and not,"
            " and (a <= x) & (x <= b) for a <= x <= b"
        )

    def __repr__(self) -> str:
        return term_text(self._term)


def Const(name: str, sort: SortName) -> Expression:
    """A new unknown. A sort is "Bool", "Int", "Real", any other name, or a `Sort`."""
    return Expression(terms.fresh(name, _sort(sort)))


def Bool(name: str) -> Expression:
    return Const(name, terms.BOOL)


def Int(name: str) -> Expression:
    return Const(name, terms.INT)


def Real(name: str) -> Expression:
    return Const(name, terms.REAL)


def Array(name: str, index: SortName, element: SortName) -> Expression:
    return Const(name, Sort("Array", (_sort(index), _sort(element))))


def Function(name: str, domain: Iterable[SortName], sort: SortName) -> Callable[..., Expression]:
    """A new uninterpreted function."""
    sorts = [domain] if isinstance(domain, Sort | str) else domain
    symbol = terms.Symbol(name, [_sort(item) for item in sorts], _sort(sort))

    def apply(*operands: Operand) -> Expression:
        arguments = coerce_all(name, [_term(operand) for operand in operands], symbol.domain)
        return Expression(terms.application(symbol, arguments))

    return apply


def _spread(operands: Iterable[Any]) -> list[Operand]:
    groups: list[Any] = [
        [item] if isinstance(item, Expression | Rational) else item for item in operands
    ]
    return [item for group in groups for item in group]


def And(*formulas: "Operand | Iterable[Operand]") -> Expression:
    return _apply("and", *_spread(formulas))


def Or(*formulas: "Operand | Iterable[Operand]") -> Expression:
    return _apply("or", *_spread(formulas))


def Distinct(*operands: "Operand | Iterable[Operand]") -> Expression:
    return _apply("distinct", *_spread(operands))


def Implies(premise: Operand, conclusion: Operand) -> Expression:
    return _apply("=>", premise, conclusion)


def If(condition: Operand, then: Operand, otherwise: Operand) -> Expression:
    return _apply("ite", condition, then, otherwise)


def Store(array: Expression, index: Operand, element: Operand) -> Expression:
    return _apply("store", array, index, element)


def _formulas(operands: Iterable[Any]) -> list[Term]:
    return [coerce(_term(item), terms.BOOL, "a formula") for item in _spread(operands)]


def _python_value(value: Value, sort: Sort) -> Any:
    if sort == terms.REAL:
        return Fraction(int(value.numerator), int(value.denominator))
    if sort.is_array:
        raise InputError("an array has no Python value; ask for its elements, as in value(a[3])")
    return int(value) if sort == terms.INT else value


class Solver:
    """An incremental SMT solver, with the manners of `satcore.Solver`."""

    def __init__(self) -> None:
        self._assertions = Assertions()
        self._scopes: list[int] = []
        self._assumptions: list[Term] = []

    def add(self, *formulas: "Operand | Iterable[Operand]") -> None:
        for formula in _formulas(formulas):
            self._assertions.add(formula, retractable=bool(self._scopes))

    def push(self) -> None:
        self._scopes.append(len(self._assertions.formulas))

    def pop(self) -> None:
        """Retract what was added since the matching `push`."""
        if not self._scopes:
            raise InputError("there is no push to match this pop")
        self._assertions.truncate(self._scopes.pop())

    def solve(
        self, assumptions: Iterable[Operand] = (), time_limit: TimeLimit = None
    ) -> bool | None:
        """True if there is a model, False if there is none, None if time ran out."""
        self._assumptions = _formulas([assumptions])
        return self._assertions.check(self._assumptions, Deadline.of(time_limit))

    def value(self, expression: Operand) -> Any:
        """In the last model: a bool, an int, a Fraction, or the number of a sort's element."""
        if self._assertions.model is None:
            raise InputError("there is no model: that takes a solve that has just returned True")
        term = _term(expression)
        return _python_value(self._assertions.model.evaluate(term), term.sort)

    def core(self) -> list[Expression]:
        """Assumptions of the last solve that cannot hold together."""
        if self._assertions.core is None:
            raise InputError("there is no core: that takes a solve that has just returned False")
        return [Expression(self._assumptions[place]) for place in self._assertions.core[1]]
