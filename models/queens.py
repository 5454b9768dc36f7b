"""Count the ways to place n queens, and draw one: python queens.py [N]"""

import sys

from cspmodel import AllDifferent, Model

n = int(sys.argv[1]) if len(sys.argv) > 1 else 8

model = Model()
queen = model.int_var("queen", 0, n - 1, shape=n)
model.add(AllDifferent(queen))
model.add(AllDifferent([queen[row] + row for row in range(n)]))
model.add(AllDifferent([queen[row] - row for row in range(n)]))

if result := model.solve():
    for column in result.solution["queen"]:
        print(*("Q" if square == column else "." for square in range(n)))
print(model.count(), "solutions")
