"""Arrays, records and named tuples as bare pointers, which makes the kernels as fast as C.

A pointer needs no reference count and no test for a negative index, and the whole state is passed
as one pointer. In return a kernel can only index an array: no slices, no length. Integers are read
as int64, so each kernel compiles once. With NUMBA_BOUNDSCHECK=1 an array's pointer carries its
length, and every index is checked.
"""

import operator
import zlib
from typing import Any

import numba
from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.core.imputils import lower_getattr_generic, lower_setattr_generic
from numba.core.typing.templates import (
    AbstractTemplate,
    AttributeTemplate,
    infer_getattr,
    infer_global,
)
from numba.extending import intrinsic, lower_builtin, models, register_model

CHECKS_BOUNDS = bool(numba.config.BOUNDSCHECK)
MEMBER_BYTES = 16 if CHECKS_BOUNDS else 8


class Items(types.Type):
    """A pointer to an array's items. Arrays of different names are taken not to overlap."""

    def __init__(self, item: Any, name: str) -> None:
        self.item = item
        super().__init__(name=f"Items({item}, {name})")


class Members(types.Type):
    """A pointer to named members: each name maps to a type and a byte offset."""

    def __init__(self, members: dict[str, tuple[Any, int]]) -> None:
        self.members = members
        super().__init__(name=f"Members{zlib.crc32(str(members).encode())}")


register_model(Members)(models.OpaqueModel)


@register_model(Items)
class ItemsModel(models.StructModel):
    def __init__(self, manager: Any, items: Items) -> None:
        members = [("data", types.CPointer(items.item)), ("size", types.int64)]
        super().__init__(manager, items, members if CHECKS_BOUNDS else members[:1])


@intrinsic
def unchecked(_typing_context: Any, kind: Any) -> Any:
    """An entry's argument as a pointer. It is valid until the entry returns."""

    def generate(context: Any, builder: Any, _signature: Any, arguments: Any) -> Any:
        return _bare_value(context, builder, kind, arguments[0])

    return _bare_type(kind)(kind), generate


def _bare_type(kind: Any, name: str = "") -> Any:
    if isinstance(kind, types.Array):
        if kind.ndim != 1 or kind.layout != "C":
            raise TypeError(f"A kernel needs flat, contiguous arrays, not {kind}.")
        return Items(kind.dtype, name)
    if isinstance(kind, types.Record):
        return Members({name: (field.type, field.offset) for name, field in kind.fields.items()})
    if isinstance(kind, types.BaseNamedTuple):
        fields = enumerate(zip(kind.fields, kind, strict=True))
        return Members(
            {key: (_bare_type(part, key), i * MEMBER_BYTES) for i, (key, part) in fields}
        )
    return kind


def _bare_value(context: Any, builder: Any, kind: Any, value: Any) -> Any:
    bare = _bare_type(kind)
    if isinstance(kind, types.Array):
        array = context.make_array(kind)(context, builder, value)
        return context.make_tuple(builder, bare, [array.data, array.nitems][: 1 + CHECKS_BOUNDS])
    if isinstance(kind, types.BaseNamedTuple):
        table = cgutils.alloca_once(builder, cgutils.intp_t, size=len(kind) * MEMBER_BYTES // 8)
        for index, (name, part) in enumerate(zip(kind.fields, kind, strict=True)):
            member = _bare_value(context, builder, part, builder.extract_value(value, index))
            address, member_type, region = _member(context, builder, bare, table, name)
            _store(context, builder, address, member_type, region, member)
        return builder.bitcast(table, cgutils.voidptr_t)
    return builder.bitcast(value, cgutils.voidptr_t) if isinstance(kind, types.Record) else value


def _widened(kind: Any) -> Any:
    return types.int64 if isinstance(kind, types.Integer) and kind.bitwidth < 64 else kind


def _item(context: Any, builder: Any, items: Items, pointer: Any, index: Any) -> Any:
    if CHECKS_BOUNDS:
        cgutils.do_boundscheck(context, builder, index, builder.extract_value(pointer, 1))
    address = builder.gep(builder.extract_value(pointer, 0), [index], inbounds=True)
    return address, items.item, str(items)


def _member(context: Any, builder: Any, members: Members, pointer: Any, name: str) -> Any:
    kind, offset = members.members[name]
    start = builder.bitcast(pointer, cgutils.voidptr_t)
    address = builder.gep(start, [cgutils.intp_t(offset)], inbounds=True)
    typed = builder.bitcast(address, context.get_data_type(kind).as_pointer())
    return typed, kind, f"{members}.{name}"


def _load(context: Any, builder: Any, address: Any, kind: Any, region: str) -> Any:
    data = _within(builder, region, builder.load(address))
    value = context.data_model_manager[kind].from_data(builder, data)
    return context.cast(builder, value, kind, _widened(kind))


def _store(context: Any, builder: Any, address: Any, kind: Any, region: str, value: Any) -> None:
    narrowed = context.cast(builder, value, _widened(kind), kind)
    data = context.data_model_manager[kind].as_data(builder, narrowed)
    _within(builder, region, builder.store(data, address))


def _within(builder: Any, region: str, access: Any) -> Any:
    """Tell LLVM that different regions never overlap, so that it can keep values in registers."""
    node, start = builder.module.add_metadata, ir.IntType(64)(0)
    kind = node([region, node(["flipscope"]), start])
    access.set_metadata("tbaa", node([kind, kind, start]))
    return access


@infer_global(operator.getitem)
class ReadItem(AbstractTemplate):
    def generic(self, arguments: Any, _keywords: Any) -> Any:
        items = arguments[0]
        return _widened(items.item)(items, types.int64) if isinstance(items, Items) else None


@infer_global(operator.setitem)
class WriteItem(AbstractTemplate):
    def generic(self, arguments: Any, _keywords: Any) -> Any:
        items = arguments[0]
        is_ours = isinstance(items, Items)
        return types.none(items, types.int64, _widened(items.item)) if is_ours else None


@infer_getattr
class MemberType(AttributeTemplate):
    key = Members

    def generic_resolve(self, members: Members, name: str) -> Any:
        return _widened(members.members[name][0]) if name in members.members else None


@lower_builtin(operator.getitem, Items, types.Integer)
def _read_item(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    return _load(context, builder, *_item(context, builder, signature.args[0], *arguments))


@lower_builtin(operator.setitem, Items, types.Integer, types.Any)
def _write_item(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
    address, kind, region = _item(context, builder, signature.args[0], *arguments[:2])
    _store(context, builder, address, kind, region, arguments[2])


@lower_getattr_generic(Members)
def _read_member(context: Any, builder: Any, members: Members, pointer: Any, name: str) -> Any:
    return _load(context, builder, *_member(context, builder, members, pointer, name))


@lower_setattr_generic(Members)
def _write_member(context: Any, builder: Any, signature: Any, arguments: Any, name: str) -> None:
    address, kind, region = _member(context, builder, signature.args[0], arguments[0], name)
    value = context.cast(builder, arguments[1], signature.args[1], _widened(kind))
    _store(context, builder, address, kind, region, value)
