"""Why a literal is true, in one form for binary clauses, long clauses and the theory.

A theory's explanations are kept, each as its size and its literals, until their buffer fills.
"""

from satcore.jit import Int32s, call, kernel, outline_kernel
from satcore.kernel.clauses import HEADER, clause_end
from satcore.kernel.draft import clear_draft, draft_literal
from satcore.kernel.literals import negate, positive, variable_of
from satcore.kernel.state import State
from satcore.kernel.theory import QUIET
from satcore.kernel.trail import (
    MARKS,
    REASON,
    THEORY,
    decision_at,
    level_of,
    position_of,
    reason_of,
    record_of,
)

# Bits of a variable's MARKS, all cleared at the end of an analysis.
SEEN, REMOVABLE, POISONED, SHRINKABLE, NEAR = 1, 2, 4, 8, 16


@kernel
def marks_of(s: State, literal: int) -> int:
    return s.records[record_of(literal) + MARKS]


@kernel
def mark(s: State, literal: int, marks: int) -> None:
    if marks_of(s, literal) == 0:
        s.marked[s.marked_size] = variable_of(literal)
        s.marked_size += 1
    s.records[record_of(literal) + MARKS] |= marks


@kernel
def clear_marks(s: State) -> None:
    for index in range(s.marked_size):
        s.records[record_of(positive(s.marked[index])) + MARKS] = 0
    s.marked_size = 0


@kernel
def reason_literals(s: State, literal: int) -> tuple[Int32s, int, int]:
    """An array and a range in it: the false literals that forced this variable, and maybe itself.

    Asking for an explanation that is not yet known may overwrite the earlier ones.
    """
    reason = reason_of(s, literal)
    if reason < 0:
        return s.arena, HEADER - reason, clause_end(s, -reason)
    if reason != THEORY:
        return s.records, record_of(literal) + REASON, record_of(literal) + REASON + 1
    if not is_explained(s, literal):
        _explain(s, s.trail[position_of(s, literal)])
    start = s.explanation_starts[variable_of(literal)]
    return s.explanations, start + 1, start + 1 + s.explanations[start]


@kernel
def is_explained(s: State, literal: int) -> bool:
    return s.explanation_starts[variable_of(literal)] != 0


@outline_kernel
def _explain(s: State, literal: int) -> None:
    if call(s.theory_explain, s.theory, s, literal, s.tags[variable_of(literal)]) != QUIET:
        clear_draft(s)
        for level in range(1, level_of(s, literal) + 1):
            if s.level_starts[level] < position_of(s, literal):
                draft_literal(s, negate(decision_at(s, level)))
    if s.explanations_size + 1 + s.draft_size > s.explanations_capacity:
        for position in range(s.trail_size):
            s.explanation_starts[variable_of(s.trail[position])] = 0
        s.explanations_size = 1
    start = s.explanations_size
    s.explanation_starts[variable_of(literal)] = start
    s.explanations[start] = s.draft_size
    for index in range(s.draft_size):
        s.explanations[start + 1 + index] = s.draft[index]
    s.explanations_size += 1 + s.draft_size
    s.ticks += 2 + (s.draft_size >> 2)
    clear_draft(s)
