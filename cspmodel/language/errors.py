"""Errors in the way a model is stated, placed at the line of the script that stated it."""

import sys
from types import FrameType

from satcore.errors import InputError, Location


def calling_line() -> tuple[str, int]:
    """The file and line of the nearest caller outside this package."""
    frame: FrameType = sys._getframe(1)
    while frame.f_back and frame.f_globals.get("__name__", "").startswith("cspmodel."):
        frame = frame.f_back
    return frame.f_code.co_filename, frame.f_lineno


class ModelError(InputError):
    """An expression or a declaration that has no meaning."""

    def __init__(self, cause: str) -> None:
        super().__init__(cause, Location(*calling_line()))


class WrongType(ModelError, TypeError):
    """A float, a symbol, an array or an expression where something else belongs."""


class NoTruthValue(WrongType):
    """Python asked whether an expression over variables is true."""


class NoSuchEntry(ModelError, IndexError, KeyError):
    """A constant index that is out of range, or a key that is absent."""


def describe(value: object) -> str:
    """Name a misplaced value for a message, briefly."""
    if value is None:
        return "an empty value"
    if isinstance(value, dict):
        return "a mapping"
    if isinstance(value, list | tuple | range | set):
        return "a list"
    if getattr(value, "shape", ()):
        return "an array"
    if isinstance(value, int) and value.bit_length() > 128:
        return "a huge integer"
    kinds = {bool: "the Boolean ", int: "the integer ", float: "the float ", str: "the text "}
    text = repr(value)
    return kinds.get(type(value), "") + (text if len(text) <= 60 else text[:57] + "...")
