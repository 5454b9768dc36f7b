"""Arrays of variables and expressions, in the manner of NumPy, with optional keys."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from cspmodel.language.arithmetic import total
from cspmodel.language.errors import ModelError, NoSuchEntry, WrongType, describe
from cspmodel.language.indexing import (
    Keys,
    constant_position,
    element,
    look_up,
    variable_position,
)
from cspmodel.language.nodes import Expression
from cspmodel.language.operands import is_collection
from cspmodel.language.operators import Operators

Cells = NDArray[np.object_]
Axes = tuple[Keys | None, ...]


def cells_of(items: Sequence[Any], shape: Sequence[int]) -> Cells:
    return np.fromiter(items, object, len(items)).reshape(shape)


class Array(Operators):
    """Expressions in a rectangle. Operators work by element; iteration goes over the first axis.

    `axes` holds, for each axis, the position of each key, or None if it goes by position. It is
    empty when no axis has keys.
    """

    __slots__ = ("axes", "cells")

    def __init__(self, cells: Cells, axes: Axes = ()) -> None:
        self.cells = cells
        self.axes = axes if any(axes) or (axes and any(keys == {} for keys in axes)) else ()

    @property
    def shape(self) -> tuple[int, ...]:
        return self.cells.shape

    @property
    def ndim(self) -> int:
        return self.cells.ndim

    @property
    def size(self) -> int:
        return self.cells.size

    @property
    def T(self) -> "Array":
        return Array(self.cells.T, self.axes[::-1])

    @property
    def flat(self) -> "Array":
        return Array(self.cells.ravel())

    def flatten(self) -> "Array":
        return self.flat

    def reshape(self, *shape: Any) -> "Array":
        return Array(self.cells.reshape(*shape))

    def diagonal(self, offset: int = 0) -> "Array":
        return Array(self.cells.diagonal(offset))

    def tolist(self) -> Any:
        return self.cells.tolist()

    def map(self, function: Callable[[Any], Any]) -> "Array":
        results = [function(cell) for cell in self.cells.ravel().tolist()]
        return Array(cells_of(results, self.shape), self.axes)

    def sum(self, axis: int | None = None, out: None = None) -> Any:
        """The total of all cells, or along one axis. `numpy.sum` passes `out`."""
        if axis is None or self.ndim == 1:
            return total(self.cells.ravel().tolist())
        lines = np.moveaxis(self.cells, axis, -1)
        totals = [total(lines[place].tolist()) for place in np.ndindex(lines.shape[:-1])]
        axes = [keys for place, keys in enumerate(self.axes) if place != axis % self.ndim]
        return Array(cells_of(totals, lines.shape[:-1]), tuple(axes))

    def keys(self) -> list[Any]:
        """The keys of the first axis, or its positions."""
        return list(self.axes[0] if self.axes and self.axes[0] else range(len(self)))

    def values(self) -> list[Any]:
        return list(self)

    def items(self) -> list[tuple[Any, Any]]:
        return list(zip(self.keys(), self))

    def __len__(self) -> int:
        return len(self.cells)

    def __iter__(self) -> Iterator[Any]:
        if self.ndim == 1:
            return iter(list(self.cells.tolist()))
        return iter([Array(row, self.axes[1:]) for row in self.cells])

    def __matmul__(self, other: object) -> Any:
        return _matrix_product(self, other)

    def __rmatmul__(self, other: object) -> Any:
        return _matrix_product(other, self)

    def __repr__(self) -> str:
        return f"Array({self.tolist()})" if self.size <= 100 else f"Array(shape={self.shape})"

    def __getitem__(self, index: Any) -> Any:
        if not self.axes:
            # A Boolean would be a mask to NumPy, and is 0 or 1 here.
            for part in index if type(index) is tuple else (index,):
                if type(part) is not int and type(part) is not slice:
                    break
            else:
                try:
                    found = self.cells[index]
                except (IndexError, OverflowError):
                    pass
                else:
                    return Array(found) if type(found) is np.ndarray else found
        return self._select(self._by_axis(index))

    def _by_axis(self, index: Any) -> tuple[Any, ...]:
        parts = index if type(index) is tuple else (index,)
        first_keys = self.axes[0] if self.axes else None
        if first_keys and type(first := next(iter(first_keys))) is tuple:
            width = len(first)
            if len(parts) >= width and not isinstance(parts[0], tuple | list | slice):
                parts = (parts[:width], *parts[width:])
        if len(parts) > self.ndim:
            raise NoSuchEntry(f"{len(parts)} indices are too many for the shape {list(self.shape)}")
        return parts + (slice(None),) * (self.ndim - len(parts))

    def _select(self, parts: tuple[Any, ...]) -> Any:
        """Apply one index to each axis: first the constants, last to first, then the variables."""
        cells: Any = self.cells
        axes = list(self.axes or (None,) * self.ndim)
        variables = {}
        for axis in reversed(range(self.ndim)):
            part, keys = parts[axis], axes[axis]
            if isinstance(part, Expression):
                variables[axis - len(axes)] = variable_position(part, keys)
                continue
            chosen = _constant_choice(part, keys, self.shape[axis])
            cells = cells[(slice(None),) * axis + (chosen,)]
            if isinstance(chosen, int):
                del axes[axis]
            elif keys is not None and part != slice(None):
                names = cells_of(list(keys), [len(keys)])[chosen]
                axes[axis] = {key: place for place, key in enumerate(names)}
        if not variables:
            return Array(cells, tuple(axes)) if axes else cells
        return _pick(cells, axes, dict(sorted(variables.items())))


def _constant_choice(part: Any, keys: Keys | None, length: int) -> int | slice | list[int]:
    if isinstance(part, slice):
        return part
    has_tuple_keys = bool(keys) and type(next(iter(keys or ()))) is tuple
    several = is_collection(part) and not (has_tuple_keys and not any(map(is_collection, part)))
    items = list(part) if several else [part]
    if any(isinstance(item, Expression) for item in items):
        raise WrongType("a list of indices must hold constants; index with one variable at a time")
    if isinstance(part, np.ndarray) and part.dtype == bool and len(part) == length:
        return [place for place, wanted in enumerate(items) if wanted]
    places = [constant_position(x, length) if keys is None else look_up(keys, x) for x in items]
    return places if several else places[0]


def _pick(cells: Cells, axes: list[Keys | None], positions: dict[int, Any]) -> Any:
    """Index some axes, numbered from the end, by variables."""
    count = len(positions)
    moved = np.moveaxis(cells, list(positions), range(-count, 0))
    outer, inner = moved.shape[:-count], moved.shape[-count:]
    indices = list(positions.values())
    picks = [element(moved[place].ravel().tolist(), indices, inner) for place in np.ndindex(outer)]
    kept = [keys for axis, keys in enumerate(axes, -len(axes)) if axis not in positions]
    return Array(cells_of(picks, outer), tuple(kept)) if outer else picks[0]


def as_array(value: Any) -> Array:
    """An array from nested lists or mappings of equal lengths. Anything else has no axes."""
    if type(value) is Array:
        return value
    if isinstance(value, np.ndarray):
        return Array(cells_of(value.ravel().tolist(), value.shape))
    if not is_collection(value):
        return Array(cells_of([value], ()))
    keys = {key: place for place, key in enumerate(value)} if isinstance(value, Mapping) else None
    items = list(value if keys is None else value.values())
    if not any(map(is_collection, items)):
        return Array(cells_of(items, [len(items)]), (keys,))
    rows = [as_array(item) for item in items]
    if any(row.shape != rows[0].shape for row in rows):
        raise ModelError("the rows of an array must all have the same length")
    stacked = np.stack([_aligned(row, rows[0]) for row in rows])
    return Array(stacked, (keys, *(rows[0].axes or (None,) * rows[0].ndim)))


def _aligned(array: Array, model: Array) -> Cells:
    """The cells, in the order of the other array's keys wherever both have keys."""
    cells = array.cells
    for back, (own, wanted) in enumerate(zip(array.axes[::-1], model.axes[::-1]), 1):
        if own is not None and wanted is not None and own != wanted:
            if len(own) != len(wanted):
                raise ModelError(f"{len(wanted)} keys do not match {len(own)} keys")
            cells = cells.take([look_up(own, key) for key in wanted], axis=-back)
    return cells


