"""`cspmodel compare`."""

from typing import Any

from cspmodel import AllDifferent, Model
from cspmodel.cli.job import Job
from cspmodel.cli.options import model_command, search_options
from cspmodel.cli.output import NO_STATS, figure, note, print_json
from cspmodel.language.declarations import ENCODINGS
from satcore.cli.running import BAD_INPUT, INTERRUPTED, UNDECIDED
from satcore.clock import Deadline
from satcore.errors import LimitError

_REFUSED = "too large"


@model_command(encodings=[])
@search_options
def command(job: Job) -> int:
    """Put the encodings side by side: sizes and times.

    The encodings share --time-limit, and one that is too large is skipped with the reason. With
    --encoding, only that one is tried. Each runs on one worker unless --workers says otherwise.

    \b
        cspmodel compare queens.yaml -p n=20 --time-limit 60
    """
    waiting = [job.settings["encoding"]] if "encoding" in job.settings else [*ENCODINGS, "auto"]
    _warm_up()
    rows: list[dict[str, Any]] = []
    interrupted = False
    while waiting and not interrupted:
        share = Deadline(job.deadline.remaining / len(waiting))
        try:
            row, interrupted = _attempt(job, waiting.pop(0), share)
            rows.append(row)
        except KeyboardInterrupt:
            interrupted = True
    job.progress.close()
    statuses = [row["status"] for row in rows]
    status = next((s for s in ("optimal", "sat", "unsat") if s in statuses), "unknown")
    if job.as_json:
        print_json({"status": status, "encodings": rows})
    else:
        _print_table(rows)
    if interrupted:
        return INTERRUPTED
    return 0 if status != "unknown" else UNDECIDED if "unknown" in statuses else BAD_INPUT


def _warm_up() -> None:
    """Load the solver now, or the first encoding's time would include that."""
    model = Model()
    model.add(AllDifferent(model.int_var("x", 0, 2, shape=2)))
    model.solve()


def _attempt(job: Job, encoding: str, deadline: Deadline) -> tuple[dict[str, Any], bool]:
    job.progress.begin(f"Solving under {encoding}")
    workers = job.settings.get("workers", 1)
    try:
        result = job.solve(
            encoding=encoding, time_limit=deadline, workers=workers, on_solution=None
        )
    except LimitError as error:
        note(f"{encoding}: {error.cause}")
        return {"encoding": encoding, "status": _REFUSED, "reason": error.cause}, False
    row = {"encoding": encoding, "status": job.claim(result.status), "objective": result.objective}
    return row | {name: result.stats[name] for name in NO_STATS}, result.interrupted


def _print_table(rows: list[dict[str, Any]]) -> None:
    for name in ("encoding", "status", "objective", *NO_STATS):
        cells = [row.get(name) for row in rows]
        if any(cell is not None for cell in cells):
            texts = [f"{'-' if cell is None else figure(cell):>13}" for cell in cells]
            print(f"{name.replace('_', ' '):<14}{' '.join(texts)}")
