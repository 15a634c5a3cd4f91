"""The examples in docs/uncertainty.md."""

import re
import shlex
from pathlib import Path

import pytest

from cvdash.cli import main

pytestmark = pytest.mark.slow

PAGE = (Path(__file__).parents[2] / "docs" / "uncertainty.md").read_text("utf-8")


def blocks(language):
    return "".join(re.findall(rf"^```{language}\n(.*?)^```", PAGE, re.MULTILINE | re.DOTALL))


def test_the_python_prints_what_it_says(capsys):
    exec(blocks("python"), {})
    assert capsys.readouterr().out.splitlines() == re.findall(r"^# (.*)", blocks("python"), re.MULTILINE)


@pytest.mark.parametrize("command", blocks("sh").splitlines())
def test_a_command_runs_with_no_warning(command, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    Path("homework.txt").write_text(blocks("text"))
    assert main(shlex.split(command)[1:]) == 0
    out, err = capsys.readouterr()
    assert (bool(out), err) == (True, "")
