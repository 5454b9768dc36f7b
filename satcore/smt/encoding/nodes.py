"""The term graph that congruence closure works on.

Applications are curried, so a node is a leaf, a function applied to one argument, or an equality.
"""

from collections.abc import Hashable, Sequence

TRUE_NODE, FALSE_NODE = 0, 1
LEAF, APPLICATION, EQUALITY = 0, 1, 2


class Nodes:
    def __init__(self) -> None:
        self.kinds = [LEAF, LEAF]
        self.lefts = [0, 0]
        self.rights = [0, 0]
        self.variables = [0, 0]
        """The SAT variable that holds a node's truth value, or 0."""
        self._functions: dict[Hashable, int] = {}
        self._applications: dict[tuple[int, int], int] = {}

    def new(self, kind: int = LEAF, left: int = 0, right: int = 0) -> int:
        self.kinds.append(kind)
        self.lefts.append(left)
        self.rights.append(right)
        self.variables.append(0)
        return len(self.kinds) - 1

    def apply(self, function: Hashable, arguments: Sequence[int]) -> int:
        if function not in self._functions:
            self._functions[function] = self.new()
        node = self._functions[function]
        for argument in arguments:
            if (node, argument) not in self._applications:
                self._applications[node, argument] = self.new(APPLICATION, node, argument)
            node = self._applications[node, argument]
        return node
