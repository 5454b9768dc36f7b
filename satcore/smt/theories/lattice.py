"""Integer solutions of linear equations, by unimodular changes of variables."""

from collections.abc import Iterable

from satcore.smt.encoding.linear import Form

Vector = dict[int, int]


def add_multiple(target: Vector, factor: int, source: Vector) -> None:
    for key, value in source.items():
        total = target.get(key, 0) + factor * value
        if total:
            target[key] = total
        else:
            del target[key]


class Lattice:
    """Writes integer variables in terms of as many integer parameters, and back.

    The variables are whole exactly if the parameters are. Each equation that is imposed pins one
    parameter, as in the Hermite normal form, and the rest stay free.
    """

    def __init__(self, variables: Iterable[int]) -> None:
        self.meanings = {variable: {variable: 1} for variable in variables}
        """Each parameter as a sum of variables."""
        self.pinned: set[int] = set()
        self._expansions = {variable: {variable: 1} for variable in self.meanings}
        self._users = {variable: {variable} for variable in self.meanings}

    def express(self, form: Form) -> Vector:
        """A sum of variables as a sum of parameters."""
        vector: Vector = {}
        for variable, coefficient in form:
            add_multiple(vector, coefficient, self._expansions[variable])
        return vector

    def pin(self, form: Form) -> int | None:
        """Leave the form a single free parameter, and pin it. None if it had none."""
        free = {key: value for key, value in self.express(form).items() if key not in self.pinned}
        while len(free) > 1:  # Euclid's algorithm on the coefficients
            pivot = min(free, key=lambda key: (abs(free[key]), len(self._users[key])))
            for other in [key for key in free if key != pivot]:
                quotient = (2 * free[other] + free[pivot]) // (2 * free[pivot])
                self._absorb(pivot, quotient, other)
                add_multiple(free, -quotient, {other: free[pivot]})
        self.pinned.update(free)
        return next(iter(free), None)

    def _absorb(self, pivot: int, factor: int, other: int) -> None:
        """Let the parameter `pivot` stand for `pivot + factor * other` from now on."""
        add_multiple(self.meanings[pivot], factor, self.meanings[other])
        for variable in self._users[pivot]:
            expansion = self._expansions[variable]
            add_multiple(expansion, -factor, {other: expansion[pivot]})
            if other in expansion:
                self._users[other].add(variable)
            else:
                self._users[other].discard(variable)
