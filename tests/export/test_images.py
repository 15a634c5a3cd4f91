"""Figures as files, as far as that needs no browser. tests/browser/test_figure_files.py draws them."""

import sys

import pytest

import cvdash
from cvdash.charts import print_style, sizes
from cvdash.cli import main


@pytest.mark.parametrize(
    ("text", "pixels"),
    [("column", (1004, 886)), ("slide", (1920, 1080)), ("6 x 4in", (1800, 1200)), ("1001×777", (1001, 777))],
)
def test_a_size_gives_whole_pixels_and_paper_has_300_to_the_inch(text, pixels):
    size = sizes.parse(text)
    assert (int(size.width * size.scale), int(size.height * size.scale)) == pixels


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        (["--output", "run.gif"], "must end in .png, .svg or .pdf"),
        (["--output", "run.png", "--format", "pdf"], "--output ends in .png"),
        (["--output", "run.csv", "--format", "csv"], "> FILE"),
        (["--output", "nowhere/run.png"], "no folder 'nowhere'"),
        (["--size", "column"], "Add --output"),
        (["--format", "png", "--size", "huge"], "such as 120x80mm"),
        (["--format", "png", "--size", "6x4"], "150 to 8,000 px"),
        (["--format", "png", "--size", "100x100in"], "1.56 to 26.7 in"),
    ],
)
def test_a_mistake_is_named_and_nothing_is_written(options, cause, capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert main(["run", *options]) == 2
    assert cause in capsys.readouterr().err
    assert not list(tmp_path.iterdir())


def test_without_kaleido_it_says_what_to_install(monkeypatch, capsys):
    monkeypatch.setitem(sys.modules, "kaleido", None)
    assert main(["run", "--format", "svg"]) == 2
    assert "pip install kaleido" in capsys.readouterr().err


def test_a_browser_that_is_not_there_is_named(monkeypatch, capsys, tmp_path):
    monkeypatch.setenv("BROWSER_PATH", str(tmp_path / "none"))
    assert main(["run", "--format", "svg"]) == 2
    assert "no such program" in capsys.readouterr().err


def test_the_print_style_wraps_a_title_keeps_it_text_and_leaves_the_original():
    name = "<a href=//x>A rather long name</a>"
    original = cvdash.simulate(cvdash.Scenario().with_changes({"candidates.0.name": name})).plot()
    before = original.to_json()
    lines = print_style.applied(original, 321).layout.title.text.split("<br>")
    assert len(lines) == 2
    assert lines[0].startswith("&lt;a href=//x&gt;A rather")
    assert print_style.applied(original, 321, "").layout.title.text == ""
    assert original.to_json() == before
