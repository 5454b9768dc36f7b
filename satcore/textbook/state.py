"""The state of a systematic search: clauses, the trail, and a log of what happens.

Literals are those of `satcore.kernel.literals`; the literal 0 is always false. Clauses count from
1, the input's first, and each is followed by a 0.
"""

from satcore.jit import Float64s, Int8s, Int32s, Int64s, Struct, kernel
from satcore.kernel.literals import FALSE, TRUE, UNASSIGNED, negate, to_dimacs, variable_of

NO_CLAUSE = 0
PAUSED, SATISFIABLE, UNSATISFIABLE, FULL = range(4)

# An event is its kind, a count, and so many numbers. A proof needs only the first two kinds.
LEMMA, LEARN, DECIDE, IMPLY, PURE, FLIP, CONFLICT, JUMP = range(1, 9)
EVENT_BATCH = 1 << 16


class Search(Struct):
    algorithm: int
    heuristic: int
    variable_count: int

    literals: Int32s
    literal_room: int
    starts: Int64s
    input_count: int
    clause_count: int
    clause_room: int
    empty_clause: int
    learnt_order: Int32s  # the front is at the end

    # Watch 2c + i is on literal i of clause c. The watches on one literal form a linked list.
    first_watch: Int32s
    next_watch: Int32s

    values: Int8s
    levels: Int32s
    reasons: Int32s
    trail: Int32s
    assigned: int
    propagated: int
    level: int
    level_starts: Int32s
    marks: Int8s  # by literal; all clear between steps

    scores: Float64s  # by literal
    increment: float
    phases: Int8s
    script: Int32s  # the first decisions, ended by 0
    next_restart: int

    last_logged_kind: int
    events: Int32s
    event_words: int

    conflicts: int
    conflict_limit: int
    decisions: int
    propagations: int
    restarts: int
    ticks: int


@kernel
def may_continue(s: Search, tick_limit: int) -> bool:
    return s.ticks < tick_limit and s.conflicts < s.conflict_limit and s.event_words < EVENT_BATCH


@kernel
def end_of(s: Search, clause: int) -> int:
    return s.starts[clause + 1] - 1


@kernel
def is_satisfied(s: Search, clause: int) -> bool:
    s.ticks += 1
    for position in range(s.starts[clause], end_of(s, clause)):
        if s.values[s.literals[position]] == TRUE:
            return True
    return False


@kernel
def log_word(s: Search, word: int) -> None:
    s.events[s.event_words] = word
    s.event_words += 1


@kernel
def begin_event(s: Search, kind: int, count: int) -> bool:
    """Says whether anyone listens. If so, `count` words must follow."""
    if kind <= s.last_logged_kind:
        log_word(s, kind)
        log_word(s, count)
    return kind <= s.last_logged_kind


@kernel
def log(s: Search, kind: int, literal: int, clause: int) -> None:
    """Log a literal, a clause, or the one and then the other."""
    start, end = s.starts[clause], max(end_of(s, clause), 0)
    if begin_event(s, kind, (literal != 0) + end - start):
        if literal:
            log_word(s, to_dimacs(literal))
        for position in range(start, end):
            log_word(s, to_dimacs(s.literals[position]))


@kernel
def assign(s: Search, kind: int, literal: int, reason: int) -> None:
    log(s, kind, literal, reason)
    s.values[literal] = TRUE
    s.values[negate(literal)] = FALSE
    s.levels[variable_of(literal)] = s.level
    s.reasons[variable_of(literal)] = reason
    s.trail[s.assigned] = literal
    s.assigned += 1
    s.propagations += kind == IMPLY
    s.ticks += 1


@kernel
def decide(s: Search, literal: int) -> None:
    s.decisions += 1
    s.level += 1
    s.level_starts[s.level] = s.assigned
    assign(s, DECIDE, literal, NO_CLAUSE)


@kernel
def jump_back(s: Search, level: int) -> None:
    """Undo the levels above this one, of which there must be some."""
    if begin_event(s, JUMP, 1):
        log_word(s, level)
    while s.assigned > s.level_starts[level + 1]:
        s.assigned -= 1
        literal = s.trail[s.assigned]
        s.values[literal] = s.values[negate(literal)] = UNASSIGNED
    s.level, s.propagated = level, s.assigned
