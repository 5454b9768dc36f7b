"""The array types that kernels name in annotations, and the checked arrays that tests run on."""

import ctypes
import os
from typing import TYPE_CHECKING, Any, ClassVar, Generic, Self, TypeVar, overload

import numpy as np

CHECKED = os.environ.get("SATCORE_CHECKED", "") not in ("", "0")

Item = TypeVar("Item")

if TYPE_CHECKING:
    from numpy.typing import NDArray

    class Array(NDArray[Any], Generic[Item]):
        """To a type checker, a NumPy array whose items are plain numbers."""

        element: ClassVar[np.dtype[Any]]

        @overload  # type: ignore[override]
        def __getitem__(self, index: int) -> Item: ...
        @overload
        def __getitem__(self, index: slice | NDArray[Any] | list[int]) -> NDArray[Any]: ...
        def __getitem__(self, index: Any) -> Any: ...
        def __get__(self, instance: object, owner: object) -> Self: ...
        def __set__(self, instance: object, value: NDArray[Any]) -> None: ...

else:

    class Array(Generic[Item]):
        """Marks the address of a contiguous array of `element`s."""


class Int8s(Array[int]):
    element = np.dtype(np.int8)


class UInt8s(Array[int]):
    element = np.dtype(np.uint8)


class Int16s(Array[int]):
    element = np.dtype(np.int16)


class Int32s(Array[int]):
    element = np.dtype(np.int32)


class Int64s(Array[int]):
    element = np.dtype(np.int64)


class Float32s(Array[float]):
    element = np.dtype(np.float32)


class Float64s(Array[float]):
    element = np.dtype(np.float64)


class CheckedArray(np.ndarray[Any, Any]):
    """Gives Python numbers, as compiled code widens what it loads, and has no negative indices."""

    def __getitem__(self, index: Any) -> Any:
        if not isinstance(index, int):
            return np.asarray(self)[index]
        if index < 0:
            raise IndexError(f"negative index {index}")
        return self.item(+index)

    def __setitem__(self, index: Any, value: Any) -> None:
        if isinstance(index, int):
            if index < 0:
                raise IndexError(f"negative index {index}")
            index = +index
        super().__setitem__(index, value)

    def __array_wrap__(self, array: Any, context: Any = None, return_scalar: bool = False) -> Any:
        return array[()] if return_scalar else np.asarray(array)


def array_address(array: "NDArray[Any]", element: "np.dtype[Any]") -> int:
    """Where the items start, once it is sure that a kernel would read them rightly."""
    if array.dtype != element or not array.flags.c_contiguous:
        raise TypeError(f"expected a contiguous array of {element}, not this one of {array.dtype}")
    try:
        # Several times quicker than `.ctypes`, but not for empty or read-only arrays.
        return ctypes.addressof(ctypes.c_char.from_buffer(array.data))
    except (TypeError, ValueError):
        return array.ctypes.data


def checked_view(array: "NDArray[Any]") -> CheckedArray:
    return array.reshape(-1).view(CheckedArray)
