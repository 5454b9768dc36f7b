import pytest
from hypothesis import given
from hypothesis import strategies as st

from satcore.clock import Deadline, OutOfTime
from satcore.mus import shrink


class SetOracle:
    """A subset is unsatisfiable when it holds one of the given conflicts."""

    def __init__(self, conflicts, patience=10**6):
        self.conflicts, self.patience = conflicts, patience
        self.kept, self.dropped = set(), set()

    def refute(self, items, deadline):
        assert not self.dropped & set(items)
        self.patience -= 1
        if self.patience < 0:
            raise OutOfTime
        return next((c for c in self.conflicts if c <= self.kept | set(items)), None)

    def keep(self, item):
        self.kept.add(item)
        return ()

    def drop(self, items):
        self.dropped.update(items)


@given(st.lists(st.frozensets(st.integers(0, 7)), min_size=1, max_size=5), st.booleans())
def test_the_result_is_a_conflict_with_no_smaller_one_inside(conflicts, refine):
    subset = shrink(SetOracle(conflicts), range(8), refine=refine)
    assert subset.minimal
    assert frozenset(subset.items) in conflicts
    assert not any(conflict < set(subset.items) for conflict in conflicts)


def test_satisfiable_items_have_no_subset():
    assert shrink(SetOracle([{9}]), range(8)) is None


def test_refinement_skips_what_a_core_leaves_out():
    calls = [shrink(SetOracle([{3, 5}]), range(50), refine=on).calls for on in (False, True)]
    assert calls == [51, 3]


def test_running_out_of_time_gives_the_best_so_far():
    subset = shrink(SetOracle([{1, 2, 3, 4}, {2, 3, 4}, {2, 3}], patience=2), range(8))
    assert (subset.items, subset.minimal) == ([2, 3, 4], False)


def test_running_out_of_time_before_any_core_is_no_answer():
    with pytest.raises(OutOfTime):
        shrink(SetOracle([{1}], patience=0), range(3), Deadline())
