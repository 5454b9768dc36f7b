import time
from functools import partial

import pytest

from satcore import Solver
from satcore.clock import Deadline
from satcore.parallel import (
    ClausePool,
    SharedProof,
    race,
    split_variable,
    usable_cores,
    variation,
    worker_count,
)
from satcore.proof import MemoryProof, check_drat
from tests.support.formulas import HURRIED, all_models, flat, pigeonhole, random_clauses


def wait_for_the_end(deadline):
    while True:
        deadline.check()
        time.sleep(0.001)


def test_the_first_answer_stops_the_rest():
    assert race([wait_for_the_end, lambda _: False, wait_for_the_end], Deadline(), 0) is False


def test_an_instant_answer_starts_no_other_task():
    started = []
    assert race([lambda _: 7, started.append], Deadline(), head_start=1000) == 7
    assert not started


def test_the_others_go_on_when_the_first_gives_up():
    assert race([lambda _: None, lambda _: 7], Deadline(), head_start=1000) == 7


def test_an_error_in_any_task_ends_the_race():
    with pytest.raises(ZeroDivisionError):
        race([wait_for_the_end, lambda _: 1 / 0], Deadline(), 0)


def test_a_race_ends_at_its_deadline():
    assert race([wait_for_the_end] * 2, Deadline(0.01), 0) is None


def test_solvers_that_share_clauses_write_one_valid_proof():
    clauses, proof = flat(pigeonhole(9, 8)), MemoryProof()
    pool, shared = ClausePool(72), SharedProof(proof)

    def work(index, deadline):
        solver = Solver(index, proof=shared, **variation(index) | {"simplify_interval": 100})
        solver.add_clauses(clauses)
        pool.join(solver)
        return solver.solve(time_limit=deadline)

    assert race([partial(work, index) for index in range(3)], Deadline(), 0) is False
    check_drat(clauses, proof.steps)


def test_a_pool_passes_on_only_what_lies_within_its_bound():
    pool, giver, taker = ClausePool(2), Solver(), Solver()
    giver.add_clauses(flat([[-2], [3]]))
    taker.reserve(3)
    for solver in (giver, taker):
        pool.join(solver)
    for solver in (giver, taker, giver, taker):
        solver.solve()
        solver.on_progress()
    assert taker.fixed().tolist() == [0, 0, -1, 0]


@pytest.mark.parametrize("seed", range(5))
def test_splitting_to_the_end_leaves_one_cube_for_each_model(seed):
    clauses = random_clauses(seed, 12, 36)
    solver = Solver(**HURRIED)
    solver.add_clauses(flat(clauses))
    cubes, models = [[]], 0
    while cubes:
        cube = cubes.pop()
        variable = split_variable(solver, cube, range(1, 13))
        models += variable == 0
        cubes += [[*cube, variable], [*cube, -variable]] if variable else []
    assert models == len(all_models(clauses, 12))


def test_the_split_settles_much_on_both_sides():
    solver = Solver()
    solver.add_clauses(flat([[3, 1], [3, 2], [-3, 4], [-3, 5], [6, 7]]))
    assert split_variable(solver, [], range(1, 8)) == 3


@pytest.mark.parametrize(
    "files",
    [
        {"cpu.max": "50000 100000"},
        {"a/cpu.max": "100000 100000", "a/b/cpu.max": "max 100000"},
        {"cpu/cpu.cfs_quota_us": "100000\n", "cpu/cpu.cfs_period_us": "100000\n"},
    ],
)
def test_a_container_quota_limits_the_cores(files, tmp_path, monkeypatch):
    monkeypatch.setattr("os.sched_getaffinity", lambda _: range(64), raising=False)
    (tmp_path / "own").write_text("0::/a/b\n")
    assert usable_cores(str(tmp_path), str(tmp_path / "own")) == 64
    for name, text in files.items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(text)
    assert usable_cores(str(tmp_path), str(tmp_path / "own")) == 1


def test_a_seed_alone_means_one_worker():
    assert (worker_count(None, 0), worker_count(3, 0)) == (1, 3)
