"""Machine code on disk, filed under a fingerprint of the Python that it was compiled from.

The fingerprint is taken from memory, never from the source files. It covers the bytecode, options and constants of
a function and of everything that it calls. So a process that patches any of them, or whose files were edited after
it imported them, neither loads nor overwrites the machine code of other processes.
"""

import contextlib
import dis
import functools
import hashlib
import os
from collections.abc import Callable, Iterator
from types import CodeType, ModuleType
from typing import Any, cast

import numba
import numpy as np
from numba.core import caching, types
from numba.core.dispatcher import Dispatcher
from numba.core.extending import _Intrinsic

GENERIC_BODIES: dict[Callable[..., Any], dict[Any, Any]] = {}
"""For each `jit.generic` function, its compiled body by the type of its first argument."""

_LIBRARIES = ("builtins", "math", "numpy")


class _UnidentifiableError(Exception):
    """The code reads something that no fingerprint could vouch for."""


def python_type(numba_type: Any) -> Any:
    """The NamedTuple class or the structured dtype that a numba type stands for."""
    return numba_type.dtype if isinstance(numba_type, types.Record) else numba_type.instance_class


def _nested_types(numba_type: Any) -> Iterator[Any]:
    if isinstance(numba_type, types.Record | types.BaseNamedTuple):
        yield python_type(numba_type)
    if isinstance(numba_type, types.Array):
        yield from _nested_types(numba_type.dtype)
    elif isinstance(numba_type, types.BaseTuple):
        for member in cast("Any", numba_type):
            yield from _nested_types(member)


@functools.cache
def _global_names(code: CodeType) -> list[list[str]]:
    """Each global that the code reads, with the attributes that it then takes: `np.floor` is ["np", "floor"]."""
    chains: list[list[str]] = []
    open_chain = False
    for instruction in dis.get_instructions(code):
        if instruction.opname == "LOAD_GLOBAL":
            chains.append([instruction.argval])
            open_chain = True
        elif open_chain and instruction.opname in ("LOAD_ATTR", "LOAD_METHOD"):
            chains[-1].append(instruction.argval)
        elif instruction.opname != "EXTENDED_ARG":
            open_chain = False
    inner = [chain for each in code.co_consts if isinstance(each, CodeType) for chain in _global_names(each)]
    return chains + inner


def _values_read(function: Any) -> Iterator[Any]:
    """What numba freezes into the machine code."""
    yield function.__defaults__
    yield from (cell.cell_contents for cell in function.__closure__ or ())
    for name, *attributes in _global_names(function.__code__):
        value = function.__globals__.get(name, function.__builtins__.get(name))
        while attributes and isinstance(value, ModuleType):
            value = getattr(value, attributes.pop(0), None)
        yield value


def _describe(value: Any, callees: list[Any]) -> str:
    """Text that tells this value from any other, alike in every process. Compiled functions go into `callees`."""
    if value is None or value is ... or isinstance(value, int | float | complex | str | bytes | np.generic | np.dtype):
        return repr(value)
    if isinstance(value, np.ndarray):
        return repr((value.dtype, value.shape, value.tobytes()))
    if isinstance(value, tuple):
        return repr((getattr(value, "_fields", ()), [_describe(each, callees) for each in value]))
    if isinstance(value, set | frozenset):
        return repr(sorted(_describe(each, callees) for each in value))
    if isinstance(value, CodeType):
        parts = (value.co_code, value.co_consts, value.co_names, value.co_varnames, value.co_argcount)
        return _describe(parts, callees)
    if isinstance(value, _Intrinsic):
        return _describe(value._defn.__code__, callees)
    if isinstance(value, Dispatcher) or (callable(value) and value in GENERIC_BODIES):
        callees.append(value)
        return "callee"
    if isinstance(value, type) and hasattr(value, "_fields"):
        defaults = tuple(getattr(value, "_field_defaults", {}).items())
        return _describe((value.__module__, value.__qualname__, value._fields, defaults), callees)
    if isinstance(value, np.ufunc):
        return repr(value)
    if callable(value) and (getattr(value, "__module__", None) or "").partition(".")[0] in _LIBRARIES:
        return f"{value.__module__}.{value.__name__}"
    raise _UnidentifiableError


