"""The literals that stand for bounds: those that the encoder gives, and those made on demand."""

from cspencodings.propagators.store import Atoms, Store
from satcore.jit import kernel
from satcore.kernel.literals import negate, variable_of
from satcore.kernel.theory import take_spare


@kernel
def _link(atoms: Atoms, operand: int, value: int, literal: int) -> None:
    atom = atoms.count
    atoms.count += 1
    atoms.operand[atom], atoms.value[atom], atoms.literal[atom] = operand, value, literal
    atoms.same_literal[atom] = atoms.first[literal]
    atoms.first[literal] = atom
    below = atoms.passed[operand]
    # Starting from the newest makes a whole ladder take linear time.
    if atoms.value[below] < atoms.value[atoms.newest[operand]] < value:
        below = atoms.newest[operand]
    while atoms.value[atoms.higher[below]] < value:
        below = atoms.higher[below]
    atoms.higher[atom] = atoms.higher[below]
    atoms.higher[below] = atoms.newest[operand] = atom


@kernel
def add_atom(s: Store, operand: int, value: int, literal: int) -> None:
    """Let a literal mean `operand >= value`, which the bounds must leave open."""
    _link(s.atoms, operand, value, literal)
    _link(s.atoms, operand ^ 1, 1 - value, negate(literal))


@kernel
def can_make_literal(s: Store) -> bool:
    return s.sat.spare_count > 0


@kernel
def make_literal(s: Store, operand: int, value: int) -> int:
    """A new literal for `operand >= value`. Decisions keep the integer low, or as preferred."""
    sat = s.sat
    literal = take_spare(sat)
    add_atom(s, operand, value, literal)
    variable, is_guided = variable_of(literal), operand < s.preferred_count
    holds = s.preferred[operand] >= value if is_guided else operand & 1 == 1
    phase = 1 if holds else -1
    sat.saved[variable] = sat.target[variable] = sat.best[variable] = phase
    sat.sticky[variable] = phase if is_guided and s.sticky else 0
    return literal
