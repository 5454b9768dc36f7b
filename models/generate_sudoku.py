"""Print a Sudoku with one solution and no clue to spare: python generate_sudoku.py [SEED]

One model serves every step. The clues are assumptions, so the solver keeps what it has learnt.
"""

import random
import sys
from itertools import product

from cspmodel import AllDifferent, Model

seed = int(sys.argv[1]) if len(sys.argv) > 1 else random.randrange(2**31)
chance = random.Random(seed)

model = Model()
grid = model.int_var("grid", 1, 9, shape=(9, 9))
for k in range(9):
    top, left = k // 3 * 3, k % 3 * 3
    model.add(AllDifferent(grid[k, :]))
    model.add(AllDifferent(grid[:, k]))
    model.add(AllDifferent(grid[top : top + 3, left : left + 3]))

# The three boxes on the diagonal share no line, so any filling of them can be completed.
diagonal = [
    grid[corner + k // 3, corner + k % 3] == digit
    for corner in (0, 3, 6)
    for k, digit in enumerate(chance.sample(range(1, 10), 9))
]
full = model.solve(assume=diagonal, seed=seed)
cells = list(product(range(9), repeat=2))
clues = {cell: full[grid[cell]] for cell in cells}

# A clue can go if the others leave its cell no other digit.
for cell in chance.sample(cells, len(cells)):
    digit = clues.pop(cell)
    others = [grid[other] == value for other, value in clues.items()]
    if model.solve(assume=[*others, grid[cell] != digit]):
        clues[cell] = digit

print("".join(str(clues.get(cell, ".")) for cell in cells))
