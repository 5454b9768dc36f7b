"""Each built-in against its definition in the specification, written here in plain Python."""

import operator
from itertools import combinations, product
from math import fmod, trunc

import pytest

from cspmodel.formats.flatzinc import integers, sets
from tests.support.commands import run

SUBSETS = [set(chosen) for size in range(4) for chosen in combinations((1, 2, 4), size)]
TYPES = {
    "i": ("-2..3", range(-2, 4)),
    "n": ("-9..9", range(-9, 10)),
    "b": ("bool", (False, True)),
    "s": ("set of {1, 2, 4}", SUBSETS),
}
RELATIONS = {"eq": operator.eq, "ne": operator.ne, "le": operator.le, "lt": operator.lt}


def power(x, y):
    return x**y if y >= 0 else trunc(1 / x**-y) if x else None


def entry(index, *array):
    return array[index - 1] if 1 <= index <= len(array) else None


def linear(holds):
    return lambda a, b: holds(2 * a - 3 * b, 2)


# The arguments, the types of the variables a, b, c and d among them, and the meaning.
PREDICATES = {
    **{f"int_{name}": ("a, b", "ii", holds) for name, holds in RELATIONS.items()},
    **{f"bool_{name}": ("a, b", "bb", holds) for name, holds in RELATIONS.items()},
    **{f"int_lin_{n}": ("[2, -3], [a, b], 2", "ii", linear(f)) for n, f in RELATIONS.items()},
    **{f"bool_lin_{n}": ("[2, -3], [a, b], 2", "bb", linear(f)) for n, f in RELATIONS.items()},
    "bool_clause": ("[a, b], [c]", "bbb", lambda a, b, c: a or b or not c),
    "array_bool_xor": ("[a, b, c, true, d]", "bbbb", lambda *xs: sum(xs) % 2 == 0),
    "set_in": ("a, b", "is", lambda a, b: a in b),
    "set_subset": ("a, b", "ss", operator.le),
    "set_superset": ("a, b", "ss", operator.ge),
    "set_eq": ("a, b", "ss", operator.eq),
    "set_ne": ("a, b", "ss", operator.ne),
    "set_le": ("a, b", "ss", lambda a, b: sorted(a) <= sorted(b)),
    "set_lt": ("a, b", "ss", lambda a, b: sorted(a) < sorted(b)),
}
# Likewise, with the result r of the last type. None is no result.
FUNCTIONS = {
    "int_abs": ("a, r", "ni", abs),
    "int_plus": ("a, b, r", "iii", operator.add),
    "int_times": ("a, b, r", "iii", operator.mul),
    "int_div": ("a, b, r", "nii", lambda a, b: trunc(a / b) if b else None),
    "int_mod": ("a, b, r", "nii", lambda a, b: int(fmod(a, b)) if b else None),
    "int_pow": ("a, b, r", "iin", power),
    "int_pow_fixed": ("a, -3, r", "ii", lambda a: power(a, -3)),
    "int_min": ("a, b, r", "iii", min),
    "int_max": ("a, b, r", "iii", max),
    "array_int_minimum": ("r, [a, 1, b]", "iii", lambda a, b: min(a, 1, b)),
    "array_int_maximum": ("r, [a, 1, b]", "iii", lambda a, b: max(a, 1, b)),
    "array_int_element": ("a, [7, -1], r", "ii", lambda a: entry(a, 7, -1)),
    "array_bool_element": ("a, [true, false], r", "ib", lambda a: entry(a, True, False)),
    "array_var_int_element": ("a, [b, 2], r", "iii", lambda a, b: entry(a, b, 2)),
    "array_var_bool_element": ("a, [b, c], r", "ibbb", entry),
    "array_set_element": ("a, [{}, 1..2, {3}], r", "is", lambda a: entry(a, set(), {1, 2}, {3})),
    "array_var_set_element": ("a, [b, {4}], r", "iss", lambda a, b: entry(a, b, {4})),
    "bool2int": ("a, r", "bi", int),
    "bool_not": ("a, r", "bb", operator.not_),
    "bool_and": ("a, b, r", "bbb", operator.and_),
    "bool_or": ("a, b, r", "bbb", operator.or_),
    "bool_xor": ("a, b, r", "bbb", operator.xor),
    "array_bool_and": ("[a, b, c], r", "bbbb", lambda *xs: all(xs)),
    "array_bool_or": ("[a, b, c], r", "bbbb", lambda *xs: any(xs)),
    "set_card": ("a, r", "si", len),
    "set_union": ("a, b, r", "sss", operator.or_),
    "set_intersect": ("a, b, r", "sss", operator.and_),
    "set_diff": ("a, b, r", "sss", operator.sub),
    "set_symdiff": ("a, b, r", "sss", operator.xor),
}
REIFIED = {
    f"{name}_reif": (f"{arguments}, r", f"{kinds}b", holds)
    for name, (arguments, kinds, holds) in PREDICATES.items()
}


