"""How encoding time and peak memory grow with the number of clauses."""

from collections.abc import Iterator, Sequence
from pathlib import Path

from benchmarks.cases import Case, Settings, require
from benchmarks.families.family import Data, Family, Instance, instance_case
from benchmarks.report import table
from benchmarks.rows import Row

CONTENDERS = ("direct",)
SIZES = (14, 100, 1000, 10_000)


def check_ring(data: Data, solution: Data) -> None:
    x = solution["x"]
    require(len(x) == data["n"], "a variable has no value")
    for step in range(1, 14, 2):
        require(all(a != b for a, b in zip(x, x[step:] + x[:step])), "two neighbours are equal")


RING = Family("ring", lambda _: [Instance(str(n), {"n": n}, "sat") for n in SIZES], check_ring)


def cases(settings: Settings) -> Iterator[Case]:
    return (instance_case(RING, instance, settings) for instance in RING.instances(None))


def report(rows: Sequence[Row], folder: Path) -> str:
    """Bytes a clause are counted beyond the smallest model, which stands for the interpreter."""
    solved = [row for row in rows if row.solved and row.contender == "direct"]
    solved.sort(key=lambda row: row.figures["clauses"])
    lines = []
    for row in solved[1:]:
        clauses, seconds = row.figures["clauses"], row.figures["encode_seconds"]
        more_bytes = row.peak_bytes - solved[0].peak_bytes
        each = more_bytes / (clauses - solved[0].figures["clauses"])
        lines.append(
            [f"{clauses:,}", f"{seconds:.2f}", f"{1e9 * seconds / clauses:.0f}", f"{each:.0f}"]
        )
    return table(["Clauses", "Encoding, s", "Nanoseconds a clause", "Peak bytes a clause"], lines)
