"""Teaches numba the structs, raw arrays and intrinsics of this package."""

import operator
from collections.abc import Callable
from functools import cache, reduce, wraps
from typing import Any

from llvmlite import ir
from numba import from_dtype, types
from numba.core import cgutils, imputils
from numba.core.typing import signature, templates
from numba.extending import models, register_model

from satcore.jit import intrinsics
from satcore.jit.arrays import Array
from satcore.jit.structs import WORD, Struct

BYTE, INT32, INT64 = ir.IntType(8), ir.IntType(32), ir.IntType(64)
ADDRESS = BYTE.as_pointer()

lowerings = imputils.Registry("satcore")
function_types: dict[Any, Any] = {}


class StructType(types.Type):  # type: ignore[misc]
    def __init__(self, kind: type[Struct]) -> None:
        self.fields = {name: (WORD * i, of) for i, (name, of) in enumerate(kind.layout().items())}
        super().__init__(f"{kind.__name__}_{id(kind):x}")

    def field_type(self, name: str) -> Any:
        return numba_type(self.fields[name][1]) if name in self.fields else None


class ArrayType(types.Type):  # type: ignore[misc]
    def __init__(self, element: Any) -> None:
        self.element = element
        super().__init__(f"{element}s")


register_model(StructType)(models.OpaqueModel)
register_model(ArrayType)(models.OpaqueModel)


@cache
def numba_type(kind: Any) -> Any:
    if issubclass(kind, Struct):
        return StructType(kind)
    if issubclass(kind, Array):
        return ArrayType(from_dtype(kind.element))
    return {int: types.int64, float: types.float64, bool: types.boolean}[kind]


def widened(kind: Any) -> Any:
    """The type that a value has once loaded or passed, so that each helper compiles only once."""
    kind = types.unliteral(kind)
    if isinstance(kind, types.Integer):
        return types.int64
    return types.float64 if isinstance(kind, types.Float) else kind


def _template(key: Any, type_call: Callable[..., Any]) -> Any:
    def generic(_: Any, arguments: Any, keywords: Any) -> Any:
        return None if keywords else type_call(*map(widened, arguments))

    members = {"key": staticmethod(key), "generic": generic}
    return type(key.__name__, (templates.AbstractTemplate,), members)


def define(function: Any, type_call: Callable[..., Any], lower_call: Callable[..., Any]) -> Any:
    """Make a function callable in kernels, given its signature rule and its code generator."""
    # A key of its own keeps numba's definitions of a built-in function out of the way.
    key = wraps(function, updated=())(lambda: None)
    lowerings.lower(key, types.VarArg(types.Any))(lower_call)
    function_types[function] = types.Function(_template(key, type_call))
    return function_types[function]


def _mark_region(builder: Any, access: Any, region: str) -> Any:
    """Tell LLVM that regions do not overlap, so a store to an array reloads no field."""
    module, zero = builder.module, INT64(0)
    kind = module.add_metadata([region, module.add_metadata(["satcore"]), zero])
    access.set_metadata("tbaa", module.add_metadata([kind, kind, zero]))
    return access


def _load(context: Any, builder: Any, place: tuple[Any, Any, str]) -> Any:
    pointer, kind, region = place
    data = _mark_region(builder, builder.load(pointer), region)
    value = context.data_model_manager[kind].from_data(builder, data)
    return context.cast(builder, value, kind, widened(kind))


def _store(context: Any, builder: Any, place: tuple[Any, Any, str], value: Any, given: Any) -> None:
    pointer, kind, region = place
    value = context.cast(builder, value, given, kind)
    data = context.data_model_manager[kind].as_data(builder, value)
    _mark_region(builder, builder.store(data, pointer), region)


def _field(context: Any, builder: Any, struct: Any, base: Any, name: str) -> tuple[Any, Any, str]:
    kind = struct.field_type(name)
    pointer = builder.gep(base, [INT64(struct.fields[name][0])], inbounds=True)
    return builder.bitcast(pointer, context.get_data_type(kind).as_pointer()), kind, "." + name


def _item(context: Any, builder: Any, array: Any, base: Any, index: Any) -> tuple[Any, Any, str]:
    first = builder.bitcast(base, context.get_data_type(array.element).as_pointer())
    return builder.gep(first, [index]), array.element, array.name


