"""Two watched literals (Chaff): a clause needs a look only when one of them turns false."""

from satcore.jit import kernel
from satcore.kernel.literals import FALSE, TRUE, UNASSIGNED, negate
from satcore.textbook.names import DPLL
from satcore.textbook.state import IMPLY, NO_CLAUSE, Search, assign, end_of


@kernel
def propagates_units(s: Search) -> bool:
    return s.algorithm >= DPLL


@kernel
def link(s: Search, watch: int, literal: int) -> None:
    s.next_watch[watch] = s.first_watch[literal]
    s.first_watch[literal] = watch


@kernel
def close_clause(s: Search, end: int) -> int:
    """Make a clause of the literals written after the last one, up to `end`."""
    s.clause_count += 1
    clause, start = s.clause_count, s.starts[s.clause_count]
    s.literals[end] = 0
    s.starts[clause + 1] = end + 1
    for slot in range(min(end - start, 2)):
        link(s, 2 * clause + slot, s.literals[start + slot])
    if clause > s.input_count:
        s.learnt_order[clause - s.input_count - 1] = clause
    return clause


@kernel
def propagate(s: Search) -> int:
    """Gives a false clause, if there is one. On the way, assigns what unit clauses imply."""
    conflict = s.empty_clause
    while conflict == NO_CLAUSE and s.propagated < s.assigned:
        conflict = visit_watches(s, negate(s.trail[s.propagated]))
        s.propagated += 1
    return conflict


@kernel
def visit_watches(s: Search, false_literal: int) -> int:
    previous, watch = 0, s.first_watch[false_literal]
    while watch:
        s.ticks += 1
        clause, slot, following = watch >> 1, watch & 1, s.next_watch[watch]
        other = s.literals[s.starts[clause] + 1 - slot]
        if s.values[other] != TRUE and move_watch(s, clause, slot):
            if previous:
                s.next_watch[previous] = following
            else:
                s.first_watch[false_literal] = following
        elif s.values[other] == FALSE:
            return clause
        else:
            previous = watch
            if s.values[other] == UNASSIGNED and propagates_units(s):
                assign(s, IMPLY, other, clause)
        watch = following
    return NO_CLAUSE


@kernel
def move_watch(s: Search, clause: int, slot: int) -> bool:
    watched = s.starts[clause] + slot
    for position in range(s.starts[clause] + 2, end_of(s, clause)):
        literal = s.literals[position]
        if s.values[literal] != FALSE:
            s.literals[position] = s.literals[watched]
            s.literals[watched] = literal
            link(s, 2 * clause + slot, literal)
            return True
    return False
