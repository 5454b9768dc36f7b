"""The DRAT checker's own clauses and unit propagation. Nothing here is shared with the search.

Clauses count from 1 and lie in `literals`, each ended by 0. Variable v has the literals 2v and
2v + 1. An active clause of two or more literals is watched on its first two.

Whatever propagation finds outside a check is recorded as a unit clause of its own. So deleting a
reason never takes a value back, and a derivation names one clause for each fixed variable.
"""

from satcore.jit import Int8s, Int32s, Int64s, Struct, inline_kernel, kernel

NO_CLAUSE = 0
TRUE = 1
FALSE = -1


class Database(Struct):
    literals: Int32s
    count: int
    starts: Int32s
    active: Int8s
    needed: Int8s  # by the refutation, as far as the backward pass has seen

    # Each literal has two lists of (clause, blocker): the needed clauses, and the others. Each has
    # room for every clause that holds the literal, so it never has to grow.
    watches: Int32s
    watch_starts: Int64s
    watch_ends: Int64s

    values: Int8s
    reasons: Int32s
    trail: Int32s
    assigned: int
    propagated: int
    ticks: int


@kernel
def negation(literal: int) -> int:
    return literal ^ 1


@kernel
def variable_of(literal: int) -> int:
    return literal >> 1


@kernel
def size_of(d: Database, clause: int) -> int:
    return d.starts[clause + 1] - d.starts[clause] - 1


@kernel
def close_clause(d: Database, end: int) -> int:
    """Make a clause of the literals written after the last one, up to `end`."""
    d.literals[end] = 0
    d.count += 1
    d.starts[d.count + 1] = end + 1
    return d.count


@kernel
def swap(d: Database, first: int, second: int) -> None:
    d.literals[first], d.literals[second] = d.literals[second], d.literals[first]


@kernel
def assign(d: Database, literal: int, reason: int) -> None:
    d.values[literal] = TRUE
    d.values[negation(literal)] = FALSE
    d.reasons[variable_of(literal)] = reason
    d.trail[d.assigned] = literal
    d.assigned += 1


@kernel
def backtrack(d: Database, assigned: int) -> None:
    while d.assigned > assigned:
        d.assigned -= 1
        literal = d.trail[d.assigned]
        d.values[literal] = d.values[negation(literal)] = 0
    d.propagated = assigned


@kernel
def watch(d: Database, watch_list: int, clause: int, blocker: int) -> None:
    end = d.watch_ends[watch_list]
    d.watches[end] = clause
    d.watches[end + 1] = blocker
    d.watch_ends[watch_list] = end + 2


@kernel
def activate(d: Database, clause: int) -> None:
    d.active[clause] = 1
    if size_of(d, clause) > 1:
        first, second = d.literals[d.starts[clause]], d.literals[d.starts[clause] + 1]
        watch(d, 2 * first + d.needed[clause], clause, second)
        watch(d, 2 * second + d.needed[clause], clause, first)


@kernel
def deactivate(d: Database, clause: int) -> None:
    if d.active[clause] and size_of(d, clause) > 1:
        for position in range(d.starts[clause], d.starts[clause] + 2):
            watch_list = 2 * d.literals[position] + d.needed[clause]
            last = index = d.watch_ends[watch_list] - 2
            while d.watches[index] != clause:
                index -= 2
            d.watches[index] = d.watches[last]
            d.watches[index + 1] = d.watches[last + 1]
            d.watch_ends[watch_list] = last
            d.ticks += 1 + (last - index) // 16
    d.active[clause] = 0


@kernel
def mark_needed(d: Database, clause: int) -> None:
    if not d.needed[clause]:
        deactivate(d, clause)
        d.needed[clause] = 1
        activate(d, clause)


@kernel
def propagate(d: Database) -> int:
    """Propagate, needed clauses first so that few others become needed. Gives any false clause."""
    ahead = d.propagated
    conflict = NO_CLAUSE
    while conflict == NO_CLAUSE and d.propagated < d.assigned:
        if ahead < d.assigned:
            position, needed = ahead, 1
            ahead += 1
        else:
            position, needed = d.propagated, 0
            d.propagated += 1
        conflict = visit_watches(d, negation(d.trail[position]), needed)
    return conflict


@inline_kernel
def visit_watches(d: Database, false_literal: int, needed: int) -> int:
    literals, values, watches = d.literals, d.values, d.watches
    watch_list = 2 * false_literal + needed
    index, end = d.watch_starts[watch_list], d.watch_ends[watch_list]
    d.ticks += 1 + (end - index) // 2
    conflict = NO_CLAUSE
    while index < end and conflict == NO_CLAUSE:
        if values[watches[index + 1]] == TRUE:
            index += 2
            continue
        clause = watches[index]
        start = d.starts[clause]
        other = literals[start] ^ literals[start + 1] ^ false_literal
        watches[index + 1] = other
        if values[other] != TRUE:
            position = start + 2
            while values[literals[position]] == FALSE:
                position += 1
            replacement = literals[position]
            if replacement:
                literals[start] = other
                literals[start + 1] = replacement
                literals[position] = false_literal
                watch(d, 2 * replacement + needed, clause, other)
                end -= 2
                watches[index] = watches[end]
                watches[index + 1] = watches[end + 1]
                continue
            if values[other] == FALSE:
                conflict = clause
            else:
                assign(d, other, clause)
        index += 2
    d.watch_ends[watch_list] = end
    return conflict
