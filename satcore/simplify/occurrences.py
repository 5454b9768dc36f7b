"""For each literal, a linked list of clauses. A node is a clause and the next node, or 0."""

from satcore.jit import Int32s, Struct, kernel
from satcore.kernel.state import State

CLAUSE, NEXT, NODE_WORDS = range(3)


class Occurrences(Struct):
    heads: Int32s
    counts: Int32s
    nodes: Int32s
    size: int = NODE_WORDS
    capacity: int

    def reserve(self, s: State, links: int) -> "Occurrences":
        """Make room for that many more links."""
        self.grow("heads", 2 * s.variable_count + 2)
        self.grow("counts", 2 * s.variable_count + 2)
        self.capacity = self.grow("nodes", self.size + NODE_WORDS * links)
        return self


@kernel
def link(o: Occurrences, literal: int, clause: int) -> None:
    o.nodes[o.size + CLAUSE] = clause
    o.nodes[o.size + NEXT] = o.heads[literal]
    o.heads[literal] = o.size
    o.size += NODE_WORDS
