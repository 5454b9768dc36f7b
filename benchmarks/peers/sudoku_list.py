"""Solve a list of Sudokus through a Python API, building a model for each.

python -m benchmarks.peers.sudoku_list cspmodel|cp-sat DATA WORKERS SECONDS
"""

import json
import sys
from itertools import product

Grid = list[list[int]]


def by_cspmodel(puzzle: Grid, workers: int, limit: float) -> Grid:
    from cspmodel import AllDifferent, Model

    model = Model()
    grid = model.int_var("grid", 1, 9, shape=(9, 9))
    for k in range(9):
        model.add(AllDifferent(grid[k, :]))
        model.add(AllDifferent(grid[:, k]))
    for top, left in product((0, 3, 6), repeat=2):
        model.add(AllDifferent(grid[top : top + 3, left : left + 3]))
    for r, c in product(range(9), repeat=2):
        if puzzle[r][c]:
            model.add(grid[r, c] == puzzle[r][c])
    return model.solve(workers=workers, time_limit=limit).solution["grid"]


def by_cpsat(puzzle: Grid, workers: int, limit: float) -> Grid:
    from benchmarks.peers.cpsat import solve

    return solve("sudoku", {"puzzle": puzzle}, workers, limit)["solution"]["grid"]


def main(solver: str, path: str, workers: str, seconds: str) -> None:
    solve = {"cspmodel": by_cspmodel, "cp-sat": by_cpsat}[solver]
    with open(path) as stream:
        grids = [
            solve(puzzle, int(workers), float(seconds)) for puzzle in json.load(stream)["puzzles"]
        ]
    print(json.dumps({"status": "sat", "solution": grids}))


if __name__ == "__main__":
    main(*sys.argv[1:])
