"""Glue, the number of levels in a clause, and the three tiers that it sorts learnt clauses into."""

from satcore.jit import Int32s, kernel
from satcore.kernel.clauses import FULL_LIFE, HEADER, REDUNDANT, clause_end, glue_of, has_flag, rate
from satcore.kernel.state import ENUMERATE, State
from satcore.kernel.trail import level_of

GLUE_BINS = 128


@kernel
def count_levels(s: State, literals: Int32s, begin: int, end: int, limit: int) -> int:
    """Count up to `limit`. Assumptions hold throughout a search, so they count as one level."""
    lowest = 0 if s.goal == ENUMERATE else s.assumption_count
    s.level_stamp += 1
    count = 0
    while begin < end and count < limit:
        level = level_of(s, literals[begin])
        if level:
            level = max(level, lowest)
            count += s.level_stamps[level] != s.level_stamp
            s.level_stamps[level] = s.level_stamp
        begin += 1
    return count


@kernel
def note_use(s: State, clause: int) -> None:
    """Renew a learnt clause that took part in a conflict, and lower its glue if that has fallen."""
    if has_flag(s, clause, REDUNDANT):
        glue = count_levels(s, s.arena, clause + HEADER, clause_end(s, clause), glue_of(s, clause))
        rate(s, clause, max(glue, 1), FULL_LIFE)
        s.glue_uses[GLUE_BINS * s.stable + min(glue, GLUE_BINS - 1)] += 1


@kernel
def update_tiers(s: State) -> None:
    """Tier 1 is to cover half of this mode's uses of learnt clauses, and tier 2 nine tenths."""
    first, total, covered = GLUE_BINS * s.stable, 0, 0
    for glue in range(GLUE_BINS):
        total += s.glue_uses[first + glue]
    for glue in range(GLUE_BINS):
        if 2 * covered < total:
            s.tier1 = glue
        if 10 * covered < 9 * total:
            s.tier2 = glue
        covered += s.glue_uses[first + glue]
