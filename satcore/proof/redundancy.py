"""Whether a clause may be added, and the hints that say why.

A clause is RUP if unit propagation refutes its negation. It is RAT on a literal if each of its
resolvents on that literal is RUP. Hints are those of LRAT, but are written last to first.
"""

from satcore.jit import Int32s, Int64s, kernel
from satcore.proof.database import (
    FALSE,
    NO_CLAUSE,
    TRUE,
    Database,
    assign,
    backtrack,
    mark_needed,
    negation,
    propagate,
    variable_of,
)

TAUTOLOGY = -1


class Justifier(Database):
    first_clause: Int32s  # the first that holds each literal

    recording: bool
    hints: Int32s
    hint_room: int
    hint_count: int  # may pass the room, and then the step has to be repeated

    # In one derivation, variables of the clause get the stamp and those it rests on the next.
    stamp: int
    stamps: Int64s
    units: Int32s


@kernel
def record(j: Justifier, hint: int) -> None:
    if j.hint_count < j.hint_room:
        j.hints[j.hint_count] = hint
    j.hint_count += 1


@kernel
def rely_on(j: Justifier, clause: int) -> None:
    mark_needed(j, clause)
    record(j, clause)


@kernel
def falsify(j: Justifier, clause: int, spared: int) -> int:
    """Make a clause's literals false, bar one. Gives what stands in the way, if anything."""
    for position in range(j.starts[clause], j.starts[clause + 1] - 1):
        literal = j.literals[position]
        if literal != spared:
            j.stamps[variable_of(literal)] = j.stamp
            if j.values[literal] == TRUE:
                reason = j.reasons[variable_of(literal)]
                return TAUTOLOGY if reason == NO_CLAUSE else reason
            if j.values[literal] != FALSE:
                assign(j, negation(literal), NO_CLAUSE)
    return NO_CLAUSE


@kernel
def record_chain(j: Justifier, conflict: int, fixed: int) -> None:
    """Record the conflict, the reasons behind it, and the units that they rest on."""
    clause, index, units = conflict, j.assigned, 0
    while clause != NO_CLAUSE:
        rely_on(j, clause)
        for position in range(j.starts[clause], j.starts[clause + 1] - 1):
            variable = variable_of(j.literals[position])
            if j.stamps[variable] < j.stamp:
                j.stamps[variable] = j.stamp + 1
                reason = j.reasons[variable]
                if j.literals[j.starts[reason] + 1] == 0:
                    j.units[units] = reason
                    units += 1
        clause = NO_CLAUSE
        while clause == NO_CLAUSE and index > fixed:
            index -= 1
            if j.stamps[variable_of(j.trail[index])] > j.stamp:
                clause = j.reasons[variable_of(j.trail[index])]
    for index in range(units):
        rely_on(j, j.units[index])


@kernel
def resolvent_is_rup(j: Justifier, clause: int, partner: int, pivot: int) -> bool:
    """With no partner, this asks whether the clause itself is RUP."""
    fixed = j.assigned
    j.stamp += 2
    conflict = falsify(j, clause, 0)
    if conflict == NO_CLAUSE and partner != NO_CLAUSE:
        conflict = falsify(j, partner, negation(pivot))
    if conflict == NO_CLAUSE:
        conflict = propagate(j)
    if j.recording and conflict > NO_CLAUSE:
        record_chain(j, conflict, fixed)
    backtrack(j, fixed)
    return conflict != NO_CLAUSE


@kernel
def holds(j: Justifier, clause: int, literal: int) -> bool:
    for position in range(j.starts[clause], j.starts[clause + 1] - 1):
        if j.literals[position] == literal:
            return True
    return False


@kernel
def is_redundant(j: Justifier, clause: int, pivot: int) -> bool:
    """Whether an inactive clause is RUP, or RAT on the pivot, which is 0 if it is empty."""
    if resolvent_is_rup(j, clause, NO_CLAUSE, 0):
        return True
    if pivot == 0:
        return False
    oldest = j.first_clause[negation(pivot)] or clause
    for partner in range(clause - 1, oldest - 1, -1):
        j.ticks += 1
        if j.active[partner] and holds(j, partner, negation(pivot)):
            if not resolvent_is_rup(j, clause, partner, pivot):
                return False
            if j.recording:
                mark_needed(j, partner)
                record(j, -partner)
    return True
