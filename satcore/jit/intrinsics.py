"""What kernels can call besides each other. The bodies here serve the checked mode."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

from satcore.jit.arrays import Array
from satcore.jit.structs import Struct, live_structs

SomeStruct = TypeVar("SomeStruct", bound=Struct)

interpreted_functions: dict[int, Callable[..., int]] = {}


def call(address: int, *arguments: int | Struct) -> int:
    """Run the entry or callback at an address."""
    return interpreted_functions[address](*arguments)


def address_of(struct: Struct) -> int:
    return struct.address


def struct_at(kind: type[SomeStruct], address: int) -> SomeStruct:
    return cast(SomeStruct, live_structs[address])


def prefetch(array: Array[Any], index: int) -> None:
    """Hint that an item will be read soon. The index may lie outside the array."""
