"""Output in the form of the SAT competition."""

import sys

import numpy as np

from satcore.boundary import Values
from satcore.dimacs import Formula
from satcore.errors import printable

_VERDICTS = {True: ("SATISFIABLE", 10), False: ("UNSATISFIABLE", 20), None: ("UNKNOWN", 0)}
_LITERALS_PER_LINE = 10


class Report:
    def __init__(self, quiet: bool, shows_model: bool) -> None:
        self.quiet = quiet
        self.shows_model = shows_model

    def comment(self, text: str) -> None:
        if not self.quiet:
            print(f"c {printable(text)}", flush=True)

    def statistics(self, counts: dict[str, int]) -> None:
        for name, count in counts.items():
            if count:
                self.comment(f"{name.replace('_', ' '):<16}{count:>16,}")

    def verdict(self, answer: bool | None) -> int:
        """Print the `s` line, and give the exit status that goes with it."""
        word, status = _VERDICTS[answer]
        print(f"s {word}")
        return status

    def model(self, formula: Formula, values: Values) -> int:
        """Check the model, then print it. Variables beyond `values` are in no clause."""
        if not formula.is_satisfied_by(values):
            raise AssertionError("the model that was found leaves a clause false")
        status = self.verdict(True)
        if self.shows_model:
            literals = -np.arange(1, formula.variable_count + 2)
            literals[np.flatnonzero(values[1:] > 0)] *= -1
            literals[-1] = 0
            sys.stdout.writelines(
                f"v {' '.join(map(str, literals[start : start + _LITERALS_PER_LINE].tolist()))}\n"
                for start in range(0, len(literals), _LITERALS_PER_LINE)
            )
        return status
