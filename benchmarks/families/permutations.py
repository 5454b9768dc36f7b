"""Queens, Costas arrays, Langford pairings and pigeons."""

from itertools import combinations

from benchmarks.cases import require
from benchmarks.families.family import (
    Data,
    Family,
    Instance,
    require_different,
    require_permutation,
)


def of_size(n: int, expected: str = "sat") -> Instance:
    return Instance(str(n), {"n": n}, expected)


def langford(n: int) -> Instance:
    """A pairing exists exactly when n leaves 0 or 3 on division by 4."""
    return of_size(n, "sat" if n % 4 in (0, 3) else "unsat")


def check_queens(data: Data, solution: Data) -> None:
    require_permutation(solution["queen"], range(data["n"]), "the placing")
    for (r, c), (s, d) in combinations(enumerate(solution["queen"]), 2):
        require(abs(c - d) != s - r, "two queens share a diagonal")


def check_costas_array(data: Data, solution: Data) -> None:
    require_permutation(solution["dot"], range(data["n"]), "the placing")
    pairs = combinations(enumerate(solution["dot"]), 2)
    require_different(((s - r, d - c) for (r, c), (s, d) in pairs), "vectors")


def check_langford(data: Data, solution: Data) -> None:
    places = [p for k, first in enumerate(solution["first"], 1) for p in (first, first + k + 1)]
    require_permutation(places, range(2 * data["n"]), "the line")


def check_pigeons(data: Data, solution: Data) -> None:
    holes = set(solution["hole"]) & set(range(1, data["holes"] + 1))
    require(len(holes) == data["pigeons"], "a pigeon has no hole of its own")


CROWDED = Instance("101", {"pigeons": 101, "holes": 100}, "unsat")

QUEENS = Family("queens", lambda _: map(of_size, (60, 80, 150)), check_queens, usual=("60", "80"))
COSTAS_ARRAY = Family(
    "costas_array", lambda _: map(of_size, (13, 14, 15)), check_costas_array, usual=("13", "14")
)
LANGFORD = Family("langford", lambda _: map(langford, (60, 10)), check_langford)
PIGEONHOLE = Family("pigeonhole", lambda _: [CROWDED], check_pigeons)
PAIRWISE_PIGEONHOLE = PIGEONHOLE._replace(model="pairwise_pigeonhole")
