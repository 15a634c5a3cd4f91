"""How functions are compiled.

Only those in `entries` are called from Python. Every other function stays plain Python, which a test or a debugger can
call, and is compiled when an entry needs it.
"""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba
from numba import carray  # type: ignore[attr-defined]
from numba.extending import register_jitable

from cvdash.compiled import code_cache

Record = Any
"""One row of a structured array. Compiled functions read and write its fields as attributes."""

_Function = TypeVar("_Function", bound=Callable[..., Any])

# Arithmetic may be reordered, so that loops use SIMD. NaN and infinity keep their meaning.
_OPTIONS: dict[str, Any] = {"error_model": "numpy", "fastmath": {"reassoc", "contract", "arcp"}}


def compiled(function: _Function) -> _Function:
    return register_jitable(**_OPTIONS)(function)


def inlined(function: _Function) -> _Function:
    """For a function that the compiler might not inline unasked, where a call would keep a loop from using SIMD."""
    return register_jitable(forceinline=True, **_OPTIONS)(function)


@register_jitable(locals={"address": numba.types.voidptr})
def uncounted(array: Any) -> Any:
    """A view of a contiguous array that Python keeps alive, as it does an entry's arguments.

    numba counts the references to an ordinary array whenever it is passed on, which took a tenth of a run.
    """
    address = array.ctypes.data
    return carray(address, array.shape, array.dtype)


def _cached(decorator: Callable[[_Function], Any], function: _Function) -> _Function:
    # This is the setting NUMBA_CACHE_LOCATOR_CLASSES. It is put back, for the sake of a user's own functions.
    config: Any = numba.config
    usual, config.CACHE_LOCATOR_CLASSES = config.CACHE_LOCATOR_CLASSES, f"{code_cache.__name__}.Locator"
    try:
        return cast("_Function", decorator(function))
    finally:
        config.CACHE_LOCATOR_CLASSES = usual


def entry(function: _Function) -> _Function:
    """For a function that Python calls. It releases the interpreter's lock, and its machine code is kept on disk."""
    return _cached(numba.njit(nogil=True, cache=True, **_OPTIONS), function)


def argument(signature: Any) -> Callable[[_Function], _Function]:
    """For a function that Python passes to an entry. Its machine code is kept on disk too."""
    return lambda function: _cached(numba.cfunc(signature, cache=True, **_OPTIONS), function)
