"""Clauses on their way to the SAT solver, and the gates that define new variables."""

from collections.abc import Sequence

TRUE, FALSE = 1, -1


class Clauses:
    """`pending` holds DIMACS literals with a 0 after each clause, until the engine takes them."""

    def __init__(self) -> None:
        self.variable_count = 1
        self.pending = [TRUE, 0]
        self.preferred: list[int] = []
        """Literals that the search should try first."""

    def new_variable(self) -> int:
        self.variable_count += 1
        return self.variable_count

    def add(self, *literals: int) -> None:
        if TRUE not in literals:
            self.pending += literals
            self.pending.append(0)

    def define_and(self, output: int, inputs: Sequence[int]) -> None:
        for literal in inputs:
            self.add(-output, literal)
        self.add(output, *[-literal for literal in inputs])

    def define_choice(self, output: int, condition: int, then: int, otherwise: int) -> None:
        for sign in (1, -1):
            self.add(-sign * output, -condition, sign * then)
            self.add(-sign * output, condition, sign * otherwise)
            if then != -otherwise:  # redundant, but it propagates before the condition is known
                self.add(-sign * output, sign * then, sign * otherwise)
