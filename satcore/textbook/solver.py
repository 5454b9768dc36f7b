"""The Python face of the textbook algorithms."""

import math
import operator
import random
from collections import Counter
from collections.abc import Callable, Iterable, Iterator

import numpy as np

from satcore.boundary import Values, as_clauses, as_literals
from satcore.clock import Deadline, TimeLimit
from satcore.errors import InputError, LimitError, did_you_mean
from satcore.kernel.memory import MAX_VARIABLES
from satcore.kernel.proof_log import ProofSink
from satcore.kernel.state import NEVER
from satcore.rows import Words, unit_clauses
from satcore.textbook.names import ALGORITHMS, DEFAULT_HEURISTICS, HEURISTICS, IN_ORDER, WALKSAT
from satcore.textbook.state import JUMP, LEARN, PAUSED, SATISFIABLE, Search
from satcore.textbook.systematic import Listener, SystematicRun, encode
from satcore.textbook.walksat import WalkRun

FLIP_LIMIT = 50_000_000

NextModel = Callable[[list[Words]], Values | bool | None]
"""Given more clauses: a model, False if there is none, or None if that is unknown."""


class TextbookSolver:
    """Has the methods of `Solver` that need only clauses, but starts every search afresh.

    Assumptions act as unit clauses, also in `proof`. `trace` is told of every step of a search.
    WalkSAT never gives False; without a time limit it gives up after `FLIP_LIMIT` flips.
    """

    def __init__(
        self,
        algorithm: str = "cdcl",
        heuristic: str | None = None,
        seed: int = 0,
        *,
        proof: ProofSink | None = None,
        trace: Listener | None = None,
    ) -> None:
        self._algorithm = _look_up("algorithm", algorithm, ALGORITHMS)
        self._heuristic = DEFAULT_HEURISTICS.get(self._algorithm, IN_ORDER)
        if heuristic is not None:
            self._heuristic = _look_up("heuristic", heuristic, HEURISTICS)
        if self._algorithm == WALKSAT and (heuristic or trace):
            raise InputError("walksat makes no decisions, so it has no heuristic, trace or graph")
        self.variable_count = 0
        self.on_progress: Callable[[], object] | None = None
        self._seed, self._proof, self._trace = operator.index(seed), proof, trace
        self._blocks: list[Words] = []
        self._phases: dict[int, int] = {}
        self._sticky_phases: dict[int, int] = {}
        self._script = as_literals(())
        self._counts: Counter[str] = Counter(conflicts=0, decisions=0, propagations=0)
        self._interrupted = False
        self._model: Values | None = None
        self._core: list[int] | None = None

    @property
    def statistics(self) -> dict[str, int]:
        """Sizes now, and counts of the work in all finished searches."""
        clauses = sum(len(block) - int(np.count_nonzero(block)) for block in self._blocks)
        return {"variables": self.variable_count, "clauses": clauses, **self._counts}

    def reserve(self, variable_count: int) -> None:
        if variable_count > MAX_VARIABLES:
            raise LimitError(f"there can be at most {MAX_VARIABLES:,} variables")
        self.variable_count = max(self.variable_count, operator.index(variable_count))

    def add_clause(self, literals: Iterable[int]) -> None:
        self.add_clauses(np.append(as_literals(literals), 0))

    def add_clauses(self, clauses: Iterable[int] | Iterable[Iterable[int]]) -> None:
        self._blocks.append(self._admit(as_clauses(clauses)).copy())

    def set_phases(self, literals: Iterable[int], sticky: bool = False) -> None:
        """Start the next search from these values, or if sticky every search."""
        phases = self._sticky_phases if sticky else self._phases
        for literal in self._admit(as_literals(literals)).tolist():
            phases[abs(literal)] = 1 if literal > 0 else -1

    def decide_first(self, literals: Iterable[int]) -> None:
        """Until its first conflict, a search takes its decisions from these."""
        self._script = self._admit(as_literals(literals))

    def solve(
        self,
        assumptions: Iterable[int] = (),
        time_limit: TimeLimit = None,
        conflict_limit: int | None = None,
    ) -> bool | None:
        return self._solve(as_literals(assumptions), [], Deadline.of(time_limit), conflict_limit)

    def values(self) -> Values:
        if self._model is None:
            raise RuntimeError("there is no model: the last solve() did not give True")
        return self._model

    def model(self) -> list[int]:
        return [variable * value for variable, value in enumerate(self.values().tolist())][1:]

    def core(self) -> list[int]:
        """All assumptions of the last call: these algorithms do not tell which of them matter."""
        if self._core is None:
            raise RuntimeError("there is no core: the last solve() did not give False")
        return list(self._core)

    def interrupt(self) -> None:
        self._interrupted = True

    def enumerate(
        self,
        variables: Iterable[int],
        time_limit: TimeLimit = None,
        assumptions: Iterable[int] = (),
    ) -> "BlockingEnumeration":
        """One model for each way of setting `variables` that has any. The solver stays usable."""
        deadline, assumed = Deadline.of(time_limit), as_literals(assumptions)

        def next_model(blocking: list[Words]) -> Values | bool | None:
            return self._solve(assumed, blocking, deadline, None) and self.values()

        return BlockingEnumeration(
            np.abs(self._admit(as_literals(variables))), next_model, deadline
        )

    def _admit(self, numbers: Words) -> Words:
        self.reserve(max(int(numbers.max(initial=0)), -int(numbers.min(initial=0))))
        return numbers

    def _solve(
        self, assumed: Words, more: list[Words], deadline: Deadline, conflicts: int | None
    ) -> bool | None:
        self._model = self._core = None
        clauses = np.concatenate([*self._blocks, *more, unit_clauses(self._admit(assumed))])
        run, status = self._start(clauses, deadline, conflicts), PAUSED
        try:
            while not self._interrupted and (status := run.advance()) == PAUSED:
                if self.on_progress:
                    self.on_progress()
                if run.exhausted or deadline.expired:
                    break
        finally:
            self._interrupted = False
            self._counts.update(run.counts)
        if status == PAUSED:
            return None
        if status == SATISFIABLE:
            self._model = run.values()
        else:
            self._core = assumed.tolist()
        return status == SATISFIABLE

    def _start(
        self, clauses: Words, deadline: Deadline, conflicts: int | None
    ) -> SystematicRun | WalkRun:
        phases = self._take_phases()
        if self._algorithm == WALKSAT:
            flips = FLIP_LIMIT if math.isinf(deadline.remaining) else math.inf
            return WalkRun(clauses, phases, self._seed, flips if conflicts is None else conflicts)
        search = Search(
            algorithm=self._algorithm,
            heuristic=self._heuristic,
            variable_count=self.variable_count,
            phases=phases,
            script=encode(np.append(self._script, 0)),
            conflict_limit=NEVER if conflicts is None else min(conflicts, NEVER),
            last_logged_kind=JUMP if self._trace else LEARN if self._proof else 0,
        )
        return SystematicRun(search, clauses, self._listen)

    def _take_phases(self) -> Values:
        phases = np.ones(self.variable_count + 1, np.int8)
        if self._seed or self._algorithm == WALKSAT:
            phases[
                np.frombuffer(random.Random(self._seed).randbytes(len(phases)), np.int8) < 0
            ] = -1
        given, self._phases = self._sticky_phases | self._phases, {}
        phases[list(given)] = list(given.values())
        phases[0] = 0
        return phases

    def _listen(self, kind: int, numbers: list[int]) -> None:
        if self._proof and kind <= LEARN:
            self._proof.write(np.array([*numbers, 0], np.int32))
        if self._trace:
            self._trace(kind, numbers)


class BlockingEnumeration:
    """As `satcore.enumeration.Enumeration`, by forbidding each model and solving again."""

    def __init__(self, variables: Words, next_model: NextModel, deadline: Deadline) -> None:
        self.found = 0
        self.complete = False
        self._batches = self._find(variables, next_model, deadline)

    def __iter__(self) -> Iterator[Values]:
        return self

    def __next__(self) -> Values:
        return next(self._batches)

    def count(self) -> int:
        for _ in self:
            pass
        return self.found

    def _find(
        self, variables: Words, next_model: NextModel, deadline: Deadline
    ) -> Iterator[Values]:
        blocking: list[Words] = []
        while isinstance(values := next_model(blocking), np.ndarray):
            self.found += 1
            yield values[np.newaxis]
            if deadline.expired:
                return
            blocking.append(np.append(-variables * values[variables], np.int32(0)))
        self.complete = values is False


def _look_up(what: str, name: str, names: tuple[str, ...]) -> int:
    if name not in names:
        hint = did_you_mean(name, names) or f"; choose from {', '.join(names)}"
        raise InputError(f"unknown {what} {name!r}{hint}")
    return names.index(name)
