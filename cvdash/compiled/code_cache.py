"""Where the machine code is kept on disk, and whether it is whole.

numba's own cache does not notice when a function's callee changes. So the folder is named by a digest of the source,
the libraries' versions and the processor. Only the compiling process writes there, and it finishes each part by writing
a checksum. Loading damaged machine code would crash, so a part is loaded only if it matches.
"""

import atexit
import contextlib
import hashlib
import os
import platform
import shutil
import sys
import tempfile
from collections.abc import Callable, Iterable
from functools import cache
from importlib import metadata
from pathlib import Path
from typing import Any, Self

from cvdash.scenario.fields import MOST_CANDIDATES

PARTS = ("paper", "extensions")
"""The modules of `entries`, in the order in which they are compiled."""

_CHECKSUM = "sha256"
_begun: set[str] = set()
_PACKAGE = Path(__file__).parents[1]


def _digest(contents: Iterable[bytes]) -> str:
    return hashlib.sha256(b"".join(contents)).hexdigest()[:16]


def source_digest() -> str:
    return _digest(
        path.read_bytes() for name in ("model", "compiled") for path in sorted((_PACKAGE / name).rglob("*.py"))
    )


SOURCE = source_digest()
"""Of the files as they were when they were imported. It changes with any line of either engine."""


def _processor() -> str:
    if name := os.environ.get("NUMBA_CPU_NAME"):
        return name
    with contextlib.suppress(OSError), open("/proc/cpuinfo") as lines:
        # The first processor's entry ends at an empty line.
        return "".join(
            line
            for line in iter(lambda: lines.readline().strip(), "")
            if line.startswith(("model", "flags", "Features"))
        )
    return platform.processor()


def _is_writable(folder: Path) -> bool:
    try:
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
    except OSError:
        return False
    return True


def _remove_if_mine(folder: str, owner: int) -> None:
    if os.getpid() == owner:
        shutil.rmtree(folder, ignore_errors=True)


@cache
def folder() -> Path:
    """If the usual folder can be neither used nor written, it is one that lasts as long as this process."""
    versions = [
        SOURCE,
        str(MOST_CANDIDATES),
        sys.version,
        metadata.version("numba"),
        metadata.version("numpy"),
        _processor(),
    ]
    name = _digest(version.encode() for version in versions)
    home = os.environ.get("XDG_CACHE_HOME") or os.environ.get("LOCALAPPDATA") or os.path.expanduser("~/.cache")
    usual = Path(os.environ.get("CVDASH_KERNEL_DIR") or Path(home, "cvdash")).absolute() / name
    if _is_writable(usual) or all(_matches(usual / part) for part in PARTS):
        return usual
    temporary = tempfile.mkdtemp(prefix="cvdash-")
    atexit.register(_remove_if_mine, temporary, os.getpid())
    Path(temporary, name).mkdir()
    return Path(temporary, name)


def _checksum(part: Path) -> str:
    return _digest(path.name.encode() + path.read_bytes() for path in sorted(part.glob("*.nb[ic]")))


def _matches(part: Path) -> bool:
    try:
        return (part / _CHECKSUM).read_bytes() == _checksum(part).encode()
    except OSError:
        return False


def is_whole(part: str) -> bool:
    return _matches(folder() / part)


def begin(part: str) -> None:
    """Empty the part's folder, and let this process write there."""
    shutil.rmtree(folder() / part, ignore_errors=True)
    (folder() / part).mkdir()
    _begun.add(part)


def seal(part: str) -> None:
    (folder() / part / _CHECKSUM).write_text(_checksum(folder() / part))


class Locator:
    """Tells numba where an entry's machine code is. Its own locators refuse a read-only folder, as a container has."""

    def __init__(self, part: str) -> None:
        self._path = folder() / part

    @classmethod
    def from_function(cls, function: Callable[..., Any], _file: str) -> Self:
        return cls(function.__module__.rpartition(".")[2])

    def ensure_cache_path(self) -> None:
        if self._path.name not in _begun:
            raise OSError(f"the code in {self._path} does not fit this process; delete that folder")

    def get_cache_path(self) -> str:
        return str(self._path)

    def get_source_stamp(self) -> str:
        """The folder's name already says which source this is."""
        return ""

    def get_disambiguator(self) -> str:
        return "entry"
