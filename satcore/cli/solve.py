"""`satcore solve`, which is also what `satcore FILE.cnf` runs."""

import click

from satcore.cli.competition import Report
from satcore.cli.running import Seconds, warn
from satcore.cli.searching import Search, option_table, parse_settings
from satcore.clock import Deadline, OutOfTime
from satcore.dimacs import MAX_VARIABLES, read_dimacs


@click.command(epilog=option_table())
@click.argument("file", default="-")
@click.option("--time-limit", type=Seconds(), help="Give up after this long.")
@click.option("--seed", type=int, help="Shuffle the search. Alone, it implies --workers 1.")
@click.option("--workers", type=click.IntRange(1, 1024), help="Threads.  [default: one a core]")
@click.option("--set", "settings", multiple=True, metavar="NAME=N", help="Set a solver option.")
@click.option(
    "--max-variables",
    type=click.IntRange(0, 2**31 - 1),
    default=MAX_VARIABLES,
    metavar="N",
    help=f"Refuse larger formulas.  [default: {MAX_VARIABLES}]",
)
@click.option("-q", "--quiet", is_flag=True, help="Print no 'c' lines.")
@click.option("-n", "--no-model", is_flag=True, help="Print no 'v' lines.")
def command(
    file: str,
    time_limit: float | None,
    seed: int | None,
    workers: int | None,
    settings: tuple[str, ...],
    max_variables: int,
    quiet: bool,
    no_model: bool,
) -> int:
    """Solve a DIMACS formula.

    FILE may be packed with gzip, bzip2 or xz; without it, standard input is read. The exit status
    is 10 if the formula is satisfiable, 20 if it is not, and 0 if time ran out.
    """
    deadline, report = Deadline(time_limit), Report(quiet, not no_model)
    search = Search(report, seed, workers, parse_settings(settings))
    try:
        formula = read_dimacs(file, deadline, max_variables)
        for warning in formula.warnings:
            warn(warning)
        report.comment(f"{formula.variable_count:,} variables, {formula.clause_count:,} clauses")
        answer, values = search.run(formula, deadline)
    except OutOfTime:
        return report.verdict(None)
    except KeyboardInterrupt:
        report.verdict(None)
        raise
    return report.verdict(answer) if values is None else report.model(formula, values)
