"""How a theory, or a set of propagators, takes part in the search.

A theory is a struct `t` and some entries, attached with `Solver.attach(Theory(...))`. Its kernels
read the solver's `s: State` directly: `s.values[literal]`, `s.trail`, `s.trail_size`, `s.level`,
`level_of` and `position_of`. Literals are those of `literals.py`. Work is charged by adding to
`s.ticks`, about one for each cache line read; time limits depend on it.

`propagate(t, s)` runs whenever unit propagation is done. It reads the trail from a head of its own,
may `imply` literals, and returns one of:

    QUIET     all is well. If it implied something it runs again, after unit propagation.
    CONFLICT  the literals that it gave to `report` are all false, and one of them must be true.
              They may lie on any levels, and there may be just one or none.
    LEMMA     the reported literals, whatever their values, are a clause to keep for ever.
    AGAIN     there is more to do. It runs again once the search has looked at its limits.
    PAUSE     call `on_pause` in Python, then run it again. That function may grow arrays, and add
              variables, spares and clauses to the solver. A clause can make the search backtrack.

`check(t, s)` runs when `propagate` is quiet and every variable has a value. It may do the same,
or `take_spare` and perhaps `branch` on it. If it is QUIET and changed nothing, the model stands:
that happens exactly once for each model reported, so it is the time to take a snapshot.

`explain(t, s, literal, tag)` must `report` the other literals of a clause that implied `literal`:
all false, and all before it on the trail. It may be asked long after, with more on the trail. It
returns QUIET; after anything else, all the decisions up to the literal serve as its reason.

`backtrack(t, s, size)` says that the trail was cut to `size`. Undo whatever was done while
`s.trail_size` was larger. The removed literals can still be read in `s.trail`.

`decide(t, s)` is optional. It runs before each free decision, and may `branch`; it returns QUIET.

A hook can be Python: give the address of a `Callback` with `on_error=PAUSE`, and call the functions
below on `solver.state`.
"""

from collections.abc import Callable
from typing import NamedTuple

from satcore.jit import kernel
from satcore.kernel.draft import draft_literal
from satcore.kernel.literals import NO_LITERAL, positive, variable_of
from satcore.kernel.state import State
from satcore.kernel.trail import THEORY, assign, assign_decision
from satcore.kernel.variables import activate

QUIET, CONFLICT, LEMMA, AGAIN, PAUSE = range(5)


class Theory(NamedTuple):
    """The addresses of a theory's struct and hooks. Their owner must keep them alive."""

    state: int
    propagate: int
    explain: int
    backtrack: int
    check: int
    decide: int = 0
    on_pause: Callable[[], object] | None = None


@kernel
def imply(s: State, literal: int, tag: int) -> None:
    """Make an unassigned literal true. `explain` will get the tag back."""
    s.tags[variable_of(literal)] = tag
    s.explanation_starts[variable_of(literal)] = 0
    assign(s, literal, THEORY)


@kernel
def report(s: State, literal: int) -> None:
    """Add a literal to the conflict, lemma or explanation. Repeats do no harm."""
    draft_literal(s, literal)


@kernel
def branch(s: State, literal: int) -> None:
    """Decide an unassigned literal: only in `check` or `decide`, once, and with nothing implied."""
    s.decisions += 1
    assign_decision(s, literal)


@kernel
def take_spare(s: State) -> int:
    """The positive literal of the next variable given to `Solver.add_spares`, or NO_LITERAL.

    From now on the search decides it like any other. Not for use in `explain` or `backtrack`.
    """
    if s.spare_count == 0:
        return NO_LITERAL
    s.spare_count -= 1
    variable = s.spares[s.spare_count]
    activate(s, variable)
    return positive(variable)
