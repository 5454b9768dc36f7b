"""A first model: solve it, and count its solutions."""

from cspmodel import AllDifferent, Model

model = Model()
x1 = model.int_var("x1", 1, 10)
x2 = model.int_var("x2", values=range(2, 31, 2))
x3 = model.int_var("x3", -5, 5)
model.add(AllDifferent(x1, x2, x3), name="all different")
model.add(x1 < x3, name="order")

print(model.solve().solution)
print(model.count(), "solutions")