def _get_field(context: Any, builder: Any, struct: Any, base: Any, name: str) -> Any:
    return _load(context, builder, _field(context, builder, struct, base, name))


def _set_field(context: Any, builder: Any, call: Any, values: Any, name: str) -> None:
    place = _field(context, builder, call.args[0], values[0], name)
    _store(context, builder, place, values[1], call.args[1])


def _get_item(context: Any, builder: Any, call: Any, values: Any) -> Any:
    return _load(context, builder, _item(context, builder, call.args[0], *values))


def _set_item(context: Any, builder: Any, call: Any, values: Any) -> None:
    place = _item(context, builder, call.args[0], *values[:2])
    _store(context, builder, place, values[2], call.args[2])


def _type_subscript(array: Any, index: Any, *stored: Any) -> Any:
    if not isinstance(array, ArrayType) or index not in (types.int64, types.boolean):
        return None
    item = widened(array.element)
    if stored:
        return signature(types.none, array, types.int64, item)
    return signature(item, array, types.int64)


def _as_word(context: Any, builder: Any, value: Any, kind: Any) -> Any:
    if isinstance(kind, StructType):
        return builder.ptrtoint(value, INT64)
    return context.cast(builder, value, kind, types.int64)


def _call(context: Any, builder: Any, call: Any, values: Any) -> Any:
    address, *words = [_as_word(context, builder, *pair) for pair in zip(values, call.args)]
    function = ir.FunctionType(INT64, [INT64] * len(words))
    return builder.call(builder.inttoptr(address, function.as_pointer()), words)


def _prefetch(context: Any, builder: Any, call: Any, values: Any) -> Any:
    pointer = builder.bitcast(_item(context, builder, call.args[0], *values)[0], ADDRESS)
    kind = ir.FunctionType(ir.VoidType(), [ADDRESS, INT32, INT32, INT32])
    function = cgutils.get_or_insert_function(builder.module, kind, "llvm.prefetch.p0")
    builder.call(function, [pointer, INT32(0), INT32(3), INT32(1)])
    return context.get_dummy_value()


def _define_extreme(function: Any, beats: str) -> None:
    """numba's own `min` and `max` are compiled from Python anew in every process."""

    def type_call(*arguments: Any) -> Any:
        kind = types.float64 if types.float64 in arguments else types.int64
        return signature(kind, *[kind] * len(arguments)) if len(arguments) > 1 else None

    def lower_call(_: Any, builder: Any, call: Any, values: Any) -> Any:
        compare = builder.icmp_signed if call.return_type == types.int64 else builder.fcmp_ordered
        return reduce(lambda best, x: builder.select(compare(beats, x, best), x, best), values)

    define(function, type_call, lower_call)


def _define_conversion(function: type) -> None:
    result = numba_type(function)
    define(
        function,
        lambda kind: signature(result, kind),
        lambda context, builder, call, values: context.cast(builder, *values, *call.args, result),
    )


SUBSCRIPTS = {
    key: [_template(key, _type_subscript)] for key in (operator.getitem, operator.setitem)
}
lowerings.lower_getattr_generic(StructType)(_get_field)
lowerings.lower_setattr_generic(StructType)(_set_field)
lowerings.lower(operator.getitem, ArrayType, types.int64)(_get_item)
lowerings.lower(operator.setitem, ArrayType, types.int64, types.Any)(_set_item)
_define_extreme(min, "<")
_define_extreme(max, ">")
_define_conversion(int)
_define_conversion(float)
define(intrinsics.call, lambda *kinds: signature(types.int64, *kinds), _call)
define(intrinsics.prefetch, lambda array, _: signature(types.none, array, types.int64), _prefetch)
define(
    intrinsics.address_of,
    lambda struct: signature(types.int64, struct),
    lambda _, builder, call, values: builder.ptrtoint(values[0], INT64),
)
define(
    intrinsics.struct_at,
    lambda kind, _: signature(kind.instance_type, kind, types.int64),
    lambda _, builder, call, values: builder.inttoptr(values[1], ADDRESS),
)
