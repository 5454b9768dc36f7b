"""Graph colouring, nurse rosters and random tables."""

import random
from collections import Counter
from collections.abc import Iterator
from itertools import combinations, count, groupby, pairwise, product
from pathlib import Path

from benchmarks.cases import published, require
from benchmarks.families.family import Data, Family, Instance

TOO_SOON = {("night", "early"), ("night", "late"), ("late", "early")}


def colouring_data(nodes: int, edges: list[tuple[int, int]]) -> Data:
    """The parameters, with as many colours on offer as a greedy colouring takes."""
    neighbours: dict[int, set[int]] = {node: set() for node in range(1, nodes + 1)}
    for a, b in edges:
        neighbours[a].add(b)
        neighbours[b].add(a)
    colour: dict[int, int] = {}
    for node in sorted(neighbours, key=lambda node: -len(neighbours[node])):
        taken = {colour.get(other) for other in neighbours[node]}
        colour[node] = next(k for k in count(1) if k not in taken)
    return {"nodes": nodes, "edges": edges, "colours": max(colour.values())}


def random_graph(nodes: int, percent: int, seed: int) -> Instance:
    chance = random.Random(seed)
    edges = [e for e in combinations(range(1, nodes + 1), 2) if chance.randrange(100) < percent]
    return Instance(f"random-{nodes}-{percent}-{seed}", colouring_data(nodes, edges))


def graphs(data: Path | None) -> Iterator[Instance]:
    if not data:
        yield from (random_graph(60, 15, 1), random_graph(70, 20, 1))
        return
    for path, answer in published(data / "coloring"):
        lines = [line.split() for line in path.read_text().splitlines() if line.strip()]
        nodes = next(int(words[2]) for words in lines if words[0] == "p")
        ends = (sorted(map(int, words[1:])) for words in lines if words[0] == "e")
        # Published chromatic numbers ignore loops, and some files list each edge twice.
        edges = sorted({(a, b) for a, b in ends if a != b})
        yield Instance(path.stem, colouring_data(nodes, edges), answer)


def check_colouring(data: Data, solution: Data) -> int:
    colour = solution["colour"]
    require(len(colour) == data["nodes"] and min(colour) >= 1, "a node has no colour")
    require(all(colour[a - 1] != colour[b - 1] for a, b in data["edges"]), "neighbours match")
    return max(colour)


def random_roster(nurses: int, weeks: int, seed: int) -> Instance:
    chance = random.Random(seed)
    names, days = [f"nurse{k}" for k in range(nurses)], [f"day{k}" for k in range(7 * weeks)]
    data = {
        "nurses": names,
        "days": days,
        "cover": {"early": nurses // 4, "late": nurses // 4, "night": nurses // 5},
        "most_shifts": 5 * weeks,
        "most_nights": 3 * weeks // 2,
        "most_in_a_row": 4,
        "wishes": [(name, day) for name in names for day in chance.sample(days, weeks)],
    }
    return Instance(f"{nurses}-{weeks}-{seed}", data)


def check_roster(data: Data, solution: Data) -> int:
    shift = solution["shift"]
    rows = [[shift[nurse][day] for day in data["days"]] for nurse in data["nurses"]]
    for day in zip(*rows):
        require(
            Counter(s for s in day if s != "off") == data["cover"], "a shift has the wrong staff"
        )
    for row in rows:
        spells = [len(list(run)) for free, run in groupby(row, "off".__eq__) if not free]
        require(sum(spells) <= data["most_shifts"], "too many shifts")
        require(max(spells, default=0) <= data["most_in_a_row"], "too many shifts in a row")
        require(row.count("night") <= data["most_nights"], "too many nights")
        require(TOO_SOON.isdisjoint(pairwise(row)), "too little rest")
    return sum(shift[nurse][day] != "off" for nurse, day in data["wishes"])


def random_tables(n: int, values: int, tables: int, percent_allowed: int, seed: int) -> Instance:
    chance = random.Random(seed)
    pairs = list(product(range(values), repeat=2))
    chosen = [
        (a, b, sorted(chance.sample(pairs, len(pairs) * percent_allowed // 100)))
        for a, b in chance.sample(list(combinations(range(n), 2)), tables)
    ]
    return Instance(f"{n}-{values}-{tables}-{seed}", {"n": n, "values": values, "tables": chosen})


def check_tables(data: Data, solution: Data) -> None:
    x = solution["x"]
    require(
        all((x[a], x[b]) in rows for a, b, rows in data["tables"]), "a pair is not in its table"
    )


def rosters(_: Path | None) -> list[Instance]:
    return [random_roster(nurses, weeks, 1) for nurses, weeks in ((16, 2), (20, 2), (20, 4))]


def tables(_: Path | None) -> list[Instance]:
    return [
        random_tables(25, 12, 200, 73, 1),
        random_tables(26, 13, 220, 74, 2),
        random_tables(30, 15, 280, 75, 1),
    ]


GRAPH_COLOURING = Family(
    "graph_colouring",
    graphs,
    check_colouring,
    "minimize",
    ("DSJC125.1", "myciel4", "queen7_7", "homer", "le450_25a"),
)
NURSE_ROSTER = Family("nurse_roster", rosters, check_roster, "minimize", ("16-2-1", "20-2-1"))
RANDOM_TABLES = Family("random_tables", tables, check_tables, usual=("25-12-200-1", "26-13-220-2"))
