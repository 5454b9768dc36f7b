"""`satcore mus`."""

import json
import re
import signal
import sys
from collections.abc import Iterator
from contextlib import contextmanager

import click
import numpy as np

from satcore.cli.formulas import max_variables_option, read_formula
from satcore.cli.proving import write_lines
from satcore.cli.running import INTERRUPTED, UNDECIDED, Seconds, warn
from satcore.clock import Deadline, OutOfTime, now
from satcore.dimacs import Formula, write_dimacs
from satcore.files import atomic_output, require_distinct
from satcore.mus import Subset
from satcore.mus.clauses import ALGORITHMS, minimal_subset
from satcore.proof import refute
from satcore.proof.graph import DERIVED
from satcore.rows import Rows, Words

_LIFTING = "lemma-lifting"
_SMT_NAME = re.compile(r"\.smt2?(\.(gz|bz2|xz))?$", re.IGNORECASE)


@click.command()
@click.argument("file")
@click.option(
    "--algorithm",
    type=click.Choice([*ALGORITHMS, _LIFTING]),
    default=ALGORITHMS[0],
    show_default=True,
)
@click.option("--clauses", is_flag=True, help="Take SMT-LIB assertions apart into clauses first.")
@click.option("--no-pruning", is_flag=True, help="cari ignores paths; deletion ignores cores.")
@click.option("--no-rotation", is_flag=True, help="Find each necessary clause by a search.")
@click.option("--time-limit", type=Seconds(), help="Then give the smallest subset so far.")
@click.option("-o", "--output", metavar="FILE", help="Write the subset, in the input's format.")
@click.option("--graph", metavar="FILE", help="Write the subset's refutation graph as DOT.")
@click.option("--json", "as_json", is_flag=True, help="Print one JSON object.")
@max_variables_option
def command(
    file: str,
    algorithm: str,
    clauses: bool,
    no_pruning: bool,
    no_rotation: bool,
    time_limit: float | None,
    output: str | None,
    graph: str | None,
    as_json: bool,
    max_variables: int,
) -> int:
    """Find a minimal unsatisfiable subset of a DIMACS formula, or of a FILE.smt2.

    Clauses, or assertions, are numbered from 1. The exit status is 0 for a subset or a satisfiable
    formula, and 4 if time ran out before either was found.
    """
    require_distinct([file], output, graph)
    is_smt = bool(_SMT_NAME.search(file))
    if is_smt and graph is not None:
        raise click.UsageError("--graph is for DIMACS files only")
    if not is_smt and algorithm == _LIFTING:
        raise click.UsageError(f"{_LIFTING} is for SMT-LIB files, whose names end with .smt2")
    deadline = Deadline(time_limit)
    try:
        if is_smt:
            return _shrink_script(
                file, algorithm, clauses, not no_pruning, deadline, output, as_json
            )
        formula = read_formula(file, deadline, max_variables)
        with _stopping_on_interrupt(deadline) as interrupts:
            subset = minimal_subset(
                formula.clauses, algorithm, deadline, rotate=not no_rotation, prune=not no_pruning
            )
    except OutOfTime:
        _print_answer("unknown", None, as_json)
        return UNDECIDED
    _print_answer("unsat" if subset else "sat", subset, as_json)
    if subset and output is not None:
        with atomic_output(output) as stream:
            write_dimacs(stream, formula.variable_count, [_clauses_of(subset, formula)])
    if subset and graph is not None:
        _draw(subset, formula, graph, deadline)
    return INTERRUPTED if interrupts else 0


def _shrink_script(
    file: str,
    algorithm: str,
    by_clauses: bool,
    prune: bool,
    deadline: Deadline,
    output: str | None,
    as_json: bool,
) -> int:
    from satcore.smt.cores import find_core, read_formulas, script_lines
    from satcore.smt.encoding.clausal_form import clausal_form

    sys.set_int_max_str_digits(0)  # numerals of any length are exact
    formulas = read_formulas(file, deadline)
    formulas = clausal_form(formulas) if by_clauses else formulas
    began = now()
    with _stopping_on_interrupt(deadline) as interrupts:
        subset = find_core(formulas, algorithm, deadline, prune=prune)
    stats = {"total": len(formulas), "solve_seconds": round(now() - began, 4)}
    _print_answer("unsat" if subset else "sat", subset, as_json, **stats)
    if subset and output is not None:
        write_lines(output, script_lines(formulas, subset.items))
    return INTERRUPTED if interrupts else 0


@contextmanager
def _stopping_on_interrupt(deadline: Deadline) -> Iterator[list[int]]:
    """Ctrl-C ends the time, so that the best subset so far is not lost."""
    interrupts: list[int] = []

    def stop(number: int, _: object) -> None:
        interrupts.append(number)
        deadline.cancel()

    previous = signal.signal(signal.SIGINT, stop)
    try:
        yield interrupts
    except OutOfTime:
        if interrupts:
            raise KeyboardInterrupt from None
        raise
    finally:
        signal.signal(signal.SIGINT, previous)


def _print_answer(status: str, subset: Subset | None, as_json: bool, **stats: float) -> None:
    numbers = [item + 1 for item in subset.items] if subset else []
    minimal, calls = (subset.minimal, subset.calls) if subset else (False, 1)
    if as_json:
        answer = {"status": status, "clauses": numbers, "minimal": minimal}
        print(json.dumps(answer | {"stats": {"calls": calls, **stats}}))
    elif subset:
        quality = "minimal" if minimal else "not known to be minimal"
        print(f"c a subset of {len(numbers):,}, {quality}\ns UNSATISFIABLE\nv", *numbers, 0)
    else:
        print("s SATISFIABLE" if status == "sat" else "s UNKNOWN")


def _clauses_of(subset: Subset, formula: Formula) -> Words:
    rows = Rows(formula.clauses)
    return rows.where(np.isin(np.arange(len(rows)), subset.items))


def _draw(subset: Subset, formula: Formula, path: str, deadline: Deadline) -> None:
    try:
        graph = refute(_clauses_of(subset, formula), deadline)
    except OutOfTime:
        warn("time ran out, so no graph is written")
        return
    assert graph is not None
    graph.sources = np.array([*subset.items, DERIVED])[graph.sources]
    write_lines(path, graph.dot_lines())
