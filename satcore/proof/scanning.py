"""Kernels that turn the bytes of a proof into an array of steps."""

from satcore.jit import Int32s, Struct, UInt8s, entry, kernel
from satcore.proof.steps import DELETE

LARGEST = 2**31 - 1
NEWLINE, SPACE, MINUS, ZERO, NINE, LETTER_A, LETTER_C, LETTER_D = b"\n -09acd"


class Scanner(Struct):
    data: UInt8s
    size: int
    position: int
    words: Int32s
    count: int


@kernel
def push(s: Scanner, word: int) -> None:
    s.words[s.count] = word
    s.count += 1


@kernel
def skip_to_word(s: Scanner) -> None:
    in_comment = False
    while s.position < s.size:
        byte = s.data[s.position]
        in_comment = byte == LETTER_C or (in_comment and byte != NEWLINE)
        if byte > SPACE and not in_comment:
            return
        s.position += 1


@entry
def scan_text(s: Scanner, limit: int) -> bool:
    """Read until there are `limit` words, and stop at the next. Fails at a word that is bad."""
    skip_to_word(s)
    while s.position < s.size and s.count < limit:
        first = s.data[s.position]
        digits = end = s.position + (first in (MINUS, LETTER_D))
        number = 0
        while end < s.size and ZERO <= s.data[end] <= NINE and number <= LARGEST:
            number = 10 * number + s.data[end] - ZERO
            end += 1
        unended = end < s.size and s.data[end] > SPACE
        if unended or number > LARGEST or (end == digits) != (first == LETTER_D):
            return False
        push(s, DELETE if first == LETTER_D else -number if first == MINUS else number)
        s.position = end
        skip_to_word(s)
    return True


@entry
def scan_binary(s: Scanner, limit: int) -> bool:
    """Read whole steps until there are `limit` words. Fails in a step that is bad."""
    while s.position < s.size and s.count < limit:
        if s.data[s.position] == LETTER_D:
            push(s, DELETE)
        elif s.data[s.position] != LETTER_A:
            return False
        s.position += 1
        code = 1
        while code:
            code, shift, byte = 0, 0, 128
            while byte >= 128:
                if s.position == s.size or shift > 28:
                    return False
                byte = s.data[s.position]
                code |= (byte & 127) << shift
                shift += 7
                s.position += 1
            if code == 1 or code >> 1 > LARGEST:
                return False
            push(s, -(code >> 1) if code & 1 else code >> 1)
    return True
