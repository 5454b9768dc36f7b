"""Circuit and Connected: by a propagator, or else by ranks that rise away from a root.

Ranks cost a comparison for each arc (Miller, Tucker and Zemlin), and notice a stray cycle only
once it is closed. The root is the first node that takes part.
"""

from cspencodings.constraints.linear import encode_comparison
from cspencodings.domain import Domain
from cspencodings.encoder import Encoder
from cspencodings.gates import conjunction, disjunction
from cspencodings.primitives import FALSE, Circuit, Connected, View
from cspencodings.propagators.specs import Connectivity, Tour

# Clauses for all comparisons of order-encoded ranks, beyond which ranks are binary.
_UNARY_RANK_LIMIT = 500_000


def encode_circuit(encoder: Encoder, circuit: Circuit, when: int) -> None:
    """Other constraints make the successors a permutation."""
    views, partial = circuit
    cnf, count = encoder.cnf, len(views)
    if count < 2:
        return
    stays = [encoder.equals(view, node) for node, view in enumerate(views)]
    if not partial:
        cnf.add_columns([-stay for stay in stays], -when)
    targets = [encoder.problem.domain(view).clip(0, count - 1) for view in views]
    cnf.make_room(3 * sum([domain.size for domain in targets]), "allow fewer successors")
    arcs = []
    for tail, view in enumerate(views):
        cnf.make_room(3 * targets[tail].size)
        for head in targets[tail]:
            if (partial or head != tail) and (literal := encoder.equals(view, head)) != FALSE:
                arcs.append((tail, head, literal))
    if encoder.lazy and arcs:
        encoder.note("circuits by a propagator")
        tails, heads, literals = zip(*arcs)
        encoder.specs.add(Tour(count, tails, heads, literals, when))
        return
    ranks = _ranks(encoder, count, len(arcs))
    later = _after_first(encoder, [-stay if partial else -FALSE for stay in stays])
    for tail, head, literal in arcs:
        if tail != head:
            _rise(encoder, ranks[tail], ranks[head], conjunction(cnf, (literal, later[head], when)))


def encode_connected(encoder: Encoder, connected: Connected, when: int) -> None:
    cnf = encoder.cnf
    nodes = [encoder.literal(node) for node in connected.nodes]
    edges = sorted({(min(edge), max(edge)) for edge in connected.edges if edge[0] != edge[1]})
    if len(nodes) < 2:
        return
    if encoder.lazy:
        encoder.note("connectivity by a propagator")
        encoder.specs.add(Connectivity(nodes, edges, when))
        return
    ranks = _ranks(encoder, len(nodes), 2 * len(edges))
    parents: list[list[int]] = [[] for _ in nodes]
    for edge in edges:
        for child, parent in (edge, edge[::-1]):
            parents[child].append(is_parent := cnf.new_variable())
            cnf.add(-is_parent, nodes[parent])
            _rise(encoder, ranks[parent], ranks[child], is_parent)
    for node, is_later, choices in zip(nodes, _after_first(encoder, nodes), parents):
        cnf.add(-node, -is_later, *choices, -when)


def _ranks(encoder: Encoder, count: int, comparisons: int) -> list[View]:
    is_unary = encoder.chooser.encoding != "log" and count * comparisons <= _UNARY_RANK_LIMIT
    domain = Domain.between(0, count - 1)
    return [encoder.fresh(domain, "order" if is_unary else "log") for _ in range(count)]


def _rise(encoder: Encoder, lower: View, higher: View, when: int) -> None:
    encoder.cnf.make_room(0)
    encode_comparison(encoder, [lower.transformed(1, 1), higher.transformed(-1)], "<=", when)


def _after_first(encoder: Encoder, chosen: list[int]) -> list[int]:
    """For each node, whether an earlier one is chosen."""
    earlier = [FALSE]
    for literal in chosen[:-1]:
        earlier.append(disjunction(encoder.cnf, (earlier[-1], literal)))
    return earlier
