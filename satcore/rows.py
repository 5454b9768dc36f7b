"""Flat arrays of clauses, in which a 0 ends each row."""

from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

Words = NDArray[np.int32]
Indices = NDArray[np.int64]


class Rows:
    """Random access to the rows of such an array."""

    def __init__(self, words: Words) -> None:
        self.words = words
        self.starts: Indices = np.concatenate(([0], np.flatnonzero(words == 0) + 1))

    def __len__(self) -> int:
        return len(self.starts) - 1

    def __getitem__(self, row: int) -> list[int]:
        items: list[int] = self.words[self.starts[row] : self.starts[row + 1] - 1].tolist()
        return items

    def __iter__(self) -> Iterator[list[int]]:
        return map(self.__getitem__, range(len(self)))

    def where(self, chosen: NDArray[np.bool_]) -> Words:
        """The words of the chosen rows."""
        return self.words.compress(self.spread(chosen))

    def spread(self, per_row: NDArray[Any]) -> NDArray[Any]:
        """Each row's item, repeated for every word of the row."""
        return np.repeat(per_row, np.diff(self.starts))

    def append_to_each(self, literals: NDArray[Any]) -> Words:
        """The words, with one more literal in each row for which it is not 0."""
        given = literals != 0
        return np.insert(self.words, self.starts[1:][given] - 1, literals[given])


def unit_clauses(literals: Words) -> Words:
    return np.column_stack((literals, np.zeros_like(literals))).reshape(-1)
