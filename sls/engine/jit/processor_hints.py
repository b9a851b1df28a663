"""Hints on branches and memory, as LLVM intrinsics. None changes a result."""

from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic


@intrinsic
def select(_typing_context: Any, _condition: Any, _if_true: Any, _if_false: Any) -> Any:
    """`select(condition, a, b)` is `a if condition else b`, for unpredictable conditions.

    A misprediction costs more than working out both, so LLVM is told not to make it a branch.
    """

    def generate(_context: Any, builder: Any, _signature: Any, arguments: Any) -> Any:
        chosen = builder.select(*arguments)
        chosen.set_metadata("unpredictable", builder.module.add_metadata([]))
        return chosen

    return types.int64(types.boolean, types.int64, types.int64), generate


@intrinsic
def seldom(_typing_context: Any, _condition: Any) -> Any:
    """`seldom(condition)` is the condition. What it guards is kept out of the usual path's way."""

    def generate(_context: Any, builder: Any, _signature: Any, arguments: Any) -> Any:
        kind = ir.FunctionType(cgutils.bool_t, [cgutils.bool_t] * 2)
        expect = cgutils.get_or_insert_function(builder.module, kind, "llvm.expect.i1")
        return builder.call(expect, [arguments[0], cgutils.false_bit])

    return types.boolean(types.boolean), generate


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
