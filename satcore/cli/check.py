"""`satcore check`."""

import click

from satcore.cli.formulas import max_variables_option, read_formula
from satcore.cli.running import UNDECIDED, Seconds
from satcore.clock import Deadline, OutOfTime
from satcore.errors import InputError
from satcore.proof import InvalidProof, check_file

VERIFIED, REJECTED = 0, 3


@click.command()
@click.argument("file")
@click.argument("proof")
@click.option("--time-limit", type=Seconds(), help="Give up after this long.")
@max_variables_option
def command(file: str, proof: str, time_limit: float | None, max_variables: int) -> int:
    """Check that a proof refutes a DIMACS formula.

    PROOF is DRAT, as text or binary, or LRAT, and may be packed. The exit status is 0 for a valid
    refutation, 3 for any other proof, and 4 if time ran out.
    """
    if file == proof == "-":
        raise InputError("only one of the formula and the proof can come from standard input")
    deadline = Deadline(time_limit)
    try:
        kind = check_file(read_formula(file, deadline, max_variables).clauses, proof, deadline)
    except OutOfTime:
        print("s UNKNOWN")
        return UNDECIDED
    except InvalidProof as failure:
        for line in str(InputError(str(failure), failure.location)).splitlines():
            print(f"c {line}")
        print("s NOT VERIFIED")
        return REJECTED
    print(f"c the proof is {kind}\ns VERIFIED")
    return VERIFIED
