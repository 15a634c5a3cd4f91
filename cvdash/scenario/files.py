"""Reading the JSON and TOML that people save, whatever their editor did to it."""

import codecs
import json
import re
import tomllib
from typing import Any

from cvdash.scenario.errors import ScenarioError, show

LARGEST_FILE = 64_000_000
"""In bytes. Generous, since an exported run with its density is a scenario file too."""
DEEPEST_NESTING = 12
_QUOTED = 50
_TOO_DEEP = f"The text is nested too deeply; the limit is {DEEPEST_NESTING} levels."

_TOKENS = re.compile(r'"(?:[^"\\]|\\.)*+(?:"|\\?$)|[\[\]{}]', re.DOTALL)
_FENCED = re.compile(r"\A(\s*+)```\w*(\n.*\n)```\s*\Z", re.DOTALL)
# tomllib's time and memory grow with the square of a key's parts. No candidate's name has room for this many.
_LONG_KEY = re.compile(r"""(?:\.[ \t]*(?:[\w-]++|"(?:[^"\\\n]|\\.)*+"|'[^'\n]*+')[ \t]*){21}""")


def decode(raw: bytes) -> str:
    if len(raw) > LARGEST_FILE:
        raise ScenarioError("file", f"The file is too large for a scenario; the limit is {LARGEST_FILE:,} bytes.")
    try:
        # JSON's own detection knows byte-order marks, and UTF-16 and UTF-32 without one.
        return codecs.decode(raw, json.detect_encoding(raw)).lstrip("\ufeff").rstrip("\x1a\x00")
    except UnicodeError as error:
        line = raw[: getattr(error, "start", 0)].count(b"\n") + 1
        raise ScenarioError("file", f"Line {line} is not UTF-8 or UTF-16 text. Save the file as UTF-8.") from None


def _check_nesting(text: str) -> None:
    depth = 0
    for token in _TOKENS.finditer(text):
        depth += {"[": 1, "{": 1, "]": -1, "}": -1}.get(token.group(), 0)
        if depth > DEEPEST_NESTING:
            raise ScenarioError("file", _TOO_DEEP)


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    data: dict[str, Any] = {}
    for name, value in pairs:
        if name in data and data[name] != value:
            raise ScenarioError(name[:80], f"{show(name)} is given twice, as {show(data[name])} and {show(value)}.")
        data[name] = value
    return data


def _quoting(error: Exception, text: str) -> str:
    """A parser's complaint, with the line that it is about. Quoting shows up what an editor hides."""
    number = re.search(r"line (\d+)", str(error))
    lines = text.split("\n")[int(number[1]) - 1 :] if number else []
    if not lines:
        return str(error)
    # A whole file may be one line, so a long line is quoted from just before the fault.
    column = re.search(r"column (\d+)", str(error))
    start = max(int(column[1]) - _QUOTED // 2, 0) if column and len(lines[0]) > _QUOTED else 0
    return f"{error}, in {show(lines[0][start : start + _QUOTED].strip(' '))}"


def parse_json(text: str) -> Any:
    _check_nesting(text)
    try:
        return json.loads(text, object_pairs_hook=_without_repeats)
    except ScenarioError:
        raise
    except ValueError as error:
        raise ScenarioError("file", f"This is not valid JSON: {_quoting(error, text)}.") from None


def parse(raw: bytes) -> Any:
    """The scenario in a JSON or TOML file, or in an exported run. It may have been copied with its Markdown fence."""
    text = _FENCED.sub(r"\1\2", decode(raw).replace("\r\n", "\n").replace("\r", "\n"))
    if not text.strip():
        raise ScenarioError("file", "The scenario is empty. Write {} for the default one.")
    if re.match(r"\s*(\{|\[\s*[\]{\d\"])", text):
        data = parse_json(text)
        return data["scenario"] if isinstance(data, dict) and "scenario" in data else data
    if _LONG_KEY.search(text):
        raise ScenarioError("file", _TOO_DEEP)
    try:
        return tomllib.loads(text)
    except RecursionError:
        raise ScenarioError("file", _TOO_DEEP) from None
    except ValueError as error:
        raise ScenarioError("file", f"This is neither JSON nor valid TOML: {_quoting(error, text)}.") from None
