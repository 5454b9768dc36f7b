"""Lists the conflicts and the repairs of an unsatisfiable set of constraints."""

from collections import Counter
from collections.abc import Callable, Collection, Iterator, Sequence
from typing import NamedTuple

from cspmodel.explaining.hitting import HittingSets, Items
from cspmodel.explaining.shrinking import minimal_conflict
from cspmodel.explaining.subsets import Subsets
from satcore.clock import Deadline, OutOfTime

# Unless the best is asked for, a repair must not hold up the conflict that is already known.
FINDING_SECONDS = 10
IMPROVING_SECONDS = 1
_DIRECT_TRIES = 200


class Correction(NamedTuple):
    """Values, and the items that they break."""

    items: Items
    values: list[int]


class Diagnosis:
    def __init__(self, subsets: Subsets, cost: Callable[[int], int], deadline: Deadline) -> None:
        self._subsets = subsets
        self._deadline = deadline
        self._items = range(len(subsets.constraints))
        # A wrong clue is likelier than a wrong rule, so narrow constraints are dropped first.
        self._repairs = HittingSets(cost, subsets.width)
        self._cores = self._repairs.targets

    def first_conflict(self) -> Items | None:
        core = self._subsets.refute(self._items, self._deadline)
        return None if core is None else self._shrunk(self._direct_core(core))

    def _direct_core(self, core: list[int]) -> list[int]:
        """Clues that break a single rule, which propagation may pass by for a longer chain."""
        subsets = self._subsets
        suspects = {subsets.scope(item)[0] for item in core if subsets.width(item) == 1}
        if not suspects or len(core) <= 3:
            return core
        clues = [item for item in self._items if subsets.width(item) == 1]
        shared = Counter({x: len(suspects.intersection(subsets.scope(x))) for x in self._items})
        rules = [x for x, count in shared.most_common() if count and subsets.width(x) > 1]
        cores = [subsets.propagated_core([*clues, rule]) for rule in rules[:_DIRECT_TRIES]]
        return min([core, *filter(None, cores)], key=len)

    def _shrunk(self, core: Sequence[int]) -> Items:
        self._cores.append(frozenset(minimal_conflict(self._subsets, core, self._deadline)))
        return self._cores[-1]

    def conflicts(self, first: Items) -> Iterator[Items]:
        """Every minimal conflict, each found by leaving out a part of all before it (MARCO)."""
        seeds = HittingSets(lambda item: 1, self._subsets.width)
        seeds.targets.append(first)
        yield first
        while (dropped := seeds.find(self._deadline, cheapest=False)) is not None:
            core = self._subsets.refute(self._without(dropped), self._deadline)
            if core is None:
                correction = self._tightened(self._correction(dropped), self._deadline)
                seeds.excluded.append(correction.items)
            else:
                seeds.targets.append(self._shrunk(core))
                yield seeds.targets[-1]

    def smallest_conflicts(self, first: Items) -> Iterator[Items]:
        """Every minimal conflict, by rising size."""
        candidates = HittingSets(lambda item: 1, lambda item: item not in first)
        while (kept := candidates.find(self._deadline, cheapest=True)) is not None:
            if len(kept) == len(first) and first not in candidates.excluded:
                kept = first
            if self._subsets.is_refuted(sorted(kept), self._deadline):
                candidates.excluded.append(kept)
                yield kept
                continue
            # Several corrections for each exact hitting set, which is the dear part.
            while correction := self._relaxed(frozenset(), self._deadline, kept):
                candidates.targets.append(self._tightened(correction, self._deadline).items)
                kept |= correction.items

    def repairs(self, exact: bool) -> Iterator[tuple[Correction, bool]]:
        """Every repair with nothing to spare, cheapest first, and whether that order is proved."""
        while True:
            best, is_proved = self._next_repair(exact)
            if best is None:
                return
            self._repairs.excluded.append(best.items)
            yield best, is_proved

    def _next_repair(self, exact: bool) -> tuple[Correction | None, bool]:
        repairs, best = self._repairs, None
        deadline = Deadline(None if exact else FINDING_SECONDS, self._deadline)
        try:
            while (dropped := repairs.find(deadline, cheapest=True)) is not None:
                if best and repairs.cost_of(best.items) <= repairs.cost_of(dropped):
                    break
                if (found := self._relaxed(dropped, deadline)) is None:
                    break
                found = self._tightened(found, deadline)
                if any(items <= found.items for items in repairs.excluded):
                    continue
                if not best and not exact:
                    deadline = Deadline(IMPROVING_SECONDS, self._deadline)
                if not best or repairs.cost_of(found.items) < repairs.cost_of(best.items):
                    best = found
        except (OutOfTime, KeyboardInterrupt) as stop:
            if best is None or isinstance(stop, KeyboardInterrupt):
                raise
            return best, False
        return best, True

    def _without(self, dropped: Collection[int]) -> list[int]:
        return [item for item in self._items if item not in dropped]

    def _correction(self, dropped: Collection[int]) -> Correction:
        values = self._subsets.solution()
        return Correction(frozenset(self._subsets.broken(dropped, values)), values)

    def _core_without(self, dropped: Items, deadline: Deadline) -> Items | None:
        for known in self._cores:
            if known.isdisjoint(dropped):
                return known
        if (core := self._subsets.refute(self._without(dropped), deadline)) is None:
            return None
        self._cores.append(frozenset(minimal_conflict(self._subsets, core, deadline)))
        return self._cores[-1]

    def _relaxed(
        self, dropped: Items, deadline: Deadline, kept: Items = frozenset()
    ) -> Correction | None:
        """Drop one more of each core until there is a solution. None if `kept` has none."""
        while (core := self._core_without(dropped, deadline)) is not None:
            if core <= kept:
                return None
            hits = Counter([item for known in self._cores for item in known & core])
            dropped |= {self._repairs.best_of(core - kept, hits)}
        return self._correction(dropped)

    def _tightened(self, correction: Correction, deadline: Deadline) -> Correction:
        """Take back each item that can hold after all."""
        for item in sorted(correction.items):
            rest = correction.items - {item}
            if item in correction.items and self._core_without(rest, deadline) is None:
                correction = self._correction(rest)
        return correction
