"""How Python functions become machine code.

An `entry` is called from Python with arrays, and hands them to its `kernel`s as pointers
(`unchecked`). Kernels allocate nothing: they return when a buffer is full, and Python grows it.
"""

from collections.abc import Callable
from functools import cache
from operator import itemgetter
from typing import Any, TypeVar, cast

import numba
import numpy as np
from numba import types
from numba.core.codegen import JITCodeLibrary
from numba.core.compiler import Flags, compile_extra
from numba.core.registry import cpu_target
from numba.core.typing.templates import AbstractTemplate, infer_global
from numba.extending import lower_builtin

from sls.engine.jit.cache import ForgivingCache
from sls.engine.jit.pointers import unchecked

__all__ = ["entry", "is_cache_full", "kernel", "new_record", "rare_kernel", "unchecked"]

Function = TypeVar("Function", bound=Callable[..., Any])
Fields = TypeVar("Fields")
ENTRIES: list[Any] = []  # numba's dispatcher for each `entry`


class LinkOnlyLibrary(JITCodeLibrary):
    """A kernel's code, left for its entry to optimize and turn into machine code.

    Numba would do both for each kernel with everything it calls, which takes five times as long.
    """

    def _optimize_final_module(self) -> None:
        pass

    def _finalize_final_module(self) -> None:
        self._finalized = True


def kernel(function: Function) -> Function:
    """A function for compiled callers, inlined into them.

    Python can call only the few that are plain arithmetic or indexing, such as `tape.word`. Most
    reach an intrinsic, or count on compiled integers, and work only below an `entry`.
    """
    return _register(function, inline=True)


def rare_kernel(function: Function) -> Function:
    """A kernel that is large and seldom called, so that inlining would only slow the compiler."""
    return _register(function, inline=False)


def _register(function: Function, inline: bool) -> Function:
    @cache
    def compiled(arguments: tuple[Any, ...]) -> Any:
        flags = Flags()
        flags.no_compile = flags.no_cpython_wrapper = flags.no_cfunc_wrapper = flags.nrt = True
        flags.forceinline, flags.error_model = inline, "numpy"
        contexts = cpu_target.typing_context, cpu_target.target_context
        library = LinkOnlyLibrary(contexts[1].codegen(), function.__name__)
        return compile_extra(*contexts, function, arguments, None, flags, {}, library)

    class Typing(AbstractTemplate):
        key = function

        def generic(self, arguments: Any, keywords: Any) -> Any:
            return None if keywords else compiled(tuple(map(_plain, arguments))).signature

    infer_global(function, types.Function(Typing))

    @lower_builtin(function, types.VarArg(types.Any))
    def lower(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        result = compiled(signature.args)
        context.add_linking_libs([result.library])
        return context.call_internal(builder, result.fndesc, signature, arguments)

    return function


def _plain(kind: Any) -> Any:
    """Constants and enum members as int64, so that a kernel is not compiled once for each."""
    return types.int64 if isinstance(kind, types.IntEnumMember) else types.unliteral(kind)


def entry(function: Function) -> Function:
    """A function for Python callers: compiled on first use, cached on disk; it releases the GIL."""
    dispatcher = numba.njit(no_cfunc_wrapper=True, nogil=True, error_model="numpy")(function)
    dispatcher._cache = ForgivingCache(function)
    ENTRIES.append(dispatcher)
    return cast(Function, dispatcher)


def is_cache_full() -> bool:
    """Whether every entry that has been imported is on disk."""
    return all(each._cache.has_code(cpu_target.target_context) for each in ENTRIES)


class Record(np.void):  # type: ignore[misc]
    """Fields as attributes, as kernels see them. `np.record` does this too, far more slowly."""

    __setattr__ = np.void.__setitem__


def new_record(declaration: type[Fields]) -> Fields:
    """A struct that kernels can change, initially zero, with the fields that a class annotates.

    The class only declares them: the result is a `Record`. An `int` field is an int64.
    """
    return np.zeros(1, _record_type(cast(type, declaration)))[0]


@cache
def _record_type(declaration: type) -> Any:
    fields = declaration.__annotations__
    getters = {name: property(itemgetter(name)) for name in fields}
    layout = np.dtype(list(fields.items()), align=True)
    return np.dtype((type(declaration.__name__, (Record,), getters), layout))
