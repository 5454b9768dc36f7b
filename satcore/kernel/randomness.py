"""Repeatable random numbers: Lehmer's generator, whose products fit in 63 bits."""

from typing import Protocol

from satcore.jit import kernel

MODULUS = (1 << 31) - 1


class Seeded(Protocol):
    random_state: int


def first_state(seed: int) -> int:
    """Scramble the seed, so that neighbouring seeds give unrelated sequences."""
    return pow(seed * 0x9E3779B97F4A7C15 + 12345, 65537, MODULUS) or 1


@kernel
def random_below(s: Seeded, bound: int) -> int:
    s.random_state = s.random_state * 48271 % MODULUS
    return s.random_state * bound >> 31
