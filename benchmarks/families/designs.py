"""Block designs and social golfers."""

from collections import Counter
from itertools import combinations

from benchmarks.cases import require
from benchmarks.families.family import Data, Family, Instance, require_different


def design(points: int, size: int, shared: int) -> Instance:
    return Instance(f"{points}-{size}-{shared}", {"points": points, "size": size, "shared": shared})


def check_block_design(data: Data, solution: Data) -> None:
    blocks = [[p for p, held in enumerate(block) if held] for block in zip(*solution["member"])]
    require({len(block) for block in blocks} == {data["size"]}, "a block has the wrong size")
    meetings = Counter(pair for block in blocks for pair in combinations(block, 2))
    wanted = dict.fromkeys(combinations(range(data["points"]), 2), data["shared"])
    require(meetings == wanted, "two points share the wrong number of blocks")


def tournament(groups: int, size: int, weeks: int) -> Instance:
    return Instance(f"{groups}-{size}-{weeks}", {"groups": groups, "size": size, "weeks": weeks})


def check_social_golfers(data: Data, solution: Data) -> None:
    weeks = solution["group"]
    sizes = dict.fromkeys(range(1, data["groups"] + 1), data["size"])
    require(
        [Counter(week) for week in weeks] == [sizes] * data["weeks"], "a group has the wrong size"
    )
    pairs = (pair for week in weeks for pair in combinations(enumerate(week), 2))
    require_different(((a, b) for (a, g), (b, h) in pairs if g == h), "meetings")


DESIGNS = [design(13, 3, 2), design(15, 3, 1)]
TOURNAMENTS = [tournament(7, 4, 4), tournament(5, 3, 6), tournament(8, 4, 5)]

BLOCK_DESIGN = Family("block_design", lambda _: DESIGNS, check_block_design)
SOCIAL_GOLFERS = Family(
    "social_golfers", lambda _: TOURNAMENTS, check_social_golfers, usual=("7-4-4", "5-3-6")
)
