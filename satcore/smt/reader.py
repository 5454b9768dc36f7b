"""S-expressions, from a whole file or from a stream as each command arrives."""

import re
import sys
from collections.abc import Generator, Iterable, Iterator
from io import BufferedReader
from typing import TypeAlias, cast

from satcore.clock import Deadline
from satcore.errors import InputError, Location, printable
from satcore.files import FilePath, decode_text, display_name, marked_encoding, read_text

# The last choice matches only a quote or bar that nothing closes.
_TOKEN = re.compile(r'[()]|[^\s()";|]+|;.*|\|[^|]*\||"(?:[^"]|"")*"|["|]')
_EXCERPT_WIDTH = 120

Expression: TypeAlias = "str | Group"


class Source:
    """A piece of input, which starts at the beginning of line `first_line`."""

    __slots__ = ("first_line", "name", "text")

    def __init__(self, name: str, text: str, first_line: int) -> None:
        self.name = name
        self.text = text
        self.first_line = first_line

    def locate(self, offset: int, width: int = 1) -> Location:
        start = self.text.rfind("\n", 0, offset) + 1
        line = self.text[start : start + _EXCERPT_WIDTH + 1].partition("\n")[0]
        number = self.first_line + self.text.count("\n", 0, start)
        shown = line if len(line) <= _EXCERPT_WIDTH else ""
        return Location(self.name, number, offset - start + 1, width, shown)


class Group(list[Expression]):
    """What stands between two parentheses, and where the first of them is."""

    __slots__ = ("offset", "source")
    offset: int
    source: Source

    def locate(self, token: str | None = None) -> Location:
        """The place of a token among the items, or else of the group."""
        depth = 0
        for match in _TOKEN.finditer(self.source.text, self.offset) if token else ():
            depth += (match[0] == "(") - (match[0] == ")")
            if depth == 1 and match[0] == token:
                return self.source.locate(match.start(), len(match[0]))
            if depth == 0:
                break
        return self.source.locate(self.offset)


def expression_text(expression: Expression) -> str:
    tokens: list[str] = []
    stack = [expression]
    while stack:
        item = stack.pop()
        if isinstance(item, Group):
            stack += [")", *reversed(item)]
            item = "("
        if tokens and tokens[-1] != "(" and item != ")":
            tokens.append(" ")
        tokens.append(printable(item))
    return "".join(tokens)


def parse_commands(
    pieces: Iterable[str], name: str, deadline: Deadline | None = None
) -> Iterator[Group]:
    """Each command as soon as it is closed. No piece may end inside an unquoted token."""
    open_groups: list[Group] = []
    source = Source(name, "", 1)
    resume = 0
    for piece in pieces:
        # Keep the unread rest of the last piece, and the start of its line for the columns.
        keep = source.text.rfind("\n", 0, resume) + 1
        first_line = source.first_line + source.text.count("\n", 0, keep)
        source = Source(name, source.text[keep:] + piece, first_line)
        resume = yield from _scan(source, resume - keep, open_groups, deadline)
    if resume < len(source.text):
        raise InputError(f"this {source.text[resume]} is never closed", source.locate(resume))
    if open_groups:
        raise InputError("this parenthesis is never closed", open_groups[0].locate())


def _scan(
    source: Source, start: int, open_groups: list[Group], deadline: Deadline | None
) -> Generator[Group, None, int]:
    """Yield the commands that close in the source, and return where reading stopped."""
    for count, match in enumerate(_TOKEN.finditer(source.text, start), 1):
        token = match[0]
        if token == "(":
            group = Group()
            group.source, group.offset = source, match.start()
            open_groups.append(group)
        elif token in ('"', "|"):
            return match.start()
        elif token[0] == ";":
            continue
        elif not open_groups:
            cause = f"expected a command in parentheses, not {token[:30]!r}"
            raise InputError(cause, source.locate(match.start(), len(token)))
        elif token != ")":
            open_groups[-1].append(token)
        elif len(open_groups) == 1:
            yield open_groups.pop()
        else:
            group = open_groups.pop()
            open_groups[-1].append(group)
        if deadline and not count & 0xFFFF:
            deadline.check()
    return len(source.text)


def _arriving_text() -> Iterator[str]:
    """Standard input as it comes, cut after a line or a parenthesis outside a comment."""
    stream = cast(BufferedReader, sys.stdin.buffer)
    head = stream.peek(64)
    if marked_encoding(head) or head.lstrip()[:1] not in (b"", b"(", b";"):
        yield read_text("-")  # packed or in a wide encoding, and so not a conversation
        return
    pending = b""
    while chunk := stream.read1(1 << 20):
        pending += chunk
        cut = pending.rfind(b"\n") + 1
        if b";" not in pending[cut:]:
            cut = max(cut, pending.rfind(b")") + 1)
        yield decode_text(pending[:cut], display_name("-"))
        pending = pending[cut:]
    yield decode_text(pending, display_name("-"))


def read_commands(path: FilePath, deadline: Deadline | None = None) -> Iterator[Group]:
    """The commands of a file, or of standard input for "-"."""
    pieces = _arriving_text() if path == "-" else [read_text(path)]
    return parse_commands(pieces, display_name(path), deadline)
