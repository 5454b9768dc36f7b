"""Conditional precedences, as longest paths in a graph of operands.

Within a wave of propagation, the edges that last raised each operand form a forest. An edge that
would close a cycle in it closes one of positive length, which fails at once: bounds never creep.
"""

from cspencodings.propagators.branching import suspect
from cspencodings.propagators.deductions import (
    because_bound,
    because_literal,
    fail,
    imply,
    raise_bound,
)
from cspencodings.propagators.store import (
    BY_EDGE,
    NONE,
    Edges,
    Store,
    candidate,
    event_reaching,
    is_true,
    lower_before,
    upper,
)
from satcore.jit import inline_kernel, kernel
from satcore.kernel.literals import negate


@kernel
def follow_edges(s: Store, tail: int) -> bool:
    edges, lower, values = s.edges, s.lower, s.sat.values
    begin, end, low = edges.first[tail], edges.first[tail + 1], lower[tail]
    s.source = BY_EDGE
    s.work += 1 + (end - begin >> 1)
    for edge in range(begin, end):
        head, reach, value = edges.head[edge], low + edges.delay[edge], values[edges.literal[edge]]
        # One test for both cases, since which case it is cannot be predicted.
        limit = lower[head] if value > 0 else -lower[head ^ 1]
        if (reach > limit) & (value >= 0) and not follow_edge(s, edge):
            return False
    return True


@inline_kernel
def follow_edge(s: Store, edge: int) -> bool:
    """Push the head along a true edge, or make an open edge false if it cannot hold."""
    edges = s.edges
    tail, head = edges.tail[edge], edges.head[edge]
    reach = s.lower[tail] + edges.delay[edge]
    if not is_true(s, edges.literal[edge]):
        return reach <= upper(s, head) or imply(s, negate(edges.literal[edge]), edge, 0)
    if reach <= s.lower[head]:
        return True
    edges.pushed_in[tail] = edges.wave
    if edges.pushed_in[head] == edges.wave and _descends_from(edges, tail, head):
        return _fail_on_cycle(s, edge)
    may_go_on = raise_bound(s, head, reach, edge, 0)
    edges.parent[head], edges.raised_in[head] = edge, edges.wave
    return may_go_on


@kernel
def _descends_from(edges: Edges, operand: int, ancestor: int) -> bool:
    while operand != ancestor and edges.raised_in[operand] == edges.wave:
        operand = edges.tail[edges.parent[operand]]
    return operand == ancestor


@kernel
def _fail_on_cycle(s: Store, closing: int) -> bool:
    edges, facts, edge = s.edges, s.facts.count, closing
    because_literal(s, edges.literal[edge])
    while edges.tail[edge] != edges.head[closing]:
        edge = edges.parent[edges.tail[edge]]
        because_literal(s, edges.literal[edge])
    return fail(s, facts)


@kernel
def explain_edge(s: Store, event: int, needed: int) -> None:
    edges, edge = s.edges, s.events.subject[event]
    tail, delay = edges.tail[edge], edges.delay[edge]
    if s.events.operand[event] != NONE:
        because_literal(s, edges.literal[edge])
        because_bound(s, tail, needed - delay)
        return
    # The gap may lie anywhere between the two bounds. Relax the one that was set later.
    mirror = edges.head[edge] ^ 1
    low, other = lower_before(s, tail, event), lower_before(s, mirror, event)
    if event_reaching(s, tail, low) > event_reaching(s, mirror, other):
        tail, mirror, low, other = mirror, tail, other, low
    other = max(1 - delay - low, s.root_lower[mirror])
    because_bound(s, mirror, other)
    because_bound(s, tail, 1 - delay - other)


@kernel
def check_edges(s: Store) -> None:
    """Lower bounds satisfy every edge but those from a negation to an integer."""
    edges = s.edges
    for tail in range(1, s.operand_count, 2):
        s.work += 1 + (edges.first[tail + 1] - edges.first[tail] >> 2)
        for edge in range(edges.first[tail], edges.first[tail + 1]):
            head = edges.head[edge]
            is_broken = candidate(s, tail) + edges.delay[edge] > candidate(s, head)
            if is_broken and is_true(s, edges.literal[edge]):
                suspect(s, tail, True)
                suspect(s, head, True)
