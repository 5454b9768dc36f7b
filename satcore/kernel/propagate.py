"""Unit propagation with two watched literals, blockers, and a saved search position (Gent 2013)."""

from satcore.jit import inline_kernel, kernel, outline_kernel
from satcore.kernel.clauses import BINARY_CONFLICT, HEADER, NO_CLAUSE, SEARCH, SIZE
from satcore.kernel.literals import negate
from satcore.kernel.proof_log import refute
from satcore.kernel.state import State
from satcore.kernel.trail import assign
from satcore.kernel.watches import BEGIN, END, MIDDLE, list_of, rebuild_watches, watch_long


@outline_kernel
def propagate(s: State, ignored: int) -> int:
    """Assign what the clauses, all but `ignored`, imply. Give a false clause or NO_CLAUSE."""
    conflict, start = NO_CLAUSE, s.propagated
    while conflict == NO_CLAUSE:
        if s.watches_stale:
            rebuild_watches(s)
        if s.propagated == s.trail_size:
            break
        falsified = negate(s.trail[s.propagated])
        s.propagated += 1
        conflict = _visit_binaries(s, falsified)
        if conflict == NO_CLAUSE:
            conflict = _visit_long_clauses(s, falsified, ignored)
    s.propagations += s.propagated - start
    return conflict


@kernel
def propagate_units(s: State) -> None:
    """At the root, where a conflict is the end."""
    if not s.inconsistent and propagate(s, NO_CLAUSE) != NO_CLAUSE:
        refute(s)


@inline_kernel
def _visit_binaries(s: State, falsified: int) -> int:
    head = list_of(falsified)
    index, middle = s.lists[head + BEGIN], s.lists[head + MIDDLE]
    s.ticks += 1 + (s.lists[head + END] - index >> 4)
    while index < middle:
        other = s.watches[index]
        index += 1
        value = s.values[other]
        if value == 0:
            assign(s, other, falsified)
            s.ticks += 1
        elif value < 0:
            s.arena[BINARY_CONFLICT + HEADER] = falsified
            s.arena[BINARY_CONFLICT + HEADER + 1] = other
            return BINARY_CONFLICT
    return NO_CLAUSE


@inline_kernel
def _visit_long_clauses(s: State, falsified: int, ignored: int) -> int:
    watches, values, arena = s.watches, s.values, s.arena
    head = list_of(falsified)
    read = kept = s.lists[head + MIDDLE]
    end = s.lists[head + END]
    conflict, ticks = NO_CLAUSE, 0
    while read < end:
        blocker, clause = watches[read], watches[read + 1]
        watches[kept], watches[kept + 1] = blocker, clause
        read += 2
        kept += 2
        if values[blocker] > 0:
            continue
        ticks += 1
        first = clause + HEADER
        other = arena[first] ^ arena[first + 1] ^ falsified
        if values[other] > 0:
            watches[kept - 2] = other
            continue
        place = _find_replacement(s, clause)
        if place:
            replacement = arena[place]
            arena[first], arena[first + 1], arena[place] = other, replacement, falsified
            watch_long(s, replacement, other, clause)
            kept -= 2
            ticks += 1
        elif clause != ignored:
            if values[other] < 0:
                conflict = clause
                break
            assign(s, other, -clause)
            ticks += 1
    while read < end:
        watches[kept] = watches[read]
        read += 1
        kept += 1
    s.lists[head + END] = kept
    s.ticks += ticks
    return conflict


@inline_kernel
def _find_replacement(s: State, clause: int) -> int:
    """The arena offset of an unwatched literal that is not false, or 0."""
    values, arena = s.values, s.arena
    first = clause + HEADER
    start, end = first + arena[clause + SEARCH], first + arena[clause + SIZE]
    place = start
    while place < end:
        if values[arena[place]] >= 0:
            arena[clause + SEARCH] = place - first
            return place
        place += 1
    place = first + 2
    while place < start:
        if values[arena[place]] >= 0:
            arena[clause + SEARCH] = place - first
            return place
        place += 1
    return 0
