"""The encoding of each kind of primitive constraint.

Each takes the encoder, the primitive, and the clause literal under which it must hold.
"""

from collections.abc import Callable
from typing import Any

from cspencodings import primitives
from cspencodings.constraints.all_different import encode_all_different
from cspencodings.constraints.element import encode_element
from cspencodings.constraints.exclusions import encode_exclusions
from cspencodings.constraints.graphs import encode_circuit, encode_connected
from cspencodings.constraints.linear import encode_linear
from cspencodings.constraints.maximum import encode_maximum
from cspencodings.constraints.product import encode_division, encode_product
from cspencodings.constraints.regular import encode_regular
from cspencodings.constraints.scheduling import encode_cumulative, encode_no_overlap
from cspencodings.constraints.table import encode_table
from cspencodings.encoder import Encoder
from cspencodings.problem import TooLarge
from satcore.clock import Deadline


def _encode_clause(encoder: Encoder, clause: primitives.Clause, when: int) -> None:
    encoder.cnf.add(*map(encoder.literal, clause.literals), -when)


_ENCODINGS: dict[type, Callable[[Encoder, Any, int], None]] = {
    primitives.Clause: _encode_clause,
    primitives.Linear: encode_linear,
    primitives.AllDifferent: encode_all_different,
    primitives.Maximum: encode_maximum,
    primitives.Product: encode_product,
    primitives.Division: encode_division,
    primitives.Element: encode_element,
    primitives.Table: encode_table,
    primitives.Regular: encode_regular,
    primitives.Circuit: encode_circuit,
    primitives.Connected: encode_connected,
    primitives.NoOverlap: encode_no_overlap,
    primitives.Cumulative: encode_cumulative,
}


def encode(encoder: Encoder, constraints: list[primitives.Constraint], deadline: Deadline) -> None:
    """Encode presolved constraints, and what presolve has learnt about integers encoded before."""
    problem, cnf = encoder.problem, encoder.cnf
    for variable in sorted(problem.narrowed & encoder.integers.keys()):
        encoder.integers[variable].restrict(problem.domains[variable])
    problem.narrowed.clear()
    encoder.constraints += constraints
    encoder.chooser.observe(constraints)
    cnf.deadline = deadline
    encoder.make_room_for_variables()
    for primitive, when, origin in constraints:
        try:
            _ENCODINGS[type(primitive)](encoder, primitive, encoder.literal(when))
            cnf.make_room(0)
        except TooLarge as error:
            error.origin = origin if error.origin is None else error.origin
            raise
    encode_exclusions(encoder, constraints)
    problem.sealed = len(problem.domains)
