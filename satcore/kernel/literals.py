"""Variables count from 1, as in DIMACS. Variable v has the literals 2v and, negated, 2v + 1."""

from satcore.jit import kernel

NO_LITERAL = 0
TRUE, UNASSIGNED, FALSE = 1, 0, -1


@kernel
def negate(literal: int) -> int:
    return literal ^ 1


@kernel
def variable_of(literal: int) -> int:
    return literal >> 1


@kernel
def positive(variable: int) -> int:
    return variable << 1


@kernel
def sign_of(literal: int) -> int:
    """The value that its variable has when the literal is true."""
    return 1 - 2 * (literal & 1)


@kernel
def from_dimacs(number: int) -> int:
    return 2 * number if number > 0 else 1 - 2 * number


@kernel
def to_dimacs(literal: int) -> int:
    return sign_of(literal) * variable_of(literal)
