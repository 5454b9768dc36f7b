"""The Python side of simplex, on machine integers or, with the same kernels, on unbounded ones."""

from functools import partial
from typing import Any, cast

import numpy as np

from satcore.jit import Callback, Entry
from satcore.kernel.literals import to_dimacs
from satcore.kernel.state import State
from satcore.kernel.theory import PAUSE
from satcore.smt.encoding.linear import Bounds, Form
from satcore.smt.numbers import Number, divide
from satcore.smt.theories import simplex
from satcore.smt.theories.hub import Member
from satcore.smt.theories.integers import Limit
from satcore.smt.theories.limits import direction_of
from satcore.smt.theories.loading import Loader
from satcore.smt.theories.tableau import Tableau

_CELL_ARRAYS = ("coefficients", "rows", "columns", "right", "up", "down")
_COLUMN_ARRAYS = ("tops", "heights", "own_leads", "values", "value_nudges", "places")
_ROW_ARRAYS = ("starts", "lengths", "leads", "sums", "sum_nudges", "suspected", "suspects")


class _UnboundedTableau:
    """Has the fields of a `Tableau`, with arrays of Python's integers."""

    def __init__(self, work_limit: int) -> None:
        for name, kind in Tableau.layout().items():
            setattr(self, name, kind() if kind in (int, bool) else np.zeros(0, object))
        self.unbounded = True
        self.work_limit = work_limit

    def grow(self, name: str, size: int, fill: int = 0) -> int:
        old = getattr(self, name)
        if size > len(old):
            more = np.full(max(size - len(old), len(old)), fill, object)
            setattr(self, name, np.concatenate([old, more]))
        return len(getattr(self, name))


def _interpret(hook: Entry, t: Tableau, s: State, _t: int, _s: int, *rest: int) -> int | None:
    return hook.function(t, s, *rest)


class SimplexLoader(Loader):
    """With a `work_limit` its numbers are unbounded, and it is spent after that much work."""

    state: Tableau

    def __init__(self, bounds: Bounds, scale: int, search: State, work_limit: int = 0) -> None:
        t = cast(Tableau, _UnboundedTableau(work_limit)) if work_limit else Tableau()
        super().__init__(t, bounds, scale)
        hooks = {simplex.propagate: 2, simplex.explain: 4, simplex.backtrack: 3, simplex.accepts: 3}
        self._hooks = [
            Callback(partial(_interpret, hook, t, search), arity, PAUSE) if work_limit else hook
            for hook, arity in hooks.items()
        ]

    @property
    def is_spent(self) -> bool:
        return simplex.is_spent(self.state)

    def member(self) -> Member:
        address = 0 if self.state.unbounded else self.state.address
        return Member(address, *[hook.address for hook in self._hooks])

    def load(self) -> None:
        super().load()
        self._reserve_cells(self.state.cells_wanted)

    def _run(self, action: Entry, *arguments: int) -> None:
        (action.function if self.state.unbounded else action)(self.state, *arguments)

    def _make_room(self, columns: int) -> None:
        for name in _COLUMN_ARRAYS + _ROW_ARRAYS:
            self.state.grow(name, columns)
        self.state.grow("row_stamps", 2 * columns)

    def _reserve_cells(self, count: int) -> None:
        t = self.state
        if t.cells_used + count >= t.cell_capacity:
            t.cell_capacity = min(t.grow(name, t.cells_used + count + 1) for name in _CELL_ARRAYS)

    def _add_column(self, column: int, form: Form) -> None:
        self.state.values[column] = self._first_value(column)
        if len(form) > 1:
            self._reserve_cells(column + 1)
            for variable, coefficient in form:
                self._run(simplex.add_term, column, variable, self._checked(coefficient))
            self._run(simplex.close_row, column)

    def _points(self) -> tuple[list[int], list[int], list[int]]:
        """For each column a value, a nudge, and the divisor of both."""
        t, count = self.state, self._column_count
        leads = t.own_leads[:count].astype(np.int64)
        rows = t.rows[leads].astype(np.int64)
        is_basic = leads != 0
        return (
            np.where(is_basic, t.sums[rows], t.values[:count]).tolist(),
            np.where(is_basic, t.sum_nudges[rows], t.value_nudges[:count]).tolist(),
            np.where(is_basic, -t.coefficients[leads], 1).tolist(),
        )

    def _in_force(self) -> list[tuple[int, int, int, int]]:
        """The side, literal, bound and nudge of each limit in force."""
        t = self.state
        sides = np.flatnonzero(t.in_force[: 2 * self._column_count])
        literals = t.in_force[sides].astype(np.int64)
        parts: list[Any] = [sides, literals, t.bounds[literals], t.nudges[literals]]
        return list(zip(*[part.tolist() for part in parts]))

    def values(self) -> list[Number]:
        values, nudges, divisors = self._points()
        fineness = 1  # δ is one over this
        for side, _, bound, nudge in self._in_force() if not all(self._bounds.is_integer) else ():
            column, direction = side >> 1, direction_of(side)
            gap = divisors[column] * bound - direction * values[column]
            approach = direction * nudges[column] - divisors[column] * nudge
            while gap > 0 and approach > gap * fineness:
                fineness *= 2
        return [
            divide(value * fineness + nudge, divisor * fineness * self.scale)
            for value, nudge, divisor in zip(values, nudges, divisors)
        ]

    def limits(self) -> tuple[dict[int, Limit], dict[int, Limit]]:
        """The lower and the upper limits in force, by column."""
        by_direction: dict[int, dict[int, Limit]] = {-1: {}, 1: {}}
        for side, literal, bound, _ in self._in_force():
            direction = direction_of(side)
            value = divide(direction * bound, self.scale)
            by_direction[direction][side >> 1] = Limit(value, to_dimacs(literal))
        return by_direction[-1], by_direction[1]

    def row(self, column: int) -> dict[int, Number]:
        t = self.state
        lead = t.own_leads[column]
        cell, addends = t.starts[t.rows[lead]], {}
        while cell:
            if cell != lead:
                ratio = divide(int(t.coefficients[cell]), -int(t.coefficients[lead]))
                addends[int(t.columns[cell])] = ratio
            cell = t.right[cell]
        return addends