def elementwise(function: Callable[[Any, Any], Any], left: object, right: object) -> Any:
    first, second = as_array(left), as_array(right)
    try:
        lefts, rights = np.broadcast_arrays(first.cells, _aligned(second, first))
    except ModelError:
        raise
    except ValueError:
        shapes = f"{list(first.shape)} and {list(second.shape)}"
        raise ModelError(f"arrays of the shapes {shapes} do not match") from None
    results = list(map(function, lefts.ravel().tolist(), rights.ravel().tolist()))
    if not lefts.ndim:
        return results[0]
    keyed = [array.axes for array in (first, second) if array.axes and array.shape == lefts.shape]
    return Array(cells_of(results, lefts.shape), keyed[0] if keyed else ())


def _matrix_product(left: object, right: object) -> Any:
    first, second = as_array(left), as_array(right)
    if not first.ndim or not second.ndim or first.shape[-1] != second.shape[0]:
        raise ModelError(f"'@' cannot join the shapes {list(first.shape)} and {list(second.shape)}")
    if first.ndim > 1:
        return as_array([_matrix_product(row, second) for row in first])
    return (first * second.T).sum(axis=-1)


def subscript(container: Any, indices: tuple[Any, ...]) -> Any:
    """`container[i, j, ...]` on lists, mappings, text and arrays. Indices may be variables."""
    if type(container) is Array:
        return container[indices]
    for depth, index in enumerate(indices):
        if type(container) is list and type(index) is int and 0 <= index < len(container):
            container = container[index]
        elif isinstance(container, list | tuple | str | range):
            if type(index) is slice:
                rest = indices[depth + 1 :]
                return (
                    [subscript(row, rest) for row in container[index]] if rest else container[index]
                )
            if isinstance(index, Expression):
                return _subscript_by_variable(container, indices[depth:])
            container = container[constant_position(index, len(container))]
        elif isinstance(container, Mapping):
            if isinstance(index, Expression):
                return _subscript_by_variable(container, indices[depth:])
            if type(next(iter(container), None)) is tuple and not is_collection(index):
                return look_up(container, indices[depth:])
            container = look_up(container, index)
        elif isinstance(container, Array | np.ndarray):
            return as_array(container)[indices[depth:]]
        else:
            raise WrongType(f"{describe(container)} cannot be indexed")
    return container


def _subscript_by_variable(container: Any, indices: tuple[Any, ...]) -> Any:
    index, rest = indices[0], indices[1:]
    keys = container if isinstance(container, Mapping) else None
    rows = list(container if keys is None else keys.values())
    if rest and isinstance(rest[0], Expression) and _is_rectangle(rows):
        return as_array(container)[indices]
    picked = [subscript(row, rest) for row in rows] if rest else rows
    return as_array(picked if keys is None else dict(zip(keys, picked)))[index]


def _is_rectangle(rows: list[Any]) -> bool:
    if not all(isinstance(row, list | tuple | Array) for row in rows):
        return False
    return len({len(row) for row in rows}) == 1
