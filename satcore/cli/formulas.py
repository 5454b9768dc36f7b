"""What the commands that read a DIMACS file share."""

import os

import click

from satcore.cli.running import warn
from satcore.clock import Deadline
from satcore.dimacs import MAX_VARIABLES, Formula, read_dimacs
from satcore.errors import InputError, Location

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


def require_distinct(file: str, *outputs: str | None) -> None:
    """Refuse to write over the input, or to write two things to one file."""
    taken = {os.path.realpath(file)}
    for output in outputs:
        if output is not None and output != "-":
            if os.path.realpath(output) in taken:
                raise InputError("this file is named twice; choose another", Location(output))
            taken.add(os.path.realpath(output))
