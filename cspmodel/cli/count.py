"""`cspmodel count`."""

from cspmodel.cli.job import Job
from cspmodel.cli.options import model_command, over_option, search_options, stats_option
from cspmodel.cli.output import NO_STATS, counted, print_json, print_stats
from cspmodel.solving.result import Count
from satcore.cli.running import INTERRUPTED, UNDECIDED


@model_command(count=0, complete=False, stats=NO_STATS)
@over_option
@stats_option
@search_options
def command(job: Job, over: tuple[str, ...], stats: bool) -> int:
    """Count the solutions.

    The exit status is 0 for a complete count, even of none, and 4 if time ran out first.

    \b
        cspmodel count queens.yaml -p n=10
    """
    job.warn_of_objective()
    interrupted = False
    try:
        count = job.model.count(
            job.projection(over), on_progress=job.progress.update, **job.settings
        )
    except KeyboardInterrupt:
        latest = NO_STATS | job.progress.figures
        count, interrupted = Count.of(int(latest.pop("solutions", 0)), False, latest), True
    job.progress.close()
    status = job.claim("sat" if count else "unsat" if count.complete else "unknown")
    complete = count.complete and job.is_exhaustive
    if job.as_json:
        print_json({"status": status, "count": count, "complete": complete, "stats": count.stats})
    else:
        print(("" if complete else "At least ") + counted(int(count), "solution"))
        if stats:
            print_stats(count.stats)
    return INTERRUPTED if interrupted else 0 if complete else UNDECIDED
