"""Compacting the arena: garbage goes, and so does whatever the root assignment has settled."""

from satcore.jit import kernel, outline_kernel
from satcore.kernel.clauses import (
    FIRST_CLAUSE,
    GARBAGE,
    HEADER,
    INFO,
    REDUNDANT,
    SEARCH,
    SIZE,
    STAYS_IN_PROOF,
    SUBSUMPTION_TRIED,
    clause_end,
    clause_size,
    clear_flag,
    has_flag,
    literal_at,
    make_irredundant,
    set_flag,
)
from satcore.kernel.literals import FALSE, TRUE, variable_of
from satcore.kernel.proof_log import ADD, DELETE, log_step, log_units, refute
from satcore.kernel.state import ELIMINATED, State
from satcore.kernel.trail import (
    DECISION,
    REASON,
    assign,
    reason_of,
    record_of,
    root_size,
    root_value,
)


@outline_kernel
def collect(s: State) -> None:
    """Above the root, propagation must be complete and no reason may be garbage."""
    log_units(s)
    settle = s.untidy or s.collected_units < root_size(s)
    s.collected_units = root_size(s)
    s.irredundant = s.redundant = 0
    clause = destination = FIRST_CLAUSE
    while clause < s.arena_size:
        following = clause_end(s, clause)
        if settle and not has_flag(s, clause, GARBAGE):
            _settle(s, clause)
        if not has_flag(s, clause, GARBAGE):
            destination = _keep(s, clause, destination)
        elif not has_flag(s, clause, STAYS_IN_PROOF) and not s.inconsistent:
            log_step(s, DELETE, s.arena, clause + HEADER, following)
        clause = following
    s.arena_size = destination
    s.watches_stale = True
    s.untidy = False


@kernel
def _settle(s: State, clause: int) -> None:
    """Drop the clause if it is true or has lost a variable, and otherwise its false literals."""
    size = 0
    for index in range(clause + HEADER, clause_end(s, clause)):
        literal = s.arena[index]
        value = root_value(s, literal)
        if value == TRUE or s.flags[variable_of(literal)] & ELIMINATED:
            set_flag(s, clause, GARBAGE)
            return
        if value != FALSE:
            s.learnt[size] = literal
            size += 1
    if size == 0:
        refute(s)
    if size == clause_size(s, clause) or s.inconsistent:
        return
    log_step(s, ADD, s.learnt, 0, size)
    if size == 1:
        assign(s, s.learnt[0], DECISION)
        set_flag(s, clause, GARBAGE)
        return
    log_step(s, DELETE, s.arena, clause + HEADER, clause_end(s, clause))
    for index in range(size):
        s.arena[clause + HEADER + index] = s.learnt[index]
    s.arena[clause + SIZE] = size
    s.arena[clause + SEARCH] = 2
    clear_flag(s, clause, SUBSUMPTION_TRIED)
    if size == 2:
        make_irredundant(s, clause)


@kernel
def _keep(s: State, clause: int, destination: int) -> int:
    """Move the clause down, and say where it ends."""
    redundant = s.arena[clause + INFO] & REDUNDANT
    s.redundant += redundant
    s.irredundant += 1 - redundant
    if destination != clause:
        for slot in range(2):
            literal = literal_at(s, clause, slot)
            if s.values[literal] == TRUE and reason_of(s, literal) == -clause:
                s.records[record_of(literal) + REASON] = -destination
        for offset in range(HEADER + clause_size(s, clause)):
            s.arena[destination + offset] = s.arena[clause + offset]
    return clause_end(s, destination)
