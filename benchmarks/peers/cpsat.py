"""Solve one instance with CP-SAT: python -m benchmarks.peers.cpsat MODEL DATA WORKERS SECONDS [all]

The answer is printed in the form of `cspmodel solve --json`.
"""

import json
import sys
from collections.abc import Callable
from typing import Any

from ortools.sat.python import cp_model

from benchmarks.peers import cpsat_models


def values_of(item: Any, value: Callable[[Any], int]) -> Any:
    if isinstance(item, dict):
        return {key: values_of(entry, value) for key, entry in item.items()}
    if isinstance(item, list):
        return [values_of(entry, value) for entry in item]
    if isinstance(item, cpsat_models.Choice):
        return next(option for option, chosen in item.literals.items() if value(chosen))
    return value(item)


class Collector(cp_model.CpSolverSolutionCallback):
    def __init__(self, variables: dict[str, Any]) -> None:
        super().__init__()
        self.variables = variables
        self.solutions: list[Any] = []

    def on_solution_callback(self) -> None:
        self.solutions.append(values_of(self.variables, self.value))


def solve(name: str, data: dict[str, Any], workers: int, limit: float, every: bool = False) -> Any:
    model = cp_model.CpModel()
    variables = getattr(cpsat_models, name)(model, **data)
    solver = cp_model.CpSolver()
    solver.parameters.num_workers = workers
    solver.parameters.max_time_in_seconds = limit
    solver.parameters.enumerate_all_solutions = every
    collector = Collector(variables) if every else None
    status = solver.solve(model, collector)
    stats = {"conflicts": solver.num_conflicts, "deterministic_time": solver.deterministic_time}
    if status not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        return {"status": "unsat" if status == cp_model.INFEASIBLE else "unknown", "stats": stats}
    finished = status == cp_model.OPTIMAL
    if collector:
        return {"status": "sat", "solutions": collector.solutions, "complete": finished}
    return {
        "status": "optimal" if finished and model.has_objective() else "sat",
        "solution": values_of(variables, solver.value),
        "objective": round(solver.objective_value) if model.has_objective() else None,
        "stats": stats,
    }


if __name__ == "__main__":
    model_name, path, worker_count, seconds, *mode = sys.argv[1:]
    with open(path) as stream:
        instance = json.load(stream)
    print(json.dumps(solve(model_name, instance, int(worker_count), float(seconds), bool(mode))))
