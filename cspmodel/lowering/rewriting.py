"""Comparisons that are cheaper in another form."""

from cspmodel.language.logic import all_of, any_of, compare
from cspmodel.language.nodes import Absolute, Comparison, Operand


def without_absolute(node: Comparison) -> Operand:
    """`abs(e)` against a constant as two comparisons of `e`, which need no helper integers."""
    left, right, relation = node.left, node.right, node.operator
    if type(left) is Absolute and isinstance(right, int):
        inner, size = left.operand, right
    elif type(right) is Absolute and isinstance(left, int):
        inner, size = right.operand, left
    else:
        return node
    if size < 0:
        return node
    if relation in ("==", "!="):
        join = any_of if relation == "==" else all_of
        return join([compare(relation, inner, size), compare(relation, inner, -size)])
    if type(left) is Absolute:
        return all_of([compare(relation, inner, size), compare(relation, -size, inner)])
    return any_of([compare(relation, size, inner), compare(relation, inner, -size)])
