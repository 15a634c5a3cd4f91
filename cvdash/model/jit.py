"""How functions are compiled. With `code_cache`, this is all that leans on numba's internals."""

import functools
import hashlib
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
import numpy as np
from llvmlite.binding import Linkage  # type: ignore[import-untyped]
from numba.core import cgutils, compiler, types
from numba.core.typing import templates
from numba.extending import intrinsic, lower_builtin
from numpy.typing import NDArray

from cvdash.model import code_cache

Array = NDArray[np.float64]
Record = Any
"""One row of a structured array. Compiled functions read and write its fields as attributes."""

_Function = TypeVar("_Function", bound=Callable[..., Any])
_CACHE_LINE = 64
_REORDERING = {"reassoc", "contract", "arcp"}


def _source_digest() -> str:
    digest = hashlib.sha256(f"{numba.__version__} {np.__version__}".encode())
    for path in sorted(Path(__file__).parent.rglob("*.py")):
        digest.update(path.read_bytes())
    return digest.hexdigest()[:16]


ENGINE_VERSION = _source_digest()
"""Changes with any line of the model, so that no cache of results can serve another engine's."""


def _njit(function: Callable[..., Any], cache: Any, **options: Any) -> Any:
    # Compiled functions never allocate, so reference counting is off: it would cost more than a short loop.
    options |= {"no_cfunc_wrapper": True, "_nrt": False}
    dispatcher: Any = numba.njit(nogil=True, error_model="numpy", **options)(function)
    dispatcher._cache = cache(dispatcher)
    return dispatcher


def compiled(function: _Function) -> _Function:
    """Compile a function that only other compiled functions call. It may not allocate."""
    return cast("_Function", _njit(function, code_cache.Provenance, no_cpython_wrapper=True, fastmath=False))


kernel = compiled  # Its name in version 1.0, whose recipe for a new force used it.


def vectorised(function: _Function) -> _Function:
    """Like `compiled`, but arithmetic may be reordered, so that loops use SIMD. NaN and infinity keep their meaning."""
    return cast("_Function", _njit(function, code_cache.Provenance, fastmath=_REORDERING, no_cpython_wrapper=True))


def inlined(function: _Function) -> _Function:
    """Like `vectorised`, for a function that LLVM might not inline unasked: a call would keep a loop scalar."""
    return cast(
        "_Function",
        _njit(function, code_cache.Provenance, fastmath=_REORDERING, forceinline=True, no_cpython_wrapper=True),
    )


class _WholeProgram(compiler.Compiler):
    """Tells LLVM that nothing else calls this function's callees, so that it can drop the arguments they do not use.

    numba passes a NamedTuple as its members, and an array as seven words. Copying those took a sixth of a run.
    """

    def compile_extra(self, function: Any) -> Any:
        library = self.state.library = self.state.targetctx.codegen().create_library(function.__qualname__)
        library.enable_object_caching()
        optimise = library._optimize_final_module

        def hide_callees_and_optimise() -> None:
            for linked in library._final_module.functions:
                if linked.linkage == Linkage.linkonce_odr:
                    # Under its old name, code that is compiled later could call this copy, with the old arguments.
                    linked.linkage, linked.name = Linkage.internal, f"{linked.name}.internal"
            optimise()

        library._optimize_final_module = hide_callees_and_optimise
        return super().compile_extra(function)  # type: ignore[no-untyped-call]


def entry(function: _Function) -> _Function:
    """Compile a function that Python calls, and keep the machine code on disk."""
    return cast("_Function", _njit(function, code_cache.DiskCache, pipeline_class=_WholeProgram))


def uncompiled(function: _Function) -> _Function:
    """The plain Python of a compiled function, for a small formula that Python needs too."""
    return cast("_Function", cast("Any", function).py_func)


def generic(declaration: _Function) -> _Function:
    """Declare a function whose body depends on its first argument's type, as with `functools.singledispatch`.

    The choice is made while compiling, and so costs nothing at run time. Give each body with `implements`.
    """
    bodies = code_cache.GENERIC_BODIES[declaration] = {}

    def body_for(arguments: Any) -> Any:
        return types.Dispatcher(bodies[code_cache.python_type(arguments[0])])

    class Typing(templates.AbstractTemplate):
        key = staticmethod(declaration)

        def generic(self, arguments: Any, keywords: Any) -> Any:
            return self.context.resolve_function_type(body_for(arguments), arguments, keywords)

    def call(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return context.get_function(body_for(signature.args), signature)(builder, arguments)

    templates.infer_global(declaration, types.Function(Typing))
    lower_builtin(declaration, types.VarArg(types.Any))(call)
    return declaration


def implements(declaration: Callable[..., Any], first_type: Any) -> Callable[[_Function], _Function]:
    """Make a compiled function the body of a `generic` one, for a NamedTuple class or a structured dtype."""
    return functools.partial(_register, code_cache.GENERIC_BODIES[declaration], first_type)


def _register(bodies: dict[Any, Any], first_type: Any, function: _Function) -> _Function:
    if bodies.setdefault(first_type, function) is not function:
        raise TypeError(f"{bodies[first_type].__name__} already implements this function for {first_type}.")
    return function


def _copy_record(_context: Any, target: Any, source: Any) -> Any:
    def generate(context: Any, builder: Any, _signature: Any, arguments: Any) -> Any:
        cgutils.raw_memcpy(builder, arguments[0], arguments[1], context.get_constant(types.intp, source.size), 1)
        return context.get_dummy_value()

    return (types.none(target, source), generate) if target == source else None


def _float_from_bits(_context: Any, bits: Any) -> Any:
    result = types.float32 if bits == types.int32 else types.float64

    def generate(context: Any, builder: Any, _signature: Any, arguments: Any) -> Any:
        return builder.bitcast(arguments[0], context.get_value_type(result))

    return result(bits), generate


_CALLBACK = types.ExternalFunctionPointer(types.int32(types.float64), get_pointer=int)


def _call_back(_context: Any, _address: Any, _number: Any) -> Any:
    def generate(context: Any, builder: Any, _signature: Any, arguments: Any) -> Any:
        pointer = context.get_function_pointer_type(_CALLBACK)
        builder.call(builder.inttoptr(arguments[0], pointer), [arguments[1]])
        return context.get_dummy_value()

    return types.none(types.int64, types.float64), generate


copy_record = cast("Callable[[Record, Record], None]", intrinsic(_copy_record))
"""Copy the second record into the first."""
float_from_bits = cast("Callable[[Any], float]", intrinsic(_float_from_bits))
"""The float that has the bits of an int64; or the single-precision float, of an int32."""
call_back = cast("Callable[[int, float], None]", intrinsic(_call_back))
"""Call the C function `int f(double)` at an address. The address is data, so no function needs its own compilation."""


def aligned_zeros(rows: int, columns: int, dtype: Any = np.float64) -> NDArray[Any]:
    """A table that begins on a cache line; vector loads that straddle two take twice as long."""
    size = rows * columns * np.dtype(dtype).itemsize
    room = np.zeros(size + _CACHE_LINE, np.uint8)
    table: NDArray[Any] = room[-room.ctypes.data % _CACHE_LINE :][:size].view(dtype)
    return table.reshape(rows, columns)


@compiled
def copy(target: Array, source: Array) -> None:
    """Slice assignment would allocate."""
    for i in range(len(target)):
        target[i] = source[i]
