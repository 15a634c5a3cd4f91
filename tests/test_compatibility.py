"""What was promised still holds. Anything may be added; nothing may go, or change its meaning."""

import json
from pathlib import Path

import promises
import pytest

from cvdash import Scenario

PROMISED = json.loads(promises.RECORD.read_text())
SAVED = Path(__file__).parent / "reference" / "exports"


def broken(then, now, path=()):
    """Objects may gain keys, limits may widen, and results may move within the engine's accuracy."""
    if isinstance(then, dict) and isinstance(now, dict):
        for key in then:
            yield from broken(then[key], now[key], (*path, key)) if key in now else [((*path, key), "is gone")]
    elif path[-1] == "about":
        yield from [] if now == pytest.approx(then, abs=5e-3) else [(path, f"was {then}, and is {now}")]
    elif isinstance(then, list) and isinstance(now, list) and len(then) == len(now):
        for place, both in enumerate(zip(then, now, strict=True)):
            yield from broken(*both, (*path, place))
    elif not (now <= then if path[-1] == "least" else now >= then if path[-1] == "most" else now == then):
        yield path, f"was {then}, and is {now}"


@pytest.mark.parametrize("part", promises.PARTS)
def test_promises_are_kept(part):
    assert list(broken(PROMISED[part.__name__], part())) == []


def test_routes_are_kept(dashboard):
    assert list(broken(PROMISED["routes"], promises.routes(dashboard))) == []


def test_files_exported_by_version_1_still_work():
    script = {}
    exec((SAVED / "script.txt").read_bytes(), script)
    saved = json.loads((SAVED / "scenario.json").read_text())
    assert Scenario.from_file(SAVED / "scenario.json") == script["run"].scenario
    assert list(broken(saved, script["run"].scenario.to_dict())) == []


@pytest.mark.parametrize(
    ("change", "allowed"),
    [
        ({"new": 1, "list": [{"a": 1, "new": 2}], "least": -1, "most": 9, "about": [0.501]}, True),
        ({"list": [{}]}, False),
        ({"list": [{"a": 2}]}, False),
        ({"list": [{"a": 1}, {"a": 1}]}, False),
        ({"least": 1}, False),
        ({"most": 7}, False),
        ({"about": [0.51]}, False),
    ],
)
def test_only_additions_pass(change, allowed):
    then = {"list": [{"a": 1}], "least": 0, "most": 8, "about": [0.5]}
    assert (not list(broken(then, then | change))) == allowed
