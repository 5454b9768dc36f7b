"""The `satcore` command. Each subcommand is the `command` of the module with its name."""

from satcore.cli.running import LazyGroup, run

__all__ = ["main"]

COMMANDS = [
    "solve",
    "check",
    "mus",
    "smt",
]

group = LazyGroup(
    "satcore",
    __name__,
    COMMANDS,
    default="solve",
    help="A SAT solver. `satcore FILE.cnf` is short for `satcore solve FILE.cnf`.",
)


def main() -> None:
    run(group)
