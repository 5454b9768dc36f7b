"""Stand-ins for the parts of Python that cannot be overloaded. Nested arrays are flattened."""

import typing

from cspmodel.language import arithmetic, logic
from cspmodel.language.arrays import subscript
from cspmodel.language.nodes import Maximum, Minimum
from cspmodel.language.operands import flatten
from cspmodel.language.operators import apply


def All(*conditions: object) -> typing.Any:
    """True when every condition holds, and so when there is none."""
    return logic.all_of(flatten(conditions))


def Any(*conditions: object) -> typing.Any:
    """True when at least one condition holds."""
    return logic.any_of(flatten(conditions))


def implies(premise: object, consequence: object) -> typing.Any:
    """True unless the premise holds and the consequence does not."""
    return apply(logic.implication, premise, consequence)


def Sum(*values: object) -> typing.Any:
    """The total, in which a Boolean counts as 0 or 1."""
    return arithmetic.total(flatten(values))


def Min(*values: object) -> typing.Any:
    """The least of one or more values."""
    return arithmetic.extreme(Minimum, values)


def Max(*values: object) -> typing.Any:
    """The greatest of one or more values."""
    return arithmetic.extreme(Maximum, values)


def IfThenElse(condition: object, then: object, otherwise: object) -> typing.Any:
    """`then if condition else otherwise`. The branch not taken may be undefined."""
    return logic.if_then_else(condition, then, otherwise)


def Element(array: object, *indices: object) -> typing.Any:
    """`array[indices]` for a list, mapping or NumPy array, where an index may be a variable."""
    only = indices[0] if len(indices) == 1 else None
    return subscript(array, only if isinstance(only, tuple) else indices)