def _source(dispatcher: Any) -> tuple[str, list[Any]]:
    """A description of one function as it would be compiled now, and the compiled functions that it calls."""
    compiler = dispatcher._compiler
    function, options = compiler.py_func, tuple(sorted(compiler.targetoptions.items()))
    callees: list[Any] = []
    return _describe((function.__code__, options, *_values_read(function)), callees), callees


class Provenance(caching.NullCache):
    """Stores no code, but notes what a function was each time that it was compiled.

    numba keeps that machine code in memory, and links it into later callers even if a patch has since been undone.
    """

    def __init__(self, dispatcher: Any) -> None:
        self._dispatcher = dispatcher
        self.compiled_from: list[tuple[str, list[Any]] | None] = []

    def load_overload(self, sig: Any, target_context: Any) -> Any:
        """numba calls this just before it compiles."""
        try:
            self.compiled_from.append(_source(self._dispatcher))
        except _UnidentifiableError:
            self.compiled_from.append(None)


def _fingerprint(dispatcher: Any, signature: Any, processor: Any) -> str:
    """Raises `_UnidentifiableError` unless compiling now would give the code of the functions as they are now."""
    argument_types = [each for argument in signature for each in _nested_types(argument)]
    described = _describe(tuple(argument_types), [])
    digest = hashlib.sha256(repr((signature, described, processor, vars(numba.config)["BOUNDSCHECK"])).encode())
    functions = [dispatcher]
    for function in functions:
        if function in GENERIC_BODIES:
            bodies = GENERIC_BODIES[function]
            text, callees = "generic", [bodies[each] for each in argument_types if each in bodies]
        else:
            text, callees = source = _source(function)
            if not isinstance(function._cache, Provenance) or any(s != source for s in function._cache.compiled_from):
                raise _UnidentifiableError
        functions += [callee for callee in dict.fromkeys(callees) if callee not in functions]
        digest.update(repr((text, [functions.index(callee) for callee in callees])).encode())
    return digest.hexdigest()[:32]


def _folder() -> str:
    home = os.environ.get("XDG_CACHE_HOME") or os.environ.get("LOCALAPPDATA") or os.path.expanduser("~/.cache")
    root = os.environ.get("CVDASH_KERNEL_DIR") or os.path.join(home, "cvdash")
    return os.path.join(root, f"numba-{numba.__version__}-numpy-{np.__version__}")


class _Locator(caching._CacheLocator):
    """numba's own locators refuse a folder that is read-only, as a container's is."""

    @classmethod
    def from_function(cls, py_func: Callable[..., Any], py_file: str) -> "_Locator":
        return cls()

    def get_cache_path(self) -> str:
        return _folder()

    def get_source_stamp(self) -> str:
        return ""

    def get_disambiguator(self) -> str:
        return ""


class _Serialiser(caching.CompileResultCacheImpl):
    _locator_classes = [_Locator]  # type: ignore[list-item]  # noqa: RUF012


class DiskCache(Provenance):
    """A corrupt or unwritable cache costs a compilation, and nothing else."""

    def _file(self, signature: Any, codegen: Any) -> tuple[Any, Any, str]:
        # Each fingerprint has its own file: processes that shared one could give each other's code the same number.
        function = self._dispatcher._compiler.py_func
        serialiser = _Serialiser(function)  # type: ignore[no-untyped-call]
        key = _fingerprint(self._dispatcher, signature, codegen.magic_tuple())
        return caching.IndexDataCacheFile(_folder(), f"{serialiser.filename_base}.{key}", key), serialiser, key

    def load_overload(self, sig: Any, target_context: Any) -> Any:
        super().load_overload(sig, target_context)
        target_context.refresh()
        with contextlib.suppress(Exception):
            file, serialiser, self._wanted = self._file(sig, target_context.codegen())
            try:
                saved = file.load(self._wanted)
                return saved and serialiser.rebuild(target_context, saved)
            except Exception:
                file.flush()
        return None

    def save_overload(self, sig: Any, cres: Any) -> None:
        with contextlib.suppress(Exception):
            file, serialiser, key = self._file(sig, cres.codegen)
            if key == self._wanted and serialiser.check_cachable(cres):
                os.makedirs(_folder(), exist_ok=True)
                file.save(key, serialiser.reduce(cres))
