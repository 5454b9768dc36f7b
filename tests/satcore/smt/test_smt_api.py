from fractions import Fraction

import pytest

from satcore.errors import InputError
from satcore.smt import Array, Bool, Distinct, Function, If, Implies, Int, Real, Solver, Store


def test_values_are_exact():
    x, n, solver = Real("x"), Int("n"), Solver()
    solver.add(3 * x == 1, n // 4 == -2, n % 4 == 3)
    assert solver.solve()
    assert [solver.value(term) for term in (x, n, If(n < 0, abs(n), 0))] == [Fraction(1, 3), -5, 5]


def test_scopes_and_cores():
    i, j, same, idle = Int("i"), Int("j"), Bool("same"), Bool("idle")
    a, f, solver = Array("a", "Int", "Int"), Function("f", ["Int"], "Int"), Solver()
    solver.add(Implies(same, i == j))
    solver.push()
    solver.add(Distinct(f(Store(a, i, 7)[j]), f(7)))
    assert solver.solve([idle, same]) is False
    assert list(map(repr, solver.core())) == ["same"]
    solver.pop()
    assert solver.solve([same])
    assert solver.value(i) == solver.value(j)


def test_misuse_is_refused():
    x = Real("x")
    with pytest.raises(TypeError, match="write a Fraction"):
        x + 0.1
    with pytest.raises(TypeError, match="no truth value"):
        Solver().add(0 <= x <= 1)
    with pytest.raises(InputError, match="non-linear"):
        x * x
    with pytest.raises(InputError, match="no model"):
        Solver().value(x)
