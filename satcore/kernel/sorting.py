"""Sorting `s.keys`, each a 31-bit rank packed with a 32-bit item."""

from satcore.jit import Int64s, kernel, outline_kernel
from satcore.kernel.state import State

BUCKETS = 256
_FEW = 40


@kernel
def pack(rank: int, item: int) -> int:
    return rank << 32 | item


@kernel
def item_of(key: int) -> int:
    return key & 0xFFFFFFFF


@outline_kernel
def sort_keys(s: State, count: int) -> None:
    """Order the first keys by rising rank."""
    if count <= _FEW:
        _insertion_sort(s.keys, count)
        return
    varying = 0
    for index in range(count):
        varying |= s.keys[index] ^ s.keys[0]
    source, destination, passes = s.keys, s.spare_keys, 0
    for shift in range(32, 64, 8):
        if varying >> shift & 255:
            _distribute(s, source, destination, count, shift)
            source, destination = destination, source
            passes += 1
    if passes & 1:
        for index in range(count):
            destination[index] = source[index]


@kernel
def _insertion_sort(keys: Int64s, count: int) -> None:
    for index in range(1, count):
        key, place = keys[index], index
        while place > 0 and keys[place - 1] > key:
            keys[place] = keys[place - 1]
            place -= 1
        keys[place] = key


@kernel
def _distribute(s: State, source: Int64s, destination: Int64s, count: int, shift: int) -> None:
    """One pass of a radix sort."""
    buckets = s.buckets
    for digit in range(BUCKETS):
        buckets[digit] = 0
    for index in range(count):
        buckets[source[index] >> shift & 255] += 1
    start = 0
    for digit in range(BUCKETS):
        size = buckets[digit]
        buckets[digit] = start
        start += size
    for index in range(count):
        digit = source[index] >> shift & 255
        destination[buckets[digit]] = source[index]
        buckets[digit] += 1
