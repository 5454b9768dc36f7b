"""Products and divisions: tabulated when small, else a shift-and-add multiplier.

For factors of p and q bits the multiplier has p * q gates and as many adders.
"""

import operator

from cspencodings.constraints.sums.adder import compare_with_zero
from cspencodings.constraints.tabulation import can_tabulate, tabulate
from cspencodings.encoder import Encoder
from cspencodings.gates import conjunction
from cspencodings.primitives import TRUE, Division, Product, View


def quotient(dividend: int, divisor: int) -> int | None:
    return dividend // divisor if divisor else None


def remainder(dividend: int, divisor: int) -> int | None:
    return dividend % divisor if divisor else None


def encode_product(encoder: Encoder, product: Product, when: int) -> None:
    left, right, result = product
    if can_tabulate(encoder, (left, right)):
        tabulate(encoder, (left, right), operator.mul, result, when)
    else:
        _multiply(encoder, left, right, [result.transformed(-1)], when)


def encode_division(encoder: Encoder, division: Division, when: int) -> None:
    arguments = division[:2]
    if can_tabulate(encoder, arguments):
        tabulate(encoder, arguments, quotient, division.quotient, when)
        tabulate(encoder, arguments, remainder, division.remainder, when)
    else:
        rest = [division.remainder, division.dividend.transformed(-1)]
        _multiply(encoder, division.quotient, division.divisor, rest, when)


def _multiply(encoder: Encoder, left: View, right: View, rest: list[View], when: int) -> None:
    """`left * right + sum(rest) == 0`."""
    encoder.note("products by a multiplier: too many values to list")
    weights: dict[int, int] = {}
    for a, left_weight in _binary(encoder, left):
        for b, right_weight in _binary(encoder, right):
            both = conjunction(encoder.cnf, (a, b))
            weights[both] = weights.get(both, 0) + left_weight * right_weight
    addends = [term for view in rest for term in _binary(encoder, view)]
    compare_with_zero(encoder.cnf, [*weights.items(), *addends], "==", when)


def _binary(encoder: Encoder, view: View) -> list[tuple[int, int]]:
    offset, bits, weights = encoder.integer(view.variable).bits()
    scaled = [(bit, weight * view.scale) for bit, weight in zip(bits, weights)]
    return [*scaled, (TRUE, offset * view.scale + view.offset)]
