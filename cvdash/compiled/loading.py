"""Getting the machine code into this process: from the disk, once another process has compiled it.

Compiling is done apart, so that it holds up no thread, can run at low priority, and can be interrupted. A lock on the
folder sees that only one process compiles, however many want the code.
"""

import atexit
import contextlib
import logging
import os
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Sequence
from functools import cache
from importlib.util import find_spec
from pathlib import Path

from cvdash.compiled import code_cache

_POLL_SECONDS = 0.1
_BACKGROUND_NICENESS = 10
# A compiler that was killed is started again, but not for ever.
_MOST_ATTEMPTS = 3

_log = logging.getLogger(__name__)
_lock = threading.Lock()
_loaded: set[str] = set()
_failures: list[str] = []


@cache
def _obstacle_at_start() -> str | None:
    if os.environ.get("NUMBA_DISABLE_JIT", "0") not in ("", "0"):
        return "NUMBA_DISABLE_JIT is set"
    try:
        if find_spec("numba") is None:
            return "numba is not installed"
        code_cache.folder()
    except (ImportError, ValueError):
        return "numba is not installed"
    except OSError:
        return "there is no folder to write the code to; set CVDASH_KERNEL_DIR"
    return None


def obstacle() -> str | None:
    """Why there can be no compiled code, if there cannot."""
    return _obstacle_at_start() or next(iter(_failures), None)


def _fail(reason: str) -> None:
    _failures.append(reason)
    _log.warning("The model could not be compiled, so it will run more slowly: %s", reason)


def is_ready(part: str) -> bool:
    """If the part is on disk, this loads it, which takes about a second."""
    if part in _loaded:
        return True
    with _lock:
        if part not in _loaded and not obstacle() and code_cache.is_whole(part):
            try:
                from cvdash.compiled.warm_up import warm_up

                warm_up(part)
                _loaded.add(part)
            except Exception as error:
                _fail(f"{type(error).__name__}: {error}")
    return part in _loaded


def _compile(parts: Sequence[str], niceness: int) -> tuple[int, str]:
    """Returns the compiling process's exit code, and its last words. Each part is loaded as soon as it is done."""
    folder, package = code_cache.folder(), Path(__file__).parents[2]
    # The process must find this very copy of the package, wherever it was imported from.
    search_path = os.pathsep.join(filter(None, [str(package), *sys.path]))
    environment = os.environ | {"CVDASH_KERNEL_DIR": str(folder.parent), "PYTHONPATH": search_path}
    command = [sys.executable, "-P", "-m", __package__, str(os.getpid()), str(niceness), folder.name, *parts]
    with tempfile.TemporaryFile(dir=folder) as output:
        # In a process group of its own, it does not get the terminal's Ctrl-C. It is ended from here.
        process = subprocess.Popen(
            command, env=environment, stdin=subprocess.PIPE, stdout=output, stderr=output, process_group=0
        )
        atexit.register(process.kill)
        with process:
            try:
                while process.poll() is None:
                    time.sleep(_POLL_SECONDS)
                    all(map(is_ready, parts))
            finally:
                process.kill()
                atexit.unregister(process.kill)
        output.seek(0)
        return process.returncode, output.read().decode(errors="replace").strip().rpartition("\n")[2]


def wait_for(parts: Sequence[str], *, in_background: bool = False) -> bool:
    """Have these parts compiled and loaded. Returns False if there is an `obstacle`."""
    from filelock import FileLock, Timeout

    attempts = 0
    while not all(map(is_ready, parts)) and not obstacle():
        try:
            with contextlib.suppress(Timeout), FileLock(code_cache.folder() / "lock", timeout=_POLL_SECONDS):
                if all(map(is_ready, parts)):
                    break
                (code, words), attempts = _compile(parts, _BACKGROUND_NICENESS * in_background), attempts + 1
                if code > 0 or (attempts == _MOST_ATTEMPTS and not all(map(is_ready, parts))):
                    _fail(words or f"the compiler ended with the code {code}")
        except OSError as error:
            _fail(str(error))
    return all(part in _loaded for part in parts)


@cache
def start_in_background(_process_id: int) -> None:
    """Once in each process, since a thread does not survive a fork."""
    if len(_loaded) < len(code_cache.PARTS) and not obstacle():
        threading.Thread(target=wait_for, args=(code_cache.PARTS,), kwargs={"in_background": True}, daemon=True).start()
