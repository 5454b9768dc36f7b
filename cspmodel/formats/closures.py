"""The closures that compiled expressions consist of. Each blames its own part for an error."""

from collections.abc import Callable, Iterable, Sequence
from typing import Any

from cspmodel.formats.budget import Budget
from cspmodel.formats.functions import Function, wrong_arguments
from cspmodel.formats.loops import Code, Frame
from cspmodel.formats.operations import Operation, at, at_each, is_unknown
from cspmodel.formats.syntax import MISTAKES
from cspmodel.language import logic
from cspmodel.language.arrays import Array
from cspmodel.language.errors import WrongType, describe
from cspmodel.language.functions import All
from cspmodel.language.indexing import as_key
from cspmodel.language.operands import constant, flatten
from satcore.errors import InputError

Blame = Callable[[Exception], InputError]

# These make no list of their arguments, which may therefore be of any size.
_FREE = ("len", "range", "abs", "int")


def call(function: Function, operands: Sequence[Code], blame: Blame) -> Code:
    def run(frame: Frame) -> Any:
        try:
            return function(*[operand(frame) for operand in operands])
        except MISTAKES as error:
            raise blame(error) from None

    if len(operands) != 2:
        return run
    left, right = operands

    def run_on_two(frame: Frame) -> Any:
        try:
            return function(left(frame), right(frame))
        except MISTAKES as error:
            raise blame(error) from None

    return run_on_two


def invoke(
    name: str,
    function: Function,
    arguments: Code,
    keywords: dict[str, Code],
    budget: Budget,
    blame: Blame,
) -> Code:
    is_charged = name not in _FREE

    def run(frame: Frame) -> Any:
        values = arguments(frame)
        named = {key: code(frame) for key, code in keywords.items()} if keywords else keywords
        try:
            if is_charged:
                budget.spend(sum(map(budget.leaves, (*values, *named.values()))))
            return function(*values, **named)
        except MISTAKES as error:
            cause = type(error) is TypeError and wrong_arguments(name, function, values, named)
            raise blame(WrongType(cause) if cause else error) from None

    return run


def once(code: Code) -> Code:
    """Keep the value of code that gives the same on every turn of its loops."""
    kept: list[Any] = []

    def run(frame: Frame) -> Any:
        if not kept:
            kept.append(code(frame))
        return kept[0]

    return run


def fold(first: Code, steps: list[tuple[Operation, Code, Blame]]) -> Code:
    if len(steps) == 1:
        return call(steps[0][0], [first, steps[0][1]], steps[0][2])

    def run(frame: Frame) -> Any:
        value = first(frame)
        for operation, operand, blame in steps:
            try:
                value = operation(value, operand(frame))
            except MISTAKES as error:
                raise blame(error) from None
        return value

    return run


def junction(operands: list[Code], is_or: bool, blame: Blame) -> Code:
    """`and` or `or`, which stop at a constant that decides them, as in Python."""
    join = logic.any_of if is_or else logic.all_of

    def run(frame: Frame) -> Any:
        values = []
        for operand in operands:
            value = operand(frame)
            if is_unknown(value):
                values.append(value)
            elif values:
                values.append(value)
                if value is is_or:
                    break
            elif bool(value) is is_or:
                break
        try:
            return join(values) if values else value
        except MISTAKES as error:
            raise blame(error) from None

    return run


def chain(operands: list[Code], relations: list[Operation], blame: Blame) -> Code:
    def run(frame: Frame) -> Any:
        left, links = operands[0](frame), []
        try:
            for relation, operand in zip(relations, operands[1:]):
                links.append(relation(left, left := operand(frame)))
                if links[-1] is False:
                    return False
            return All(links)
        except MISTAKES as error:
            raise blame(error) from None

    return run


def choice(test: Code, then: Code, otherwise: Code, blame: Blame) -> Code:
    def run(frame: Frame) -> Any:
        chooser = test(frame)
        if not is_unknown(chooser):
            return then(frame) if chooser else otherwise(frame)
        try:
            return logic.if_then_else(chooser, then(frame), otherwise(frame))
        except MISTAKES as error:
            raise blame(error) from None

    return run


def entry(base: Code, brackets: list[Code], blame: Blame) -> Code:
    return call(at if len(brackets) == 1 else at_each, [base, *brackets], blame)


def constant_slice(*ends: Any) -> slice:
    return slice(*[None if end is None else constant(end, "each end of a slice") for end in ends])


def mapping(pairs: Iterable[tuple[Any, Any]]) -> dict[Any, Any]:
    result = {as_key(key): value for key, value in pairs}
    if any(map(is_unknown, flatten(list(result)))):
        raise WrongType("the keys of a mapping must be constants")
    return result


def view(container: Any, part: str) -> list[Any]:
    if not isinstance(container, dict | Array):
        raise WrongType(f"only a mapping has {part}(), not {describe(container)}")
    return list(getattr(container, part)())
