"""What `Model.explain` gives back."""

from dataclasses import dataclass, field
from typing import Any

from cspmodel.explaining.statements import variables_of
from cspmodel.language.nodes import Variable
from cspmodel.language.statement import Constraint, Statement
from cspmodel.solving.result import Result, Status


@dataclass(frozen=True)
class Conflict:
    """Constraints that cannot all hold. If `minimal`, without any one of them the rest can."""

    constraints: list[Constraint]
    minimal: bool
    smallest: bool = False

    @property
    def variables(self) -> list[Variable]:
        return sorted(variables_of(self.constraints), key=lambda variable: variable.index)


@dataclass(frozen=True)
class Repair:
    """Constraints to drop, and a solution of the rest. `cheapest` is proved of those not listed."""

    constraints: list[Constraint]
    cost: int
    cheapest: bool
    result: Result


@dataclass(repr=False)
class Explanation:
    """`status` is `unsat` when there is a conflict. Print it for the whole story.

    With `why`, `verdict` is "forced", "impossible" or "open", and conflicts are with the contrary.
    `examples` holds a solution if there is no conflict: for an open claim, one for and one against.
    """

    _statement: Statement
    status: Status = Status.UNKNOWN
    conflicts: list[Conflict] = field(default_factory=list)
    repairs: list[Repair] = field(default_factory=list)
    complete: bool = False
    claim: str | None = None
    verdict: str | None = None
    examples: list[Result] = field(default_factory=list)
    stats: dict[str, Any] = field(default_factory=dict)
    interrupted: bool = False

    @property
    def conflict(self) -> list[Constraint]:
        """The constraints of the first conflict."""
        return self.conflicts[0].constraints if self.conflicts else []

    @property
    def minimal(self) -> bool:
        return bool(self.conflicts) and self.conflicts[0].minimal

    @property
    def repair(self) -> Repair | None:
        return self.repairs[0] if self.repairs else None

    def __repr__(self) -> str:
        return f"<Explanation {self.verdict or self.status}: {[c.label for c in self.conflict]}>"

    def __str__(self) -> str:
        from cspmodel.explaining.wording import explanation_text

        return explanation_text(self._statement, self)
