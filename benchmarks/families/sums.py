"""Golomb rulers, magic squares, knapsacks, tours and bin packing."""

import math
import random
from itertools import combinations

from benchmarks.cases import require
from benchmarks.families.family import (
    Data,
    Family,
    Instance,
    require_different,
    require_permutation,
)
from benchmarks.families.permutations import of_size

SHORTEST_RULERS = {7: 25, 8: 34, 9: 44, 10: 55}


def ruler(marks: int) -> Instance:
    return Instance(str(marks), {"marks": marks}, SHORTEST_RULERS[marks])


def check_ruler(data: Data, solution: Data) -> int:
    marks = solution["mark"]
    require(len(set(marks)) == data["marks"] and min(marks) == 0, "the marks are wrong")
    require_different((abs(a - b) for a, b in combinations(marks, 2)), "distances")
    return max(marks)


def check_magic_square(data: Data, solution: Data) -> None:
    square, n = solution["square"], data["n"]
    require_permutation((cell for row in square for cell in row), range(1, n * n + 1), "the square")
    diagonals = [[row[k] for k, row in enumerate(rows)] for rows in (square, square[::-1])]
    require(len({sum(line) for line in [*square, *zip(*square), *diagonals]}) == 1, "sums differ")


def random_knapsack(size: int, measures: int, seed: int) -> Instance:
    """An item's value follows its weights, so that no greedy choice is clearly best."""
    chance = random.Random(seed)
    names = [f"m{k}" for k in range(measures)]
    items = {}
    for number in range(size):
        weights = {name: chance.randint(1, 100) for name in names}
        value = sum(weights.values()) // measures + chance.randint(1, 50)
        items[f"item{number}"] = {"value": value, **weights}
    limits = {name: sum(item[name] for item in items.values()) // 2 for name in names}
    return Instance(f"{size}-{measures}-{seed}", {"limits": limits, "items": items})


def check_knapsack(data: Data, solution: Data) -> int:
    taken = [item for name, item in data["items"].items() if solution["take"][name]]
    for measure, limit in data["limits"].items():
        require(sum(item[measure] for item in taken) <= limit, "a limit is passed")
    return sum(item["value"] for item in taken)


def random_tour(size: int, seed: int) -> Instance:
    chance = random.Random(seed)
    places = {f"p{k}": (chance.randrange(1000), chance.randrange(1000)) for k in range(size)}
    distances = [[round(math.dist(a, b)) for b in places.values()] for a in places.values()]
    return Instance(f"{size}-{seed}", {"places": places, "distances": distances})


def check_tour(data: Data, solution: Data) -> int:
    after, visits = solution["after"], [0]
    for _ in data["places"]:
        visits.append(after[visits[-1]])
    require_permutation(visits[1:], range(len(data["places"])), "the tour")
    return sum(row[place] for row, place in zip(data["distances"], after, strict=True))


def random_packing(size: int, seed: int) -> Instance:
    """As many bins are on offer as first fit takes."""
    chance, capacity = random.Random(seed), 150
    sizes = [chance.randint(20, 100) for _ in range(size)]
    loads = [0] * size
    for item in sizes:
        loads[next(k for k, load in enumerate(loads) if load + item <= capacity)] += item
    data = {"sizes": sizes, "capacity": capacity, "bins": size - loads.count(0)}
    return Instance(f"{size}-{seed}", data)


def check_packing(data: Data, solution: Data) -> int:
    loads = dict.fromkeys(range(data["bins"]), 0)
    for size, place in zip(data["sizes"], solution["bin"], strict=True):
        loads[place] += size
    require(max(loads.values()) <= data["capacity"], "a bin overflows")
    return sum(load > 0 for load in loads.values())


KNAPSACKS = [random_knapsack(size, 5, 1) for size in (50, 70, 100)]
TOURS = [random_tour(size, 1) for size in (25, 30, 40, 60)]
PACKINGS = [random_packing(size, 1) for size in (40, 50, 60)]

GOLOMB_RULER = Family("golomb_ruler", lambda _: map(ruler, (9, 10)), check_ruler, "minimize")
MAGIC_SQUARE = Family("magic_square", lambda _: map(of_size, (7, 8, 9)), check_magic_square)
KNAPSACK = Family("knapsack", lambda _: KNAPSACKS, check_knapsack, "maximize", ("50-5-1", "70-5-1"))
TRAVELLING_SALESMAN = Family(
    "travelling_salesman", lambda _: TOURS, check_tour, "minimize", ("25-1", "30-1")
)
BIN_PACKING = Family("bin_packing", lambda _: PACKINGS, check_packing, "minimize", ("40-1", "50-1"))