def declare(names, kinds):
    return "".join(f"var {TYPES[k][0]}: {name} :: output_var;\n" for name, k in zip(names, kinds))


def assignments(kinds):
    return product(*[TYPES[kind][1] for kind in kinds])


def assert_solutions(path, expected):
    found = run("solve", path, "--all", "--json").json
    rows = [[sorted(x) if isinstance(x, set) else x for x in row] for row in expected]
    assert found["complete"]
    assert sorted(list(solution.values()) for solution in found["solutions"]) == sorted(rows)


def test_every_built_in_has_a_case():
    assert {*PREDICATES, *FUNCTIONS} == {*integers.BUILTINS, *sets.BUILTINS}


@pytest.mark.parametrize("name", PREDICATES)
def test_predicate_has_the_solutions_of_its_definition(fzn, name):
    arguments, kinds, holds = PREDICATES[name]
    path = fzn(f"{declare('abcd', kinds)}constraint {name}({arguments});\nsolve satisfy;")
    assert_solutions(path, [row for row in assignments(kinds) if holds(*row)])


@pytest.mark.parametrize("inlined", [False, True])
@pytest.mark.parametrize("name", [*FUNCTIONS, *REIFIED])
def test_function_has_the_solutions_of_its_definition(fzn, name, inlined):
    arguments, (*kinds, result), meaning = (FUNCTIONS | REIFIED)[name]
    text = declare("abcd", kinds)
    if inlined:
        # Only a variable that is not shown becomes an expression, so a copy of it is shown.
        equal = {"b": "bool_eq", "s": "set_eq"}.get(result, "int_eq")
        wider = "-99..99" if equal == "int_eq" else TYPES[result][0]
        text += f"var {TYPES[result][0]}: r :: is_defined_var;\nvar {wider}: copy :: output_var;\n"
        text += f"constraint {equal}(r, copy);\n"
    else:
        text += declare("r", result)
    path = fzn(f"{text}constraint {name}({arguments}) :: defines_var(r);\nsolve satisfy;")
    rows = [(*row, meaning(*row)) for row in assignments(kinds)]
    assert_solutions(path, [row for row in rows if row[-1] in TYPES[result][1]])


@pytest.mark.parametrize(
    "call, holds",
    [
        ("bool_xor(a, b)", lambda a, b, c: a != b),
        ("bool_eq_imp(a, b, c)", lambda a, b, c: a == b or not c),
        ("bool_or_imp(a, b, c)", lambda a, b, c: a or b or not c),
        ("array_bool_and_imp([a, b], c)", lambda a, b, c: (a and b) or not c),
        ("array_bool_or([], c)", lambda a, b, c: not c),
        ("array_var_bool_element(3, [a, b], c)", lambda a, b, c: False),
        ("int_div(1, 0, 0)", lambda a, b, c: False),
    ],
)
def test_half_reified_and_degenerate_forms(fzn, call, holds):
    path = fzn(f"{declare('abc', 'bbb')}constraint {call};\nsolve satisfy;")
    assert_solutions(path, [row for row in assignments("bbb") if holds(*row)])
