"""Drop one item at a time, and keep it out if the rest is still unsatisfiable."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple, Protocol

from satcore.clock import Deadline, OutOfTime, TimeLimit


class Oracle(Protocol):
    """Solves subsets of numbered items: clauses, assertions or constraints. It serves one run."""

    def refute(self, items: Sequence[int], deadline: Deadline) -> Iterable[int] | None:
        """Solve `items` with all those kept so far. Raise `OutOfTime` if there is no answer.

        The result is None for a model, and otherwise a core, which may leave out kept items.
        """

    def keep(self, item: int) -> Iterable[int]:
        """The last model breaks only `item`, so it stays. Gives any others kept along with it."""

    def drop(self, items: Sequence[int]) -> None:
        """These items are never asked for again."""


class Subset(NamedTuple):
    """Items that are unsatisfiable together, in rising order."""

    items: list[int]
    minimal: bool
    """False if time ran out before every item was shown to be necessary."""
    calls: int
    """How many subsets were solved."""


def shrink(
    oracle: Oracle, items: Iterable[int], time_limit: TimeLimit = None, *, refine: bool = True
) -> Subset | None:
    """A minimal unsatisfiable subset of `items`, or None if they are satisfiable.

    Earlier items are tried for removal first. With `refine`, all that a core leaves out goes at
    once. `OutOfTime` is raised only while it is unknown whether there is any such subset.
    """
    deadline = Deadline.of(time_limit)
    candidates = list(items)
    core = oracle.refute(candidates, deadline)
    if core is None:
        return None
    if refine:
        candidates = _restrict(oracle, candidates, core)
    necessary: list[int] = []
    calls = 1
    while candidates:
        item, rest = candidates[0], candidates[1:]
        try:
            deadline.check()
            core = oracle.refute(rest, deadline)
        except OutOfTime:
            break
        calls += 1
        if core is None:
            others = set(oracle.keep(item))
            necessary += [item, *others]
            candidates = [other for other in rest if other not in others] if others else rest
        else:
            candidates = _restrict(oracle, candidates, core if refine else rest)
    return Subset(sorted(necessary + candidates), not candidates, calls)


def _restrict(oracle: Oracle, candidates: list[int], core: Iterable[int]) -> list[int]:
    inside = set(core)
    oracle.drop([item for item in candidates if item not in inside])
    return [item for item in candidates if item in inside]
