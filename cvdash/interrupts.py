"""Lets Ctrl-C end the `cvdash` command quietly while the package is still being imported.

Python imports the whole package before it calls `cli.main`. A `KeyboardInterrupt` in that time would print a traceback,
or a library would turn it into an `ImportError`. A program that only imports cvdash keeps its own handling of Ctrl-C.
"""

import os
import signal
import sys
from typing import NoReturn

STOPPED, STOPPED_STATUS = "cvdash: stopped.", 130


def _exit(_signal: int, _frame: object) -> NoReturn:
    if sys.stderr:
        print(STOPPED, file=sys.stderr, flush=True)
    os._exit(STOPPED_STATUS)


def _is_the_command() -> bool:
    """The word before the program's own arguments is its script, or the module after `-m`."""
    program = os.path.basename(sys.orig_argv[-len(sys.argv) :][0]) if sys.orig_argv else ""
    return program in ("cvdash", "cvdash.exe", "-mcvdash")


def restore() -> None:
    """From here on, Ctrl-C raises `KeyboardInterrupt` again, so that work can be ended in good order."""
    if signal.getsignal(signal.SIGINT) is _exit:
        signal.signal(signal.SIGINT, signal.default_int_handler)


if _is_the_command() and signal.getsignal(signal.SIGINT) is signal.default_int_handler:
    signal.signal(signal.SIGINT, _exit)
