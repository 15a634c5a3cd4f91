"""The `cvdash` command. Each subcommand is a module with `add_to(commands)`."""

import argparse
import io
import os
import sys
from collections.abc import Sequence
from typing import NoReturn

from cvdash import __version__, interrupts
from cvdash.cli import batch, compile_model, election, ensemble, fit, run, serve, survey, sweep, threshold
from cvdash.cli.common import printable
from cvdash.scenario import InputError

_COMMANDS = (serve, run, sweep, threshold, ensemble, batch, survey, fit, election, compile_model)


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        self.exit(2, f"{self.prog}: {printable(message)} (see {self.prog} --help)\n")


def _parser() -> argparse.ArgumentParser:
    parser = _Parser(prog="cvdash", description="Candidate Voter Dynamics. With no command, serves the dashboard.")
    parser.add_argument("--version", action="version", version=f"cvdash {__version__}")
    commands = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)
    for command in _COMMANDS:
        command.add_to(commands)
    return parser


def _run(words: list[str]) -> None:
    if not words or (words[0].startswith("--") and words[0] not in ("--help", "--version")):
        words.insert(0, "serve")
    # Python gives None for a stream that was closed before it started. Only the server is of use without its output.
    closed = [name for name in ("stdin", "stdout", "stderr") if getattr(sys, name) is None]
    for name in closed:
        setattr(sys, name, open(os.devnull, "r+"))  # noqa: SIM115
    if "stdout" in closed and words[0] != "serve":
        raise OSError("Standard output is closed, so there is nowhere to write the result.")
    if isinstance(sys.stdout, io.TextIOWrapper):
        # Windows would otherwise write a redirected file in a code page that has no Greek.
        sys.stdout.reconfigure(encoding="utf-8")
    try:
        arguments = _parser().parse_args(words)
        arguments.command(arguments)
    finally:
        # Also after --help, which exits. A failure in Python's own last flush could not be caught.
        sys.stdout.flush()


def main(argv: Sequence[str] | None = None) -> int:
    try:
        interrupts.restore()
        _run(list(sys.argv[1:] if argv is None else argv))
    except InputError as error:
        print(f"cvdash: {printable(error.message)}", file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        print(interrupts.STOPPED, file=sys.stderr)
        return interrupts.STOPPED_STATUS
    except OSError as error:
        # Python's last flush would complain again.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        if isinstance(error, BrokenPipeError):
            # The reader, such as `head`, has had enough.
            return 141
        print(f"cvdash: {printable(str(error))}", file=sys.stderr)
        return 1
    return 0
