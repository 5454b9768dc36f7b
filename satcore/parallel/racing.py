"""A portfolio of threads. Kernels release the interpreter's lock, so each has a core of its own."""

import threading
from collections.abc import Callable, Sequence
from contextlib import suppress
from typing import TypeVar

from satcore.clock import Deadline, OutOfTime
from satcore.options import FOCUSED, STABLE

Answer = TypeVar("Answer")

HEAD_START_SECONDS = 0.2
_VARIATIONS: tuple[dict[str, int], ...] = (
    {},
    {"mode": STABLE, "shuffle": 0},
    {"mode": FOCUSED},
    {"target": 2},
    {"mode": STABLE, "target": 0, "reluctant_interval": 100},
    {"phase": 0, "shuffle": 0},
)


def variation(index: int) -> dict[str, int]:
    """Solver options for a worker. The first has the defaults. Give each its own seed too."""
    return dict(_VARIATIONS[index % len(_VARIATIONS)])


def race(
    tasks: Sequence[Callable[[Deadline], Answer | None]],
    deadline: Deadline,
    head_start: float = HEAD_START_SECONDS,
) -> Answer | None:
    """The first answer other than None. It, or any error, ends the deadline that the tasks get.

    The first task runs on this thread. The others start only if it is still running after its head
    start, or has given up. All have ended when this returns.
    """
    shared, waiting = Deadline(parent=deadline), Deadline(head_start)
    first_ended = threading.Event()
    answers: list[Answer] = []
    errors: list[BaseException] = []

    def attempt(task: Callable[[Deadline], Answer | None]) -> None:
        try:
            with suppress(OutOfTime):
                if (answer := task(shared)) is not None:
                    answers.append(answer)
                    shared.cancel()
        except BaseException as error:
            errors.append(error)
            shared.cancel()

    def attempt_later(task: Callable[[Deadline], Answer | None]) -> None:
        # The clock stands still during compilation, so one wait may not be enough.
        while not waiting.expired and not first_ended.wait(max(waiting.remaining, 0.01)):
            pass
        if not shared.expired:
            attempt(task)

    threads = [threading.Thread(target=attempt_later, args=[task]) for task in tasks[1:]]
    try:
        for thread in threads:
            thread.start()
        attempt(tasks[0])
        first_ended.set()
        for thread in threads:
            thread.join()
    finally:
        shared.cancel()
        first_ended.set()
        for thread in filter(threading.Thread.is_alive, threads):
            thread.join()
    if errors:
        raise errors[0]
    return answers[0] if answers else None
