"""Models, and the evaluator that checks them. It shares no code with the encoder."""

from collections.abc import Callable
from typing import Any, TypeAlias

from satcore.smt import terms
from satcore.smt.numbers import floor
from satcore.smt.printer import constant_text, sort_text, symbol_text
from satcore.smt.terms import Sort, Symbol, Term

# A bool; a number; for a declared sort, the number of an element; for an array, the frozenset of
# the (index, element) pairs whose element is not the default of its sort.
Value: TypeAlias = Any
Table = dict[tuple[Value, ...], Value]


def default_value(sort: Sort) -> Value:
    return frozenset() if sort.is_array else False if sort == terms.BOOL else 0


def array_value(elements: dict[Value, Value], sort: Sort) -> Value:
    default = default_value(sort.parameters[1])
    return frozenset(pair for pair in elements.items() if pair[1] != default)


_MEANINGS: dict[str, Callable[[Term, list[Value]], Value]] = {
    terms.VALUE: lambda term, _: term.payload,
    terms.NOT: lambda _, v: not v[0],
    terms.AND: lambda _, v: all(v),
    terms.OR: lambda _, v: any(v),
    terms.EQUAL: lambda _, v: v[0] == v[1],
    terms.ITE: lambda _, v: v[1] if v[0] else v[2],
    terms.AT_MOST: lambda _, v: v[0] <= v[1],
    terms.ADD: lambda _, v: sum(v),
    terms.SCALE: lambda term, v: term.payload * v[0],
    terms.FLOOR: lambda _, v: floor(v[0]),
    terms.SELECT: lambda term, v: dict(v[0]).get(v[1], default_value(term.sort)),
    terms.STORE: lambda term, v: array_value({**dict(v[0]), v[1]: v[2]}, term.sort),
}


class Model:
    """A table for each symbol. Whatever the tables leave out has the default of its sort."""

    def __init__(self, tables: dict[Symbol, Table]) -> None:
        self._tables = tables
        self._values: dict[Term, Value] = {}

    def evaluate(self, root: Term) -> Value:
        values = self._values
        for term in terms.bottom_up(root, values):
            arguments = [values[argument] for argument in term.arguments]
            if term.operator == terms.APPLY:
                table = self._tables.get(term.payload, {})
                values[term] = table.get(tuple(arguments), default_value(term.sort))
            else:
                values[term] = _MEANINGS[term.operator](term, arguments)
        return values[root]

    def definition_text(self, symbol: Symbol) -> str:
        """The symbol's meaning as a `define-fun` command."""
        table = dict(self._tables.get(symbol, {}))
        otherwise = table.pop((), default_value(symbol.sort))
        cases = [
            f"(ite {_case_text(arguments, symbol)} {value_text(value, symbol.sort)} "
            for arguments, value in table.items()
            if value != otherwise
        ]
        body = "".join(cases) + value_text(otherwise, symbol.sort) + ")" * len(cases)
        parameters = " ".join(f"(x{i} {sort_text(sort)})" for i, sort in enumerate(symbol.domain))
        signature = f"{symbol_text(symbol.name)} ({parameters}) {sort_text(symbol.sort)}"
        return f"(define-fun {signature} {body})"


def _case_text(arguments: tuple[Value, ...], symbol: Symbol) -> str:
    texts = map(value_text, arguments, symbol.domain)
    tests = [f"(= x{place} {text})" for place, text in enumerate(texts)]
    return tests[0] if len(tests) == 1 else f"(and {' '.join(tests)})"


def value_text(value: Value, sort: Sort) -> str:
    if sort == terms.BOOL or sort.is_numeric:
        return constant_text(value, sort)
    if not sort.is_array:
        return f"(as {symbol_text(f'@{sort.name}_{value}')} {sort_text(sort)})"
    index, element = sort.parameters
    writes = sorted(f" {value_text(i, index)} {value_text(e, element)})" for i, e in value)
    constant = f"((as const {sort_text(sort)}) {value_text(default_value(element), element)})"
    return "(store " * len(writes) + constant + "".join(writes)
