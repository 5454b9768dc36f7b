"""One search for one solution, or one best solution, on one session.

It starts plainly, with all that it imposes held as assumptions, so an easy problem pays for
nothing and leaves the solver as it was. A search that proves hard breaks symmetry, adds the
stronger propagators, and turns what it imposes into facts.
"""

from collections.abc import Callable, Mapping, Sequence
from copy import copy
from random import Random

from cspmodel.language.nodes import Operand
from cspmodel.solving.incumbent import Incumbent
from cspmodel.solving.session import Session
from satcore.clock import Deadline, OutOfTime

SCATTERED_CONFLICTS = 100
EASY_CONFLICTS = 500
RELAXATION_CONFLICTS = 1000
SYMMETRY_CONFLICTS = 1500
STRENGTHEN_CONFLICTS = 30_000
_HINT_CONFLICTS = 200
_RANDOM_BOUNDS = 8
_RANDOM_BOUND_CONFLICTS = 20
_DIVE_CONFLICTS = 100
# A call can cost no conflict at all, and still takes time.
_CONFLICTS_PER_CALL = 5
_WATCHED_CONFLICTS = 1000


class Search:
    def __init__(
        self,
        session: Session,
        assumptions: Sequence[Operand],
        incumbent: Incumbent,
        deadline: Deadline,
    ) -> None:
        self.session = session
        self.incumbent = incumbent
        self.deadline = deadline
        self.conflicts = 0
        self.rank = 0
        self.breaks_symmetry = True
        self.seeks_bounds = True
        self.can_fork = False
        # For searches in parallel: called often, always between two calls of the solver.
        self.watcher: Callable[[], None] | None = None
        translation, lowering = session.translation, session.lowering
        translation.state_constraints(deadline)
        with translation.working():
            self._premises = [lowering.literal(assumption) for assumption in assumptions]
            self.costs = [lowering.sum(cost, self._premises) for cost in incumbent.cost_expressions]
            self.cost_views = [session.builder.view_of(cost) for cost in self.costs]
            for premise in self._premises:
                session.builder.use(premise)
            for view in self.cost_views:
                session.builder.use_upper_bounds(view)
        self._imposed: dict[object, int] = {}
        self._is_committed = self._has_hint = False
        self._stages = [
            (SCATTERED_CONFLICTS, self._go_in_order),
            (EASY_CONFLICTS, self._commit_if_optimising),
            (RELAXATION_CONFLICTS, self._bound_linearly),
            (SYMMETRY_CONFLICTS, self._break_symmetry),
            (STRENGTHEN_CONFLICTS, session.strengthen),
        ]

    def run(self, hint: Mapping[int, int]) -> None:
        """Return once the incumbent is optimal, or is sure to stay empty. Else raise OutOfTime."""
        for rank, view in enumerate(self.cost_views):
            self.incumbent.raise_bound(rank, self.session.problem.bounds(view)[0])
        if hint:
            self._has_hint = True
            self._try_hint(hint)
        elif self.session.settings.seed and not self.costs:
            self._try_random_bounds()
        if self.incumbent.values is None:
            self.attempt()
        if self.costs and self.incumbent.values is not None:
            from cspmodel.solving.optimisation import minimise

            for rank in range(len(self.costs)):
                self.rank = rank
                minimise(self, rank)

    def fork(self, session: Session, deadline: Deadline) -> "Search":
        """A search for a fork of the session, with the same premises and symmetry breaking."""
        twin = copy(self)
        twin.session, twin.deadline, twin.rank = session, deadline, 0
        twin._imposed, twin._stages = {}, list(self._stages)
        twin.relax()
        return twin

    def _try_hint(self, hint: Mapping[int, int]) -> None:
        problem, views = self.session.problem, self.session.lowering.views
        literals = [problem.equals(views[index], value) for index, value in hint.items()]
        phases = self.session.load(self.deadline, literals)
        if not self.attempt(literals, _HINT_CONFLICTS):
            self.session.solver.set_phases(phases)

    def _try_random_bounds(self) -> None:
        """Lazy integers settle at their least values, so the seed alone would not vary them."""
        session = self.session
        session.load(self.deadline)
        chance, views = Random(session.settings.seed), session.lowering.views
        lazy = session.translation.decoder.lazy_positions
        literals = []
        for position in chance.sample(lazy, min(len(lazy), _RANDOM_BOUNDS)):
            view = session.problem.resolve(views[position])
            least = chance.randint(*session.problem.bounds(view))
            literals.append(session.problem.at_least(view, least))
        while literals and not self.attempt(literals, _RANDOM_BOUND_CONFLICTS):
            del literals[len(literals) // 2 :]

    def impose(self, literal: int, topic: object = None) -> None:
        """Hold a literal from now on. It may replace the last one imposed on the same topic."""
        if self._is_committed:
            self.session.commit(self.deadline, [literal])
        else:
            self._imposed[literal if topic is None else topic] = literal

    def relax(self) -> None:
        """Take back all that was imposed."""
        self._imposed.clear()
        if self._is_committed:
            self.session.withdraw()
            self._commit()

    def attempt(self, extra: Sequence[int] = (), conflicts: int | None = None) -> bool | None:
        """Look for a solution in which the extra literals hold too.

        None if out of conflicts, or if another search has found a better solution meanwhile.
        """
        session, best = self.session, self.incumbent.values
        self.deadline.check()
        limit = None if conflicts is None else self.conflicts + conflicts
        while limit is None or self.conflicts < limit:
            if self._stages and self.conflicts >= self._stages[0][0]:
                self._stages.pop(0)[1]()
                continue
            stops = [stage[0] for stage in self._stages[:1]] + ([] if limit is None else [limit])
            if self.watcher:
                self.watcher()
                stops.append(self.conflicts + _WATCHED_CONFLICTS)
            standing = [] if self._is_committed else [*self._premises, *self._imposed.values()]
            before = session.conflicts
            answer = session.solve(
                self.deadline, [*standing, *extra], min(stops) - self.conflicts if stops else None
            )
            self.conflicts += session.conflicts - before + _CONFLICTS_PER_CALL
            if answer and self.incumbent.offer(session.values()) and self.costs:
                session.follow_last_model()
            if answer is not None or self.incumbent.values is not best:
                return answer
            # Local search can give up before any limit is reached.
            if self.deadline.expired or (
                session.settings.is_textbook and session.conflicts == before
            ):
                raise OutOfTime
        return None

    def _go_in_order(self) -> None:
        if self.incumbent.values is None and not self._has_hint:
            self.session.guide_decisions(scatter=False)

    def _commit_if_optimising(self) -> None:
        if self.costs:
            self._commit()

    def _bound_linearly(self) -> None:
        # The relaxation posted last guides decisions, and its first dive is often the best.
        if sum(self.session.bound_linearly(view, self.deadline) for view in self.cost_views[::-1]):
            self.attempt(conflicts=_DIVE_CONFLICTS)

    def _commit(self) -> None:
        self.session.commit(self.deadline, [*self._premises, *self._imposed.values()])
        self._imposed.clear()
        self._is_committed = True

    def _break_symmetry(self) -> None:
        self.can_fork = True
        if not self.breaks_symmetry:
            return
        from cspencodings.symmetry import break_symmetry

        translation = self.session.translation
        with translation.working():
            arrays = translation.lowering.arrays()
            guard, swaps = break_symmetry(
                translation.builder, arrays, self._premises, self.cost_views, self.deadline
            )
        if swaps:
            translation.encoder.chooser.reasons["symmetries broken: the search was hard"] = swaps
            self._premises.append(guard)
            self._commit()
