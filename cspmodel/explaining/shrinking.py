"""From an unsatisfiable set of constraints to a minimal one."""

from collections.abc import Iterable, Sequence

from cspmodel.explaining.rotation import Rotation
from cspmodel.explaining.subsets import Subsets
from satcore.clock import Deadline, OutOfTime
from satcore.mus import shrink


def minimal_conflict(
    subsets: Subsets, core: Sequence[int], deadline: Deadline, given: Sequence[int] = ()
) -> list[int]:
    """Items of the core that conflict with the `given` ones. Wide constraints go first."""
    items = sorted(set(core).difference(given), key=lambda item: (-subsets.width(item), item))
    subset = shrink(_Oracle(subsets, items, given, deadline), items, deadline)
    assert subset is not None
    if not subset.minimal:
        raise OutOfTime
    return subset.items


class _Oracle:
    def __init__(
        self, subsets: Subsets, core: list[int], given: Sequence[int], deadline: Deadline
    ) -> None:
        self._subsets = subsets
        self._core = core
        self._kept = list(given)
        self._deadline = deadline
        self._rotation = Rotation(subsets, [*given, *core], given)

    def refute(self, items: Sequence[int], deadline: Deadline) -> list[int] | None:
        if items == self._core:
            return self._core
        return self._subsets.refute([*self._kept, *reversed(items)], deadline)

    def keep(self, item: int) -> Iterable[int]:
        others = self._rotation.needed_with(item, self._subsets.solution(), self._deadline)
        self._kept += [item, *others]
        return others

    def drop(self, items: Sequence[int]) -> None:
        self._rotation.drop(items)
