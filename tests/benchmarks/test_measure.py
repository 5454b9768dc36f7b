"""A time that counts is that of a warm run."""

import sys

from benchmarks.cases import Contender
from benchmarks.measure import GRACE_SECONDS, measure

# Compiles for longer than it may run, unless the cache is filled.
SLOW_TO_COMPILE = f"""
import os, sys, time
if not os.path.exists(sys.argv[1]):
    print("Compiling a kernel", file=sys.stderr, flush=True)
    time.sleep({GRACE_SECONDS} + 3)
    open(sys.argv[1], "w").close()
print("answer")
"""


def test_a_run_is_not_killed_while_it_compiles(tmp_path):
    contender = Contender([sys.executable, "-IS", "-c", SLOW_TO_COMPILE, tmp_path / "cache"])
    run = measure(contender, 2, tmp_path, repeats=1, first=True)
    assert (run.output, run.compiled) == ("answer\n", False)
