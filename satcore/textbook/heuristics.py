"""Decision heuristics. Each keeps scores and takes the best, by a plain scan in place of a heap."""

from satcore.jit import kernel
from satcore.kernel.literals import NO_LITERAL, UNASSIGNED, negate, positive, variable_of
from satcore.textbook.names import BERKMIN, CMTF, DLIS, EVSIDS, JW, JW_DYNAMIC, VMTF, VSIDS
from satcore.textbook.state import Search, end_of, is_satisfied

GROWTH = 1.05
LARGEST_INCREMENT = 1e100
HALVING_INTERVAL = 256
MOVED_CLAUSES = 8


@kernel
def choose(s: Search) -> int:
    """The literal to decide. Some variable must be unassigned."""
    index = 0
    while s.conflicts == 0 and s.script[index]:
        if s.values[s.script[index]] == UNASSIGNED:
            return s.script[index]
        index += 1
    if s.heuristic in (JW_DYNAMIC, DLIS):
        score_open_clauses(s)
    if s.heuristic in (JW, JW_DYNAMIC, DLIS, VSIDS):
        return best_literal(s)
    if s.heuristic in (BERKMIN, CMTF):
        literal = positive(best_in_front_clause(s) or best_variable(s))
        return literal + (s.scores[negate(literal)] > s.scores[literal])
    variable = best_variable(s)
    return positive(variable) + (s.phases[variable] < 0)


@kernel
def set_first_scores(s: Search) -> None:
    if s.heuristic in (JW, VSIDS):
        score_open_clauses(s)


@kernel
def score_open_clauses(s: Search) -> None:
    """Count the clauses not yet satisfied that hold each literal. Jeroslow-Wang weighs them."""
    for literal in range(positive(s.variable_count + 1)):
        s.scores[literal] = 0
    for clause in range(1, s.clause_count + 1):
        if not is_satisfied(s, clause):
            weight = 1.0
            if s.heuristic in (JW, JW_DYNAMIC):
                for position in range(s.starts[clause], end_of(s, clause)):
                    if s.values[s.literals[position]] == UNASSIGNED:
                        weight /= 2
            for position in range(s.starts[clause], end_of(s, clause)):
                s.scores[s.literals[position]] += weight


@kernel
def best_literal(s: Search) -> int:
    best, highest = NO_LITERAL, -1.0
    for literal in range(positive(1), positive(s.variable_count + 1)):
        if s.scores[literal] > highest and s.values[literal] == UNASSIGNED:
            best, highest = literal, s.scores[literal]
    s.ticks += s.variable_count // 4
    return best


@kernel
def score_of(s: Search, variable: int) -> float:
    """Below all others if the variable has a value."""
    literal = positive(variable)
    return s.scores[literal] + s.scores[negate(literal)] if s.values[literal] == 0 else -1.0


@kernel
def best_variable(s: Search) -> int:
    best, highest = 0, -1.0
    for variable in range(1, s.variable_count + 1):
        if score_of(s, variable) > highest:
            best, highest = variable, score_of(s, variable)
    s.ticks += s.variable_count // 4
    return best


@kernel
def best_in_front_clause(s: Search) -> int:
    """BerkMin: the best variable of the foremost learnt clause that is not satisfied, or 0."""
    for place in range(s.clause_count - s.input_count - 1, -1, -1):
        clause, best = s.learnt_order[place], 0
        if not is_satisfied(s, clause):
            for position in range(s.starts[clause], end_of(s, clause)):
                if score_of(s, variable_of(s.literals[position])) > score_of(s, best):
                    best = variable_of(s.literals[position])
            return best
    return 0


@kernel
def meet_clause(s: Search, clause: int, earlier: int) -> None:
    """Conflict analysis uses this clause, after so many others. Its new literals have no mark."""
    for position in range(s.starts[clause], end_of(s, clause)):
        literal = s.literals[position]
        is_new = not s.marks[literal] and not s.marks[negate(literal)]
        if s.heuristic in (BERKMIN, CMTF):
            s.scores[literal] += 1
        elif s.heuristic == EVSIDS and is_new:
            s.scores[literal] += s.increment
        elif s.heuristic == VMTF and is_new:
            s.increment += 1
            s.scores[literal] = s.scores[negate(literal)] = s.increment
    if s.heuristic == CMTF and clause > s.input_count and earlier < MOVED_CLAUSES:
        move_to_front(s, clause)


@kernel
def move_to_front(s: Search, clause: int) -> None:
    place, carried = s.clause_count - s.input_count, clause
    while True:
        place -= 1
        s.learnt_order[place], carried = carried, s.learnt_order[place]
        if carried == clause:
            return


@kernel
def end_conflict(s: Search, outcome: int) -> None:
    """`outcome` is the clause that was learnt, or the false one if the search learns none."""
    if s.heuristic == VSIDS:
        for position in range(s.starts[outcome], end_of(s, outcome)):
            s.scores[s.literals[position]] += 1
    if s.heuristic in (VSIDS, BERKMIN, CMTF) and s.conflicts % HALVING_INTERVAL == 0:
        divide_scores(s, 2.0)
    if s.heuristic == EVSIDS:
        s.increment *= GROWTH
        if s.increment > LARGEST_INCREMENT:
            divide_scores(s, LARGEST_INCREMENT)
            s.increment /= LARGEST_INCREMENT


@kernel
def divide_scores(s: Search, divisor: float) -> None:
    for literal in range(positive(s.variable_count + 1)):
        s.scores[literal] /= divisor
