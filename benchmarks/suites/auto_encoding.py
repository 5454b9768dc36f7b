"""`auto` against the best of the three fixed encodings, by default on one instance a family."""

from collections.abc import Sequence
from functools import partial
from pathlib import Path

from benchmarks.families import EVERY_FAMILY
from benchmarks.families.family import ENCODINGS, family_cases
from benchmarks.report import mean_ratio, paired, ratio_text, table
from benchmarks.rows import Row

CONTENDERS = ("cspmodel", *ENCODINGS)
LIMIT = 4

cases = partial(family_cases, EVERY_FAMILY, chosen=slice(1))


def report(rows: Sequence[Row], folder: Path) -> str:
    lines = []
    for family in dict.fromkeys(row.family for row in rows):
        own = [row for row in rows if row.family == family]
        pairs = {name: paired(own, "cspmodel", name) for name in ENCODINGS}
        if ratios := {name: mean_ratio(found) for name, found in pairs.items() if found}:
            best = max(ratios, key=ratios.__getitem__)
            finished = any(fixed.solved for _, fixed in pairs[best])
            lines.append([family, best if finished else "none finishes", ratio_text(ratios[best])])
    return table(["Family", "Best fixed encoding", "Time ratio of auto"], lines)
