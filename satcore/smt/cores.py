"""Unsatisfiable cores of SMT-LIB files, over their assertions or the clauses of these."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from satcore.boundary import Numbers
from satcore.clock import Deadline, OutOfTime
from satcore.files import FilePath
from satcore.mus import SelectorOracle, Subset, shrink
from satcore.smt.encoding.clausal_form import clausal_form
from satcore.smt.engine import Engine
from satcore.smt.reader import read_commands
from satcore.smt.script import Script
from satcore.smt.terms import Term

_NO_OWNER = -1


class Problem(NamedTuple):
    items: list[Term]
    assumptions: list[Term]
    """They always hold, and are no part of a core."""

    def as_clauses(self) -> "Problem":
        return Problem(clausal_form(self.items), self.assumptions)


def read_problem(path: FilePath, deadline: Deadline) -> Problem:
    """What is asserted at the first check of a script, or else at its end."""
    script = Script(deadline)
    for command in read_commands(path, deadline):
        if command[:1] == ["check-sat"] or script.finished:
            break
        if len(command) == 2 and command[0] == "check-sat-assuming":
            script.assume(command[1])
            break
        script.execute(command)
    return Problem(script.assertions.formulas, [term for _, term in script.assumptions])


def _load(problem: Problem, engine: Engine) -> list[int]:
    for assumption in problem.assumptions:
        engine.add(assumption, retractable=False)
    return [engine.add(item, retractable=True) for item in problem.items]


class _Skeleton:
    """The problem as plain clauses, and a source of the theory lemmas that they lack."""

    def __init__(self, problem: Problem, deadline: Deadline) -> None:
        self._engine = Engine(keep_lemmas=True)
        self._selectors = _load(problem, self._engine)
        self._engine.flush(deadline)
        # A guarded clause starts with the negated selector. It goes, and its item owns the rest.
        numbers = self._engine.take_lemmas()
        starts = np.flatnonzero(np.append(0, numbers[:-1]) == 0)
        items = np.full(self._engine.encoder.clauses.variable_count + 1, _NO_OWNER)
        items[self._selectors] = np.arange(len(self._selectors))
        self.owners = items[np.abs(numbers[starts])]
        self.clauses = np.delete(numbers, starts[self.owners != _NO_OWNER])

    def lemmas(
        self, items: Sequence[int], literals: Sequence[int], deadline: Deadline
    ) -> Numbers | None:
        """None if the items and literals have a model, and otherwise the new lemmas."""
        assumptions = [*[self._selectors[item] for item in reversed(items)], *literals]
        answer = self._engine.solve(assumptions, time_limit=deadline)
        if answer is None:
            raise OutOfTime
        return None if answer else self._engine.take_lemmas()


def _deletion(problem: Problem, deadline: Deadline) -> Subset | None:
    engine = Engine()
    oracle = SelectorOracle(engine, _load(problem, engine), permanent=True)
    return shrink(oracle, range(len(problem.items)), deadline, refine=False)


def _cari(problem: Problem, deadline: Deadline) -> Subset | None:
    from satcore.mus.cari import GraphOracle

    skeleton = _Skeleton(problem, deadline)
    oracle = GraphOracle(skeleton.clauses, skeleton.owners, lemmas=skeleton.lemmas)
    return shrink(oracle, range(len(problem.items)), deadline)


def _lemma_lifting(problem: Problem, deadline: Deadline) -> Subset | None:
    """A Boolean core of the clauses and the lemmas together, less the lemmas."""
    from satcore.proof import refute

    skeleton = _Skeleton(problem, deadline)
    lemmas = skeleton.lemmas(range(len(problem.items)), (), deadline)
    if lemmas is None:
        return None
    graph = refute(np.concatenate([skeleton.clauses, lemmas]), deadline)
    assert graph is not None
    used = {int(skeleton.owners[index]) for index in graph.core() if index < len(skeleton.owners)}
    return Subset(sorted(used - {_NO_OWNER}), minimal=False, calls=2)


ALGORITHMS = {"cari": _cari, "deletion": _deletion, "lemma-lifting": _lemma_lifting}
