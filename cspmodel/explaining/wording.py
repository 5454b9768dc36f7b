"""Explanations and hints as text."""

from collections.abc import Iterable, Iterator, Sequence
from textwrap import indent
from typing import TYPE_CHECKING

from cspmodel.display import render_text
from cspmodel.explaining.explanation import Conflict, Explanation, Repair
from cspmodel.explaining.statements import given_value
from cspmodel.language.arrays import Array
from cspmodel.language.nodes import Variable
from cspmodel.language.solutions import user_value
from cspmodel.language.statement import Constraint, Statement
from cspmodel.solving.result import Result
from satcore.errors import InputError, printable

if TYPE_CHECKING:
    from cspmodel.explaining.hints import Hint, Hints

_MOST_NAMED = 6
_KNOWN_PER_LINE = 5
_VERDICTS = {
    "forced": "{} holds in every solution.",
    "impossible": "{} holds in no solution.",
    "open": "{} is neither forced nor impossible.",
}
_STATUSES = {
    "sat": "There is a solution:",
    "unsat": "No solution exists.",
    "unknown": "Time ran out.",
}


def explanation_text(statement: Statement, explanation: Explanation) -> str:
    return "\n\n".join(_paragraphs(statement, explanation))


def _paragraphs(statement: Statement, explanation: Explanation) -> Iterator[str]:
    verdict, conflicts, repairs = explanation.verdict, explanation.conflicts, explanation.repairs
    if verdict:
        yield printable(_VERDICTS[verdict].format(explanation.claim))
    else:
        yield _STATUSES[explanation.status]
    for heading, example in zip(("It holds here:", "It does not here:"), explanation.examples):
        yield (f"{heading}\n" if verdict else "") + _solution(statement, example)
    for number, conflict in enumerate(conflicts, 1):
        title = f"Conflict {number}. " * (len(conflicts) > 1)
        yield title + _conflict(conflict, verdict)
        if grid := _marked_grid(statement, _clues(statement, conflict), _marks(conflict)):
            yield indent(grid, "  ")
    for number, repair in enumerate(repairs, 1):
        yield f"Repair {number}. " * (len(repairs) > 1) + _repair(repair, verdict)
        yield _solution(statement, repair.result)
    if conflicts and explanation.complete:
        yield "There are no others."


def _conflict(conflict: Conflict, verdict: str | None) -> str:
    constraints = conflict.constraints
    if not constraints:
        return "That follows from the domains and from what is kept, with no other constraint."
    is_one = len(constraints) == 1
    claim = {
        None: "cannot hold" if is_one else "cannot all hold",
        "forced": "forces it" if is_one else "force it",
        "impossible": "rules it out" if is_one else "rule it out",
    }[verdict]
    quality = (
        "" if is_one else ", and no fewer do that" if conflict.smallest else ", and each is needed"
    )
    if not conflict.minimal:
        quality = "; the search was stopped, so some may not be needed"
    lines = [f"{_these(constraints).capitalize()} {claim}{quality}:", *_listed(constraints)]
    return "\n".join([*lines, *_domains(conflict.variables)])


def _repair(repair: Repair, verdict: str | None) -> str:
    aim = "To change that" if verdict else "To get a solution"
    is_counted = repair.cost == len(repair.constraints)
    notes = [] if is_counted else [f"at a cost of {repair.cost}"]
    notes += [] if repair.cheapest else ["though a cheaper repair may exist"]
    heading = ", ".join([aim, f"drop {_these(repair.constraints)}", *notes])
    return "\n".join([f"{heading}:", *_listed(repair.constraints)])


def _these(constraints: Sequence[Constraint]) -> str:
    return "this constraint" if len(constraints) == 1 else f"these {len(constraints):,} constraints"


def _listed(constraints: Iterable[Constraint]) -> Iterator[str]:
    """Each line of the model once, and under it the constraints that it gave."""
    groups: dict[str, list[str]] = {}
    for constraint in constraints:
        place = constraint.location._replace(column=0)
        loop = ", ".join([f"{name} = {value}" for name, value in constraint.loop.items()])
        name = f"{constraint.name} ({loop})" if constraint.name and loop else constraint.name
        heading = f"{place}: {constraint.text}" if place.line else constraint.text
        groups.setdefault(heading, []).append(name or loop)
    for heading, names in groups.items():
        yield f"  {printable(heading)}"
        yield from [f"      {printable(name)}" for name in names if name]


def _domains(variables: Iterable[Variable]) -> Iterator[str]:
    groups: dict[str, list[str]] = {}
    for x in variables:
        is_named = x.symbols is not None or x.is_boolean
        values = ", ".join([str(user_value(x, code)) for code in x.domain] if is_named else ())
        groups.setdefault(f"{{{values}}}" if is_named else str(x.domain), []).append(x.name)
    for place, (domain, names) in enumerate(groups.items()):
        if len(names) > _MOST_NAMED + 1:
            names[_MOST_NAMED:] = [f"and {len(names) - _MOST_NAMED:,} more"]
        start = "  and" if place else "where"
        yield printable(f"{start} {', '.join(names)} in {domain}")


def _clues(statement: Statement, conflict: Conflict) -> list[int | None]:
    """The value of every clue in the model. Where two disagree, the conflict's own is shown."""
    values: list[int | None] = [None] * len(statement.variables)
    for constraint in statement.constraints + conflict.constraints:
        if constraint.weight is None and (clue := given_value(constraint)):
            values[clue[0].index] = clue[1]
    return values


def _marks(conflict: Conflict) -> list[Variable]:
    clues = [clue[0] for clue in map(given_value, conflict.constraints) if clue]
    return clues or conflict.variables


def _marked_grid(statement: Statement, values: Sequence[int | None], marked: list[Variable]) -> str:
    """The variables in their places, or nothing unless they are a part of one grid."""
    indices = {variable.index for variable in marked}
    for array in statement.declared.values():
        cells = array.flat if isinstance(array, Array) and array.ndim == 2 else ()
        if indices and indices < {cell.index for cell in cells}:
            return render_text(statement, values, indices)
    return ""


def _solution(statement: Statement, result: Result) -> str:
    assert result.values is not None
    try:
        return indent(render_text(statement, result.values), "  ")
    except InputError:  # `show` may count on a constraint that was dropped
        return indent(render_text(statement, result.values, use_show=False), "  ")


def hints_text(statement: Statement, hints: "Hints") -> str:
    paragraphs = list(map(hint_text, hints))
    if hints.status == "unsat":
        return "No solution exists, so there is nothing to deduce."
    if hints.solution is not None:
        solution = _solution(statement, Result(statement, hints.status, hints.solution))
        return "\n\n".join([*paragraphs, f"That is the solution:\n{solution}"])
    if len(hints) == 1:
        used = [x for x in statement.variables if x.name in hints[0].known]
        paragraphs.append(_marked_grid(statement, hints.values, [hints[0].variable, *used]))
    if hints.complete:
        paragraphs.append("No other value is forced: there are several solutions.")
    return "\n\n".join(filter(None, paragraphs)) or _STATUSES["unknown"]


def hint_text(hint: "Hint") -> str:
    lines = [
        printable(f"{hint.variable.name} = {hint.value}, because of"),
        *_listed(hint.constraints),
    ]
    known = [printable(f"{name} = {value}") for name, value in hint.known.items()]
    for start in range(0, len(known), _KNOWN_PER_LINE):
        lines.append(
            f"  {'  and' if start else 'given'} {', '.join(known[start:][:_KNOWN_PER_LINE])}"
        )
    return "\n".join(lines)
