"""Symbols such as `red`, which stand for integer codes everywhere below the language."""

from cspmodel.language.errors import ModelError
from satcore.errors import did_you_mean


class SymbolTable:
    """Symbols and their codes, from 0.

    A model has one `declared` table for all its variables. A choice among constant symbols gets
    a table of its own, and moves to the model's when it first meets a variable.
    """

    __slots__ = ("codes", "declared", "names")

    def __init__(self, declared: bool = False) -> None:
        self.declared = declared
        self.names: list[str] = []
        self.codes: dict[str, int] = {}

    def add(self, name: str) -> int:
        if name not in self.codes:
            self.codes[name] = len(self.names)
            self.names.append(name)
        return self.codes[name]

    def code(self, name: str) -> int:
        """The code of a symbol. One that no variable of the model can take is likely a slip."""
        if self.declared and name not in self.codes:
            raise ModelError(f"unknown symbol {name!r}{did_you_mean(name, self.names)}")
        return self.add(name)
