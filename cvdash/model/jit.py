"""How kernels are compiled and cached. Everything that leans on numba's internals is here."""

import contextlib
import hashlib
import os
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
import numpy as np
from numba.core import caching, cgutils, types
from numba.extending import intrinsic
from numpy.typing import NDArray

Array = NDArray[np.float64]
Record = Any
"""One row of a structured array. Kernels read and write its fields as attributes."""

_Function = TypeVar("_Function", bound=Callable[..., Any])


def _source_digest() -> str:
    digest = hashlib.sha256(f"{numba.__version__} {np.__version__}".encode())
    for path in sorted(Path(__file__).parent.rglob("*.py")):
        digest.update(path.read_bytes())
    return digest.hexdigest()[:16]


ENGINE_VERSION = _source_digest()
"""Changes with any line of the model, so no cache can serve another engine's work."""


class _Locator(caching._CacheLocator):
    """numba's own locators miss changes to a callee's file, and refuse a read-only folder."""

    def __init__(self, function: Callable[..., Any], source: str) -> None:
        self._py_file = source
        self._name = function.__name__

    @classmethod
    def from_function(cls, py_func: Callable[..., Any], py_file: str) -> "_Locator":
        return cls(py_func, py_file)

    def get_cache_path(self) -> str:
        home = os.environ.get("XDG_CACHE_HOME") or os.environ.get("LOCALAPPDATA") or os.path.expanduser("~/.cache")
        return os.path.join(os.environ.get("CVDASH_KERNEL_DIR") or os.path.join(home, "cvdash"), ENGINE_VERSION)

    def get_source_stamp(self) -> str:
        return ENGINE_VERSION

    def get_disambiguator(self) -> str:
        return self._name


class _CacheImpl(caching.CompileResultCacheImpl):
    _locator_classes = [_Locator]  # noqa: RUF012


class _Cache(caching.FunctionCache):
    """A corrupt or unwritable cache costs a compilation, and nothing else."""

    _impl_class = _CacheImpl

    def load_overload(self, sig: Any, target_context: Any) -> Any:
        try:
            return super().load_overload(sig, target_context)  # type: ignore[no-untyped-call]
        except Exception:
            with contextlib.suppress(OSError):
                self.flush()  # type: ignore[no-untyped-call]
            return None

    def save_overload(self, sig: Any, data: Any) -> None:
        with contextlib.suppress(Exception):
            super().save_overload(sig, data)  # type: ignore[no-untyped-call]


def _compiled(function: Callable[..., Any], **options: Any) -> Any:
    # Kernels never allocate, so reference counting is off: it would cost more than a short loop.
    options |= {"no_cfunc_wrapper": True, "_nrt": False}
    return numba.njit(nogil=True, error_model="numpy", **options)(function)


def kernel(function: _Function) -> _Function:
    """Compile a function that only other kernels call."""
    return cast("_Function", _compiled(function, no_cpython_wrapper=True, fastmath=False))


def hot_loop(function: _Function) -> _Function:
    """A kernel whose arithmetic may be reordered, so that it vectorises. NaN and infinity keep their meaning."""
    return cast("_Function", _compiled(function, no_cpython_wrapper=True, fastmath={"reassoc", "contract", "arcp"}))


def entry(function: _Function) -> _Function:
    """Compile a function that Python calls, and keep the result on disk."""
    dispatcher = _compiled(function)
    dispatcher._cache = _Cache(function)  # type: ignore[no-untyped-call]
    return cast("_Function", dispatcher)


def _copy_record(_context: Any, target: Any, source: Any) -> Any:
    def generate(context: Any, builder: Any, _signature: Any, arguments: Any) -> Any:
        cgutils.raw_memcpy(builder, arguments[0], arguments[1], context.get_constant(types.intp, source.size), 1)
        return context.get_dummy_value()

    return (types.none(target, source), generate) if target == source else None


def _float_from_bits(_context: Any, _bits: Any) -> Any:
    def generate(context: Any, builder: Any, _signature: Any, arguments: Any) -> Any:
        return builder.bitcast(arguments[0], context.get_value_type(types.float64))

    return types.float64(types.int64), generate


copy_record = cast("Callable[[Record, Record], None]", intrinsic(_copy_record))
float_from_bits = cast("Callable[[Any], float]", intrinsic(_float_from_bits))


@kernel
def copy(target: Array, source: Array) -> None:
    """Slice assignment would allocate."""
    for i in range(len(target)):
        target[i] = source[i]
