"""Random SMT-LIB problems, and ways to put them to this solver and to Z3."""

from itertools import combinations

import z3

from satcore.clock import Deadline
from satcore.smt.reader import parse_commands
from satcore.smt.script import Script

# The sorts of each logic's terms, and its features.
LOGICS = {
    "QF_UF": (["U"], {"functions"}),
    "QF_IDL": (["Int"], {"differences"}),
    "QF_RDL": (["Real"], {"differences"}),
    "QF_LRA": (["Real"], set()),
    "QF_LIA": (["Int"], set()),
    "QF_LIRA": (["Int", "Real"], set()),
    "QF_UFIDL": (["Int"], {"functions", "differences"}),
    "QF_UFLRA": (["Real", "U"], {"functions"}),
    "QF_UFLIA": (["Int"], {"functions"}),
    "QF_AX": (["U"], {"arrays"}),
    "QF_AUFLIA": (["Int"], {"arrays", "functions"}),
    "huge numbers": (["Real"], {"huge"}),
    "huge differences": (["Int"], {"huge", "differences"}),
    "arrays of truth values": (["Bool"], {"arrays"}),
}


class Problems:
    """Few symbols and many constraints, so that about half of the problems have no model."""

    def __init__(self, logic, chance, width=4):
        self.sorts, self.features = LOGICS[logic]
        self.chance = chance
        self.width = width

    def declarations(self):
        lines = ["(declare-sort U 0) (declare-const p Bool) (declare-const q Bool)"]
        for sort in self.sorts:
            lines += [f"(declare-const {sort}{i} {sort})" for i in range(self.width)]
            lines += [f"(declare-const a{sort}{i} (Array {sort} {sort}))" for i in range(2)]
            lines.append(f"(declare-fun f{sort} ({sort}) {sort})")
            lines.append(f"(declare-fun g{sort} ({self.sorts[0]} {sort} Bool) {sort})")
            lines.append(f"(declare-fun is{sort} ({sort}) Bool)")
        return "\n".join(lines)

    def number(self, sort):
        size = self.chance.randint(0, 5)
        if "huge" in self.features:
            size += 2 ** self.chance.choice([0, 29, 31, 45, 60, 61, 62, 63, 64, 90])
        text = f"(/ {size}.0 {self.chance.choice([1, 1, 2, 3])}.0)" if sort == "Real" else str(size)
        return self.chance.choice([text, f"(- {text})"])

    def array(self, sort, depth):
        if depth <= 0 or self.chance.random() < 0.4:
            return f"a{sort}{self.chance.randrange(2)}"
        return f"(store {self.array(sort, depth - 1)} {self.term(sort, 0)} {self.term(sort, 1)})"

    def term(self, sort, depth):
        if depth <= 0 or self.chance.random() < 0.3:
            return f"{sort}{self.chance.randrange(self.width)}"
        one, other = self.term(sort, depth - 1), self.term(sort, depth - 1)
        forms = [f"(ite {self.formula(depth - 2)} {one} {other})"]
        if "functions" in self.features:
            triple = f"{self.term(self.sorts[0], 0)} {one} {self.formula(depth - 2)}"
            forms += [f"(f{sort} {one})"] * 4 + [f"(g{sort} {triple})"]
        if "arrays" in self.features:
            forms += [f"(select {self.array(sort, 2)} {one})"] * 4
        if sort in ("Int", "Real"):
            forms += [f"(+ {one} {self.number(sort)})"] * 2 + [self.number(sort)]
            forms += self.linear_forms(sort, one, other)
        return self.chance.choice(forms)

    def linear_forms(self, sort, one, other):
        if "differences" in self.features:
            return []
        forms = [f"(+ (* {self.number(sort)} {one}) {other})", f"(- {one} {other})"] * 2
        if sort == "Int":
            forms.append(f"({self.chance.choice(['div', 'mod'])} {one} 3)")
        if self.sorts == ["Int", "Real"]:
            name, inner = ("to_int", "Real") if sort == "Int" else ("to_real", "Int")
            forms += [f"({name} {self.term(inner, 0)})"] * 2
        return forms

    def atom(self, depth):
        sort, luck = self.chance.choice(self.sorts), self.chance.random()
        if luck < 0.15 and "arrays" in self.features:
            return f"(= {self.array(sort, 2)} {self.array(sort, 2)})"
        if luck > 0.9 and "functions" in self.features:
            return f"(is{sort} {self.term(sort, depth)})"
        relations = ["=", "=", "distinct"] + ["<", "<=", ">", ">="] * (sort in ("Int", "Real"))
        return (
            f"({self.chance.choice(relations)} {self.term(sort, depth)} {self.term(sort, depth)})"
        )

    def formula(self, depth=2):
        if depth < 0:
            return self.chance.choice(["p", "q"])
        if depth == 0 or self.chance.random() < 0.3:
            return self.atom(depth)
        one, other = self.atom(depth), self.formula(depth - 1)
        name = self.chance.choice(["or", "or", "or", "and", "=>", "xor", "=", "ite q"])
        return self.chance.choice([f"({name} {one} {other})"] * 3 + [f"(not {other})"])

    def formulas(self, least=4, most=16):
        return [self.formula() for _ in range(self.chance.randint(least, most))]


def asserting(formulas):
    return "".join(f"\n(assert {formula})" for formula in formulas)


def responses(text, script=None):
    script = script or Script(Deadline(30))
    answers = map(script.execute, parse_commands([text], "test.smt2"))
    return [answer for answer in answers if answer is not None]


def z3_answer(text):
    solver = z3.SimpleSolver()
    solver.from_string(text)
    return str(solver.check())


def assert_minimal_core(declarations, formulas):
    assert z3_answer(declarations + asserting(formulas)) == "unsat"
    for rest in combinations(formulas, len(formulas) - 1):
        assert z3_answer(declarations + asserting(rest)) == "sat"
