"""Indices that are variables, and the keys of keyed arrays and mappings."""

from collections.abc import Mapping, Sequence
from itertools import islice
from typing import Any

from cspmodel.language.arithmetic import weighted_sum
from cspmodel.language.errors import ModelError, NoSuchEntry, WrongType, describe
from cspmodel.language.logic import compare
from cspmodel.language.nodes import Element, Expression, Operand
from cspmodel.language.operands import choices, number
from satcore.errors import did_you_mean

Keys = dict[Any, int]


def element(entries: Sequence[Any], indices: Sequence[Operand], shape: Sequence[int]) -> Element:
    """The entry of a row-major array at positions of which some are variables."""
    if not entries:
        raise ModelError("a variable cannot index an empty list")
    array, symbols = choices(entries)
    return Element(array, tuple(indices), tuple(shape), symbols)


def position_among(codes: Sequence[int], index: Operand) -> Operand:
    """Where the index's value stands among distinct integers. Out of range if it is none."""
    if isinstance(index, int):
        return codes.index(index) if index in codes else -1
    low = min(codes, default=0)
    offset = weighted_sum([(1, index), (1, -low)]) if low else index
    if list(codes) == list(range(low, low + len(codes))):
        return offset
    span = max(codes) - low + 1
    if span > 4 * len(codes) + 64:
        matches = [(place + 1, compare("==", index, code)) for place, code in enumerate(codes)]
        return weighted_sum([*matches, (1, -1)])
    places = {code - low: place for place, code in enumerate(codes)}
    return Element(tuple([places.get(step, -1) for step in range(span)]), (offset,), (span,))


def variable_position(index: Expression, keys: Mapping[Any, Any] | None) -> Operand:
    """The position that a variable index picks along an axis, which may have keys."""
    if keys is None:
        if index.symbols is not None:
            raise WrongType(f"{describe(index)} is a symbol, so it can only index by key")
        return index
    wanted = int if index.symbols is None else str
    for key in keys:
        if not isinstance(key, wanted):
            hint = "; to loop over the keys of an array, use its keys()" * (wanted is int)
            raise WrongType(f"the index {describe(index)} can never equal the key {key!r}{hint}")
    codes = [int(key) if index.symbols is None else index.symbols.add(key) for key in keys]
    return position_among(codes, index)


def constant_position(index: object, length: int) -> int:
    position = number(index)
    assert isinstance(position, int)
    if not -length <= position < length:
        raise NoSuchEntry(f"index {position} is out of range for {length} items, counted from 0")
    return int(position)


def as_key(value: Any) -> Any:
    """Lists cannot be keys, and data files have no tuples."""
    return tuple(map(as_key, value)) if isinstance(value, list | tuple) else value


def look_up(mapping: Mapping[Any, Any], key: object) -> Any:
    try:
        return mapping[as_key(key)]
    except (KeyError, TypeError):
        pass
    # JSON can only write integer keys as text.
    if type(key) is int and str(key) in mapping:
        return mapping[str(key)]
    nearest = did_you_mean(key, map(str, mapping)) if isinstance(key, str) else ""
    some = ", ".join(map(repr, islice(mapping, 4))) + ", ..." * (len(mapping) > 4)
    raise NoSuchEntry(f"there is no key {key!r}{nearest or f' among [{some}]'}")
