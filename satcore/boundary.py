"""The Python boundary: whatever users pass as literals becomes a checked int32 array here."""

from collections.abc import Iterable
from typing import TYPE_CHECKING, Any

import numpy as np

from satcore.errors import InputError, LimitError

if TYPE_CHECKING:
    from numpy.typing import NDArray

    Numbers = NDArray[np.int32]
    Values = NDArray[np.int8]
else:
    Numbers = Values = np.ndarray

LARGEST_NUMBER = (1 << 31) - 1


def as_numbers(given: Iterable[Any]) -> Numbers:
    try:
        array = given if isinstance(given, np.ndarray) else np.array(list(given))
    except ValueError:
        raise InputError("rows of different lengths; end each clause with 0 instead") from None
    if array.dtype != np.int32 and array.size:
        if array.dtype.kind not in "iu":
            raise InputError("literals must be integers of at most 31 bits and a sign")
        if array.max() > LARGEST_NUMBER or array.min() < -LARGEST_NUMBER:
            raise LimitError("a literal has more than 31 bits; number the variables from 1")
    return np.ascontiguousarray(array, np.int32)


def as_literals(given: Iterable[Any]) -> Numbers:
    literals = as_numbers(given).reshape(-1)
    if np.count_nonzero(literals) < len(literals):
        raise InputError("0 is not a literal: variables are numbered from 1")
    return literals


def as_clauses(given: Iterable[Any]) -> Numbers:
    """Zero-terminated clauses, from those or from a table with one clause in each row."""
    numbers = as_numbers(given)
    if numbers.ndim == 2:
        rows = np.zeros((len(numbers), numbers.shape[1] + 1), np.int32)
        rows[:, :-1] = as_literals(numbers).reshape(numbers.shape)
        return rows.reshape(-1)
    if numbers.ndim != 1 or (len(numbers) and numbers[-1]):
        raise InputError("clauses must be rows of a table, or each end with 0")
    return numbers
