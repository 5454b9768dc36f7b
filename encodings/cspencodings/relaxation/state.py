"""A relaxation as the propagation engine holds it."""

from cspencodings.relaxation.basis import Programme
from cspencodings.relaxation.budget import Budget
from cspencodings.relaxation.subtours import Tours
from satcore.jit import Float64s, Int32s, Int64s, Struct

OBJECTIVE = 0


class Relaxed(Struct):
    programme: Programme
    tours: Tours
    budget: Budget
    sense: int  # 1 to minimise the objective column, -1 to maximise it

    # By column. It is an operand or, where that is NONE, a literal.
    operands: Int32s
    literals: Int32s
    low: Int64s
    high: Int64s
    renumbered: Int32s

    # combination.py: `sum(coefficients * columns) <= bound`
    multipliers: Float64s
    coefficients: Int64s
    bound: int

    # guidance.py: what branching down, at `2 * column`, and up have cost for each unit moved.
    losses: Float64s
    trials: Float64s
    last_branch: int
    last_distance: float
    last_objective: float

    # propagator.py
    solved_at: int = -1
    round_start: int
    root_objective: float
