"""The figures that the command line draws with kaleido, and the sizes of those that the pages save."""

import re
import shlex
import xml.etree.ElementTree as ET

import pandas
import pypdfium2
import pytest
from driving import saved, shows
from PIL import Image
from servers import ROOT

import cvdash
from cvdash.cli import main

MM = 72 / 25.4


def test_a_run_is_a_png_of_the_given_size_and_resolution(tmp_path):
    assert main(["run", "--set", "dimensions=2", "--output", str(tmp_path / "run.png"), "--size", "4x3in"]) == 0
    picture = Image.open(tmp_path / "run.png")
    assert picture.size == (1200, 900)
    assert picture.info["dpi"] == pytest.approx((300, 300), abs=0.01)
    assert picture.convert("RGB").getpixel((0, 0)) == (255, 255, 255)


def test_a_run_is_one_page_of_pdf_as_wide_as_a_column(tmp_path):
    assert main(["run", "--output", str(tmp_path / "run.pdf"), "--size", "column", "--title", "<b>$5$ & more"]) == 0
    (sheet,) = pypdfium2.PdfDocument(tmp_path / "run.pdf")
    assert sheet.get_size() == pytest.approx((85 * MM, 75 * MM), abs=1)
    assert "<b>$5$ & more" in sheet.get_textpage().get_text_bounded()


def test_a_slide_and_a_column_are_the_same_in_any_window_and_the_page_is_left_as_it_was(visit):
    page = shows(visit("/?version=1", color_scheme="dark"), "")
    page.get_by_role("button", name="Export").click()
    ticks = []
    for window in ({"width": 1366, "height": 768}, {"width": 420, "height": 900}):
        page.set_viewport_size(window)
        buttons = page.get_by_role("group", name="Positions over time")
        page.get_by_label("Size of the image").select_option("slide")
        assert Image.open(saved(page, buttons.get_by_text("PNG")).path()).size == (1920, 1080)
        page.get_by_label("Size of the image").select_option("column")
        picture = Image.open(saved(page, buttons.get_by_text("PNG")).path()).convert("RGB")
        assert (picture.size, picture.getpixel((0, 0))) == ((1004, 886), (255, 255, 255))
        drawing = ET.parse(saved(page, buttons.get_by_text("SVG")).path()).getroot()
        ticks.append([(text.text, text.get("transform")) for text in drawing.iterfind(".//{*}text")])
        area, canvas = (page.locator(f".paths {part}").first.bounding_box() for part in (".plot-area", "canvas"))
        assert canvas["width"] == pytest.approx(area["width"], abs=1)
    assert ticks[0] == ticks[1]


def test_a_sweep_goes_to_standard_output_as_svg(capsysbinary):
    assert main(["sweep", "--vary", "loyalty=1:1.2:3", "--vary", "duration=30:40:2", "--format", "svg"]) == 0
    assert "together" in "".join(ET.fromstring(capsysbinary.readouterr().out).itertext())


def test_an_ensemble_is_drawn_by_its_winners(tmp_path):
    assert main(["ensemble", "--draws", "5", "--color", "winner", "--output", str(tmp_path / "polls.svg")]) == 0
    assert "Left" in "".join(ET.parse(tmp_path / "polls.svg").getroot().itertext())


def test_the_map_saves_a_slide_and_the_script_that_makes_it(visit, tmp_path, monkeypatch):
    page = visit("/map?duration=30&x=loyalty:1:1.3:4&y=open_mindedness:0.2:0.3:4&color=winner")
    chart = page.locator(".outcomes[data-state=done]")
    chart.get_by_label("Size of the image").select_option("slide")
    assert Image.open(saved(page, chart.get_by_role("button", name="PNG")).path()).size == (1920, 1080)
    script, names = saved(page, chart.get_by_role("button", name="Python")).path().read_text("utf-8"), {}
    monkeypatch.chdir(tmp_path)
    exec(script, names)
    table = pandas.read_csv(saved(page, chart.get_by_role("button", name="CSV")).path())
    columns = ["loyalty", "open_mindedness", "position_0"]
    assert names["sweep"].to_dataframe()[columns].to_numpy() == pytest.approx(table[columns].to_numpy(), abs=1e-12)
    assert names["figure"].data[0].name.endswith("wins")
    assert f"cvdash {cvdash.__version__}" in script


def test_the_examples_in_the_manual_write_their_files(tmp_path, monkeypatch):
    manual = (ROOT / "docs" / "figures.md").read_text("utf-8")
    monkeypatch.chdir(tmp_path)
    exec(re.search(r"```python\n(.*?)```", manual, re.DOTALL)[1], {})
    assert (tmp_path / "run.pdf").read_bytes().startswith(b"%PDF")
    for command in re.findall(r"^cvdash (.*)", manual, re.MULTILINE):
        assert main(shlex.split(command)) == 0
    assert sorted(path.name for path in tmp_path.iterdir()) == ["jump.svg", "run.pdf"]
