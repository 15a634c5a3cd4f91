import io
import json
import os
import subprocess
import sys

import pytest

from cvdash import Scenario, simulate
from cvdash.cli import main
from cvdash.export.formats import FORMATS

LOYAL = Scenario(loyalty=1.12)


@pytest.fixture(autouse=True)
def _files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "mine.json").write_text('{"loyalty": 1.12}')
    (tmp_path / "mine.toml").write_text("loyalty = 1.12")
    (tmp_path / "typo.json").write_text('{"candidates": [{"start": 0, "oportunism": 1}]}')
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(b'{"loyalty": 1.12}')))


@pytest.mark.parametrize(
    "words",
    [
        ["mine.json"],
        ["mine.toml"],
        ["-"],
        ["fig2a"],
        ["http://127.0.0.1:8050/?loyalty=1.12&theme=dark"],
        ["loyalty=1.12"],
        ["--set", "loyalty=1.12"],
        ["fig4a", "--set", "loyalty=1.12", "--set=open_mindedness=0.3"],
    ],
)
def test_a_scenario_comes_from_anywhere(words, capsys):
    assert main(["run", *words, "--format", "json"]) == 0
    out, err = capsys.readouterr()
    assert (json.loads(out), err) == (simulate(LOYAL).to_dict(), "")


def test_the_summary_tells_the_story_then_the_numbers(capsys):
    assert main(["run"]) == 0
    lines = capsys.readouterr().out.splitlines()
    assert lines[0].startswith("Left and Right meet at t = 24.5, then split; Left wins")
    assert lines[3].split() == ["Left", "-1.0000", "-0.0730", "85.03%"]
    assert lines[-1] == "Voters end in three camps: 13.5% at -0.474, 72.3% at 0.000, 13.5% at 0.474"


@pytest.mark.parametrize(("name", "density"), [*((name, False) for name in FORMATS), ("csv", True), ("json", True)])
def test_every_export_is_a_format(name, density, capsys):
    assert main(["run", "fig2a", "--format", name, *["--density"] * density]) == 0
    same = capsys.readouterr().out == "".join(FORMATS[name].write(simulate(LOYAL), density))
    assert same


def test_warnings_stay_out_of_the_output(capsys):
    assert main(["run", "--set", "particles=20", "--format", "json"]) == 0
    out, err = capsys.readouterr()
    assert err == f"cvdash: warning: {json.loads(out)['warnings'][0]['message']}\n"


def test_a_name_cannot_command_the_terminal(capsys):
    assert main(["run", "--set", "candidates.0.name=A\x1b[2J\nB"]) == 0
    out = capsys.readouterr().out
    assert out.startswith("A\\x1b[2J\\nB and Right")
    assert "\x1b" not in out


@pytest.mark.parametrize(
    ("words", "expected"),
    [
        (["--set", "loyalty=0"], "loyalty is 0, but must be a number from 0.01 to 100"),
        (["--set", "loyalty=1,1"], "loyalty is '1,1'"),
        (["--set", "loyalty"], "PATH=VALUE"),
        (["--set", "a\nb=1"], "is not a field"),
        (["--set", "time_step=5"], "time_step is 5, so long that"),
        (["typo.json"], "Did you mean candidates.0.opportunism?"),
        (["missing.json"], "Cannot read 'missing.json': No such file"),
        (["."], "Cannot read '.'"),
        (["fig2aa"], "Did you mean fig2a?"),
    ],
)
def test_bad_input_exits_2_with_one_line(words, expected, capsys):
    assert main(["run", *words]) == 2
    out, err = capsys.readouterr()
    assert (out, err.count("\n")) == ("", 1)
    assert expected in err


def test_a_bad_flag_is_one_line_too(capsys):
    with pytest.raises(SystemExit) as caught:
        main(["run", "--format", "xml"])
    err = capsys.readouterr().err
    assert (caught.value.code, err.count("\n"), "'xml'" in err) == (2, 1, True)


def test_help_lists_the_paths_and_presets(capsys):
    with pytest.raises(SystemExit):
        main(["run", "--help"])
    words = " ".join(capsys.readouterr().out.split())
    assert "candidates.N.start a number from -10 to 10" in words
    assert "fig6a Three unite" in words


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="needs a device that is always full")
def test_a_full_disk_is_one_line():
    with open("/dev/full", "w") as full:
        ended = subprocess.run([sys.executable, "-m", "cvdash", "run"], stdout=full, stderr=subprocess.PIPE, text=True)
    assert (ended.returncode, ended.stderr) == (1, "cvdash: [Errno 28] No space left on device\n")


def test_neither_the_library_nor_the_commands_import_dash():
    code = "import sys, cvdash, cvdash.cli; print([name for name in ('dash', 'flask') if name in sys.modules])"
    assert subprocess.check_output([sys.executable, "-c", code], text=True) == "[]\n"
