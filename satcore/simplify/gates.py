"""Finding clauses that define a variable. The others then need not be resolved with each other."""

from satcore.jit import Int8s, Int32s, Struct, kernel
from satcore.kernel.clauses import HEADER, clause_end, clause_size, literal_at
from satcore.kernel.draft import clear_draft, draft_literal
from satcore.kernel.literals import negate, positive, variable_of
from satcore.kernel.state import State

# The truth tables of five inputs, one bit for each of their assignments.
_COLUMNS = (0xAAAAAAAA, 0xCCCCCCCC, 0xF0F0F0F0, 0xFF00FF00, 0xFFFF0000)
_ALL_ROWS = 0xFFFFFFFF
_INPUTS = 5
_MOST_CLAUSES_FOR_TABLES = 24


class Side(Struct):
    """The clauses that hold one literal of the variable."""

    literal: int
    clauses: Int32s
    count: int
    in_gate: Int8s


@kernel
def find_gate(s: State, first: Side, second: Side) -> None:
    """Set `in_gate`: for the clauses of a definition, or for all if there is none."""
    if _find_conjunction(s, first, second) or _find_conjunction(s, second, first):
        return
    if first.count + second.count <= _MOST_CLAUSES_FOR_TABLES and _find_table(s, first, second):
        return
    for index in range(first.count):
        first.in_gate[index] = 1
    for index in range(second.count):
        second.in_gate[index] = 1


@kernel
def _other_literal(s: State, side: Side, index: int) -> int:
    """That of a binary clause, or else the side's own."""
    clause = side.clauses[index]
    if clause_size(s, clause) > 2:
        return side.literal
    return literal_at(s, clause, 0) ^ literal_at(s, clause, 1) ^ side.literal


@kernel
def _is_drafted(s: State, clause: int) -> bool:
    for index in range(clause + HEADER, clause_end(s, clause)):
        if not s.drafted[s.arena[index]]:
            return False
    return True


@kernel
def _find_conjunction(s: State, output: Side, binaries: Side) -> bool:
    """x = a & b & ..., as (x -a -b ...) on one side and (-x a), (-x b), ... on the other."""
    draft_literal(s, output.literal)
    for index in range(binaries.count):
        draft_literal(s, negate(_other_literal(s, binaries, index)))
    base = 0
    while base < output.count and not _is_drafted(s, output.clauses[base]):
        base += 1
    clear_draft(s)
    if base == output.count:
        return False
    for index in range(output.count):
        output.in_gate[index] = index == base
    for index in range(output.clauses[base] + HEADER, clause_end(s, output.clauses[base])):
        if s.arena[index] != output.literal:
            draft_literal(s, negate(s.arena[index]))
    for index in range(binaries.count):
        binaries.in_gate[index] = s.drafted[_other_literal(s, binaries, index)]
    clear_draft(s)
    return True


@kernel
def _find_table(s: State, first: Side, second: Side) -> bool:
    """Any function of the variables of one clause, or of two ternary ones: XOR, if-then-else, ...

    It is a definition if the clauses over those inputs never allow both values.
    """
    for index in range(first.count):
        size = clause_size(s, first.clauses[index])
        if 2 < size <= _INPUTS + 1:
            for partner in range(index, first.count if size == 3 else index + 1):
                if clause_size(s, first.clauses[partner]) == size:
                    _draft_inputs(s, first, index)
                    _draft_inputs(s, first, partner)
                    found = s.draft_size <= min(size, _INPUTS) and not _rows(s, first) & _rows(
                        s, second
                    )
                    clear_draft(s)
                    if found:
                        return True
    return False


@kernel
def _draft_inputs(s: State, side: Side, index: int) -> None:
    clause = side.clauses[index]
    for place in range(clause + HEADER, clause_end(s, clause)):
        if s.arena[place] != side.literal:
            draft_literal(s, positive(variable_of(s.arena[place])))


@kernel
def _rows(s: State, side: Side) -> int:
    """Put the clauses over the drafted inputs in the gate. Give the rows that satisfy them all."""
    rows = _ALL_ROWS
    s.ticks += 1 + side.count
    for index in range(side.count):
        clause, satisfying, known = side.clauses[index], 0, 1
        for place in range(clause + HEADER, clause_end(s, clause)):
            literal = s.arena[place]
            if s.drafted[positive(variable_of(literal))]:
                known += 1
                satisfying |= _column(s, literal)
        side.in_gate[index] = known == clause_size(s, clause)
        if side.in_gate[index]:
            rows &= satisfying
    return rows


@kernel
def _column(s: State, literal: int) -> int:
    index = 0
    while variable_of(s.draft[index]) != variable_of(literal):
        index += 1
    return _COLUMNS[index] if s.draft[index] == literal else _COLUMNS[index] ^ _ALL_ROWS
