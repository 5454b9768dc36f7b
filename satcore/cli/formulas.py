"""What the commands that read a DIMACS file share."""

import click

from satcore.cli.running import warn
from satcore.clock import Deadline
from satcore.dimacs import MAX_VARIABLES, Formula, read_dimacs

max_variables_option = click.option(
    "--max-variables",
    type=click.IntRange(0, 2**31 - 1),
    default=MAX_VARIABLES,
    metavar="N",
    help=f"Refuse larger formulas.  [default: {MAX_VARIABLES}]",
)


def read_formula(file: str, deadline: Deadline, max_variables: int) -> Formula:
    formula = read_dimacs(file, deadline, max_variables)
    for warning in formula.warnings:
        warn(warning)
    return formula
