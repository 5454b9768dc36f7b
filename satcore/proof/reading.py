"""Proof files: DRAT as text or binary, and LRAT as text."""

import re

import numpy as np

from satcore.boundary import LARGEST_NUMBER, as_clauses
from satcore.clock import Deadline, TimeLimit
from satcore.errors import InputError, Location, printable
from satcore.files import FilePath, decode_text, display_name, marked_encoding, read_bytes
from satcore.numerals import Scanner
from satcore.proof.drat import check_drat
from satcore.proof.lrat import check_lrat
from satcore.proof.scanning import scan_binary, scan_text
from satcore.proof.steps import DELETE
from satcore.proof.verdict import InvalidProof
from satcore.rows import Words

BLOCK_WORDS = 2**22


def check_file(clauses: Words, path: FilePath, time_limit: TimeLimit = None) -> str:
    """Check every step of a proof in any of the formats, and say which format it had.

    Raises `InvalidProof` for the first bad step, and `InputError` if the file is no proof at all.
    """
    deadline, formula = Deadline.of(time_limit), as_clauses(clauses)
    proof = ProofFile(path, deadline)
    try:
        if proof.looks_like_lrat():
            check_lrat(formula, proof.steps, deadline)
            return "LRAT"
        proof.require_drat()
        check_drat(formula, proof.steps, deadline)
    except InvalidProof as failure:
        failure.location = (
            proof.location_of(failure.position) if failure.step else Location(proof.name)
        )
        raise
    return "binary DRAT" if proof.binary else "DRAT"


class ProofFile:
    """The steps in a file, and where each came from."""

    def __init__(self, path: FilePath, time_limit: TimeLimit = None) -> None:
        self.name = display_name(path)
        data = read_bytes(path)
        self.binary = data[:1] in (b"a", b"d") and b"\0" in data and data[:4] != b"d\0 \0"
        if not self.binary and (marked_encoding(data) or b"\r" in data):
            data = decode_text(data, self.name).encode()
        self._data = data
        self.steps = self._scan(Deadline.of(time_limit))

    def looks_like_lrat(self) -> bool:
        """LRAT begins with a deletion after a number, or a number and two lists in a line."""
        if self.binary or len(self.steps) < 2 or self.steps[0] == DELETE:
            return False
        if self.steps[0] != 0 and self.steps[1] == DELETE:
            return True
        line = self._line_at(self._offset_of(0))
        words = line.split()
        return self.steps[0] > 0 and words.count(b"0") == 2 and b"d" not in words

    def location_of(self, position: int) -> Location:
        """Where the word at this position of `steps` stands in the file."""
        return Location(self.name) if self.binary else self._locate(self._offset_of(position))

    def require_drat(self) -> None:
        """Refuse a `d` that does not begin a step."""
        misplaced = np.flatnonzero((self.steps[1:] == DELETE) & (self.steps[:-1] != 0))
        if len(misplaced):
            place = self.location_of(int(misplaced[0]) + 1)
            raise InputError("'d' stands inside a step; is a 0 missing before it?", place)

    def _scanner(self, room: int) -> Scanner:
        data = np.frombuffer(self._data, np.uint8)
        return Scanner(
            text=data, size=len(data), limit=LARGEST_NUMBER, numbers=np.empty(room, np.int32)
        )

    def _scan(self, deadline: Deadline) -> Words:
        scanner = self._scanner(len(self._data) if self.binary else len(self._data) // 2 + 1)
        scan = scan_binary if self.binary else scan_text
        while scanner.position < scanner.size:
            deadline.check()
            if not scan(scanner, scanner.count + BLOCK_WORDS):
                raise self._refusal(scanner.position)
        if scanner.count and scanner.numbers[scanner.count - 1] != 0:
            place = self.location_of(scanner.count - 1)
            raise InputError("the last step is cut off: it does not end with 0", place)
        return scanner.numbers[: scanner.count]

    def _refusal(self, offset: int) -> InputError:
        if self.binary:
            cause = f"the binary proof is damaged or cut off at byte {offset}"
            return InputError(cause, Location(self.name))
        word = re.split(rb"\s", self._data[offset : offset + 30])[0].decode(errors="replace")
        cause = f"expected 'd' or a 32-bit integer in a proof, not '{printable(word)}'"
        return InputError(cause, self._locate(offset))

    def _offset_of(self, position: int) -> int:
        scanner = self._scanner(position + 1)
        scan_text(scanner, position + 1)
        return scanner.last_number

    def _line_at(self, offset: int) -> bytes:
        end = self._data.find(b"\n", offset)
        return self._data[self._data.rfind(b"\n", 0, offset) + 1 : end if end >= 0 else None]

    def _locate(self, offset: int) -> Location:
        text = self._line_at(offset)[:200].decode(errors="replace")
        return Location(self.name, self._data.count(b"\n", 0, offset) + 1, source_line=text)
