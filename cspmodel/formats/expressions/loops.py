"""Nested loops, of comprehensions and of constraints alike."""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from cspmodel.formats.expressions.operations import unpacked
from cspmodel.language.budget import Budget

# Compiled expressions read the values of loop variables from a list, each at its own slot.
Frame = list[Any]
Code = Callable[[Frame], Any]
Target = int | tuple["Target", ...]


class Loop(NamedTuple):
    target: Target
    items: Code
    filters: list[Code]
    # Whether the items are the same on every turn of the loops around this one.
    is_fixed: bool


def _assign(frame: Frame, target: Target, value: Any) -> None:
    if isinstance(target, int):
        frame[target] = value
        return
    for inner, item in zip(target, unpacked(value, len(target))):
        _assign(frame, inner, item)


def nest(loops: Sequence[Loop], body: Code, budget: Budget) -> Code:
    """Code that runs the body on each turn of the innermost loop."""
    if not loops:
        return body
    (target, items, filters, _), inner = loops[0], nest(loops[1:], body, budget)
    for test in reversed(filters):
        inner = _guarded(test, inner)
    fixed = [] if filters else _fixed_loops(loops[1:])

    is_flat = isinstance(target, tuple) and all(type(slot) is int for slot in target)
    slots: Any = target if is_flat else ()
    width, span = len(slots), slice(min(slots, default=0), max(slots, default=-1) + 1)

    def run(frame: Frame) -> None:
        values = items(frame)
        if fixed:
            _refuse_early(values, fixed, frame, budget)
        if type(target) is int:
            for frame[target] in budget.steps(values):
                inner(frame)
        else:
            for value in budget.steps(values):
                if is_flat and type(value) in (tuple, list) and len(value) == width:
                    frame[span] = value
                else:
                    _assign(frame, target, value)
                inner(frame)

    return run


def _guarded(test: Code, body: Code) -> Code:
    return lambda frame: test(frame) and body(frame)


def _fixed_loops(loops: Sequence[Loop]) -> list[Loop]:
    """The first loops, as far as the number of their turns is known beforehand."""
    if not loops or not loops[0].is_fixed:
        return []
    return [loops[0]] if loops[0].filters else [loops[0], *_fixed_loops(loops[1:])]


def _refuse_early(values: Any, inner: list[Loop], frame: Frame, budget: Budget) -> None:
    turns = budget.length(values)
    for loop in inner:
        turns = turns and turns * budget.length(loop.items(frame))
    budget.allow(turns, "this nest of loops")
