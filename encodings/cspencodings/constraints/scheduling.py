"""NoOverlap as a literal for the order of each pair of tasks, and Cumulative as a timetable.

The n(n - 1)/2 orders give the search something to decide and learn about. Where propagators are
allowed, edge finding reasons about whole sets of tasks besides.
"""

from itertools import combinations

from cspencodings.choice import fits_engine
from cspencodings.constraints.linear import encode_comparison
from cspencodings.encoder import Encoder
from cspencodings.gates import conjunction
from cspencodings.primitives import FALSE, TRUE, Cumulative, NoOverlap, Task, constant
from cspencodings.propagators.specs import Disjunctive, Precedence, Timetable

# With more tasks than this, the pairs cost more than they give.
PAIR_LIMIT = 300


def encode_no_overlap(encoder: Encoder, no_overlap: NoOverlap, when: int) -> None:
    problem, cnf = encoder.problem, encoder.cnf
    tasks = {}
    for position, task in enumerate(no_overlap.tasks):
        lasts = -encoder.at_most(task.duration, 0)
        if (active := conjunction(cnf, (encoder.literal(task.present), lasts, when))) != FALSE:
            tasks[position] = (task, active)
    views = [view for task, _ in tasks.values() for view in task[:2]]
    is_lazy = encoder.lazy and all(fits_engine(*problem.bounds(view)) for view in views)
    if is_lazy and len(tasks) > PAIR_LIMIT:
        encode_cumulative(encoder, Cumulative(no_overlap.tasks, constant(1)), when)
        return
    cnf.make_room(len(tasks) ** 2)
    for (first, first_active), (second, second_active) in combinations(tasks.values(), 2):
        forward = cnf.new_variable()
        backward = -forward if first_active == second_active == TRUE else cnf.new_variable()
        if backward != -forward:
            cnf.add(forward, backward, -first_active, -second_active)
        _precede(encoder, first, second, forward)
        _precede(encoder, second, first, backward)
    rigid = [pair for pair in tasks.values() if problem.size(pair[0].duration) == 1]
    if is_lazy and len(rigid) > 2 and not all(encoder.is_unary(task.start) for task, _ in rigid):
        encoder.note("NoOverlap also by edge finding")
        starts = [encoder.operand(task.start) for task, _ in rigid]
        durations = [problem.bounds(task.duration)[0] for task, _ in rigid]
        encoder.specs.add(Disjunctive(starts, durations, [active for _, active in rigid]))


def _precede(encoder: Encoder, first: Task, second: Task, when: int) -> None:
    shortest, longest = encoder.problem.bounds(first.duration)
    before, after = first.start, second.start
    is_plain = shortest == longest and before.scale == after.scale == 1
    delay = before.offset + shortest - after.offset
    early, late = encoder.integer(before.variable), encoder.integer(after.variable)
    if is_plain and early.encoding == late.encoding == "lazy" and fits_engine(delay):
        encoder.specs.add(Precedence(early.operand(), delay, late.operand(), when))
    else:
        encode_comparison(encoder, [before, first.duration, after.transformed(-1)], "<=", when)


def encode_cumulative(encoder: Encoder, cumulative: Cumulative, when: int) -> None:
    """Only for the propagation engine: without it, `decompositions.py` applies."""
    encoder.note("Cumulative by a timetable")
    tasks = cumulative.tasks
    starts, durations, demands = ([encoder.operand(task[k]) for task in tasks] for k in range(3))
    present = [conjunction(encoder.cnf, (encoder.literal(task.present), when)) for task in tasks]
    capacity = encoder.operand(cumulative.capacity)
    encoder.specs.add(Timetable(starts, durations, demands, capacity, present))
