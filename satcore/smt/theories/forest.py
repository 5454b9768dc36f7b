"""The proof forest of congruence closure (Nieuwenhuis and Oliveras): why two nodes are equal.

Each merge adds one edge, between the very nodes that were found equal. The path between two nodes
never changes while they stay equal, so an explanation can wait until it is wanted.
"""

from satcore.jit import Int32s, Int64s, Struct, kernel
from satcore.kernel.literals import negate
from satcore.kernel.state import State
from satcore.kernel.theory import report

NO_NODE = -1

# An edge's cause is a true literal, or one of these. CROSSED joins a = b with b = a, and REFLEXIVE
# joins an equality whose sides are equal with the true node.
CONGRUENT, CROSSED, REFLEXIVE = -1, -2, -3


class Forest(Struct):
    lefts: Int32s
    rights: Int32s
    parents: Int32s
    causes: Int32s  # of the edge to the parent
    clock: int
    climbed: Int64s
    explained: Int64s
    questions: Int32s  # pairs of nodes whose equality is still to be explained
    questions_size: int


@kernel
def link(f: Forest, node: int, parent: int, cause: int) -> None:
    """Make the node the root of its tree, by turning edges round, and hang it from `parent`."""
    while node != NO_NODE:
        above, above_cause = f.parents[node], f.causes[node]
        f.parents[node], f.causes[node] = parent, cause
        node, parent, cause = above, node, above_cause


@kernel
def unlink(f: Forest, first: int, second: int) -> None:
    f.parents[first if f.parents[first] == second else second] = NO_NODE


@kernel
def ask(f: Forest, first: int, second: int) -> None:
    f.questions[f.questions_size] = first
    f.questions[f.questions_size + 1] = second
    f.questions_size += 2


@kernel
def ask_edge(f: Forest, s: State, first: int, second: int, cause: int) -> None:
    if cause == REFLEXIVE:
        equality = max(first, second)
        ask(f, f.lefts[equality], f.rights[equality])
    elif cause == CONGRUENT:
        ask(f, f.lefts[first], f.lefts[second])
        ask(f, f.rights[first], f.rights[second])
    elif cause == CROSSED:
        ask(f, f.lefts[first], f.rights[second])
        ask(f, f.rights[first], f.lefts[second])
    else:
        report(s, negate(cause))


@kernel
def answer(f: Forest, s: State) -> None:
    """Report the literals behind all that was asked, going over each edge once."""
    f.clock += 1
    began = f.clock
    while f.questions_size:
        f.questions_size -= 2
        first, second = f.questions[f.questions_size], f.questions[f.questions_size + 1]
        meeting = _common_ancestor(f, s, first, second)
        _ask_path(f, s, first, meeting, began)
        _ask_path(f, s, second, meeting, began)


@kernel
def _common_ancestor(f: Forest, s: State, first: int, second: int) -> int:
    f.clock += 1
    while first != NO_NODE:
        s.ticks += 1
        f.climbed[first] = f.clock
        first = f.parents[first]
    while f.climbed[second] != f.clock:
        second = f.parents[second]
    return second


@kernel
def _ask_path(f: Forest, s: State, node: int, ancestor: int, began: int) -> None:
    while node != ancestor:
        if f.explained[node] != began:
            f.explained[node] = began
            ask_edge(f, s, node, f.parents[node], f.causes[node])
        node = f.parents[node]
