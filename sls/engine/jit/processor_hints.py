"""A branch-free select and a prefetch, as LLVM intrinsics. Neither changes a result."""

from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic


@intrinsic
def only_if(_typing_context: Any, _condition: Any, _value: Any) -> Any:
    """`only_if(condition, value)` is the value or 0, for unpredictable conditions.

    A misprediction costs more than a wasted addition, but LLVM turns plain arithmetic back into a
    branch. So the condition passes through an empty piece of assembly, which it cannot see into.
    """

    def generate(_context: Any, builder: Any, _signature: Any, arguments: Any) -> Any:
        condition, value = arguments
        mask = builder.sext(condition, value.type)
        hidden = builder.asm(ir.FunctionType(mask.type, [mask.type]), "", "=r,0", [mask], False)
        return builder.and_(hidden, value)

    return types.int64(types.boolean, types.int64), generate


@intrinsic
def prefetch(_typing_context: Any, items: Any, _index: Any) -> Any:
    """`prefetch(array, index)` starts to bring an item into the cache, and does not wait."""

    def generate(_context: Any, builder: Any, _signature: Any, arguments: Any) -> None:
        address = builder.gep(builder.extract_value(arguments[0], 0), [arguments[1]])
        to_read, keep_close, as_data = (cgutils.int32_t(flag) for flag in (0, 3, 1))
        given = [builder.bitcast(address, cgutils.voidptr_t), to_read, keep_close, as_data]
        kind = ir.FunctionType(ir.VoidType(), [argument.type for argument in given])
        builder.call(
            cgutils.get_or_insert_function(builder.module, kind, "llvm.prefetch.p0"), given
        )

    return types.none(items, types.int64), generate
