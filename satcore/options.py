"""Every option of the solver, with its default, range and meaning."""

from typing import Self

from satcore.errors import InputError, did_you_mean
from satcore.jit import Struct

ALTERNATING, FOCUSED, STABLE = range(3)
_MANY = 10**9


class Option(int):
    """A default value that knows its range and meaning."""

    low: int
    high: int
    help: str

    def __new__(cls, default: int, low: int, high: int, help: str) -> Self:
        option = super().__new__(cls, default)
        option.low, option.high, option.help = low, high, help
        return option


def _switch(help: str) -> Option:
    return Option(1, 0, 1, help)


class Options(Struct):
    """Intervals count conflicts. An effort is a share of the search's work, in thousandths."""

    mode: int = Option(ALTERNATING, 0, 2, "0 alternates, 1 stays focused, 2 stays stable")
    mode_interval: int = Option(1000, 1, _MANY, "length of the first focused phase")
    phase: int = _switch("first value of a variable: 1 true, 0 false")
    shuffle: int = _switch("let a seed other than 0 choose the first order and phases")
    target: int = Option(1, 0, 2, "follow target phases: 0 never, 1 when stable, 2 always")
    decay: int = Option(50, 1, 500, "decay of the scores per conflict, in thousandths")
    bump_reasons: int = _switch("also bump the reasons of a learnt clause's literals")
    restart_interval: int = Option(1, 1, _MANY, "least distance between focused restarts")
    restart_margin: int = Option(10, 0, 1000, "percent by which recent glue must pass the usual")
    reluctant_interval: int = Option(1024, 1, _MANY, "unit of the stable restart sequence")
    rephase_interval: int = Option(1000, 1, _MANY, "base distance between resets of the phases")
    reduce_interval: int = Option(1000, 1, _MANY, "base distance between clause reductions")
    reduce_percent: int = Option(75, 10, 100, "share of the idle learnt clauses to drop")
    minimize_depth: int = Option(1000, 0, _MANY, "how deep minimisation follows reasons")
    explain_depth: int = Option(2, 0, _MANY, "how deep minimisation asks a theory for reasons")
    shrink: int = _switch("replace the literals of a level by their implication point")
    longest_jump: int = Option(100, 0, _MANY, "go back one level in place of more than these")
    simplify_interval: int = Option(2000, 1, _MANY, "base distance between simplifications")
    patience: int = Option(4, 0, _MANY, "ticks of search for each word that a pass reads")
    substitute: int = _switch("replace equivalent literals")
    subsume: int = _switch("subsume and strengthen clauses before elimination")
    probe_effort: int = Option(20, 0, _MANY, "effort for failed literals")
    vivify_effort: int = Option(200, 0, _MANY, "effort for vivification")
    eliminate_effort: int = Option(100, 0, _MANY, "effort for variable elimination")
    eliminate_bound: int = Option(16, 0, 1000, "most clauses that an elimination may add")
    resolvent_size: int = Option(100, 1, _MANY, "longest clause that an elimination may add")
    walk_effort: int = Option(50, 0, _MANY, "effort for local search")


def make_options(settings: dict[str, int]) -> Options:
    for name, value in settings.items():
        option = Options.defaults.get(name)
        if option is None:
            raise InputError(f"unknown option {name!r}{did_you_mean(name, Options.defaults)}")
        if not isinstance(value, int) or not option.low <= value <= option.high:
            raise InputError(f"option {name} must be an integer from {option.low} to {option.high}")
    return Options(**settings)
