import csv
import io
import json
import xml.etree.ElementTree as ET
from urllib.parse import quote

from driving import painted, saved, sentence, shows
from PIL import Image
from playwright.sync_api import expect
from servers import Dashboard

import cvdash
from cvdash.charts.theme import CANDIDATES

HOSTILE = "=<a href=//x>A</a><img src=x>&lt;%{meta}"
NAMED = f"candidates.0.name={quote(HOSTILE, safe='')}"
CHARTS = ("The electorate", "Votes now", "Positions over time", "Shares over time")


def exporting(page):
    page.get_by_role("button", name="Export").click()
    return lambda row, label: saved(page, page.get_by_role("group", name=row).get_by_role("button", name=label))


def test_data_comes_at_full_precision_and_a_name_is_no_formula(visit):
    save = exporting(shows(visit(f"/?{NAMED}"), NAMED))
    run = cvdash.simulate(cvdash.Scenario.from_link(NAMED))
    data = json.loads(save("Positions and shares", "JSON").path().read_text())
    assert abs(data["positions"] - run.positions).max() < 1e-11
    table = save("Positions and shares", "CSV")
    assert table.suggested_filename == "cvdash-run.csv"
    cells = {cell for row in csv.reader(io.StringIO(table.path().read_text("utf-8-sig"))) for cell in row}
    assert f"'{HOSTILE}" in cells
    assert save("density", "CSV").suggested_filename == "cvdash-density.csv"
    assert repr(HOSTILE) in save("Code", "Python").path().read_text()


def test_a_saved_scenario_opens_again_and_a_bad_file_is_explained(visit, tmp_path):
    file = exporting(shows(visit("/?loyalty=2&media=1"), "loyalty=2&media=1"))("The scenario", "Save").path()
    page = shows(visit(), "")
    exporting(page)
    (tmp_path / "bad.toml").write_text("loyalty = -1")
    page.locator("input[type=file]").set_input_files(tmp_path / "bad.toml")
    expect(page.locator("dialog .problem")).to_contain_text("loyalty is -1")
    page.locator("input[type=file]").set_input_files(file)
    shows(page, "loyalty=2&media=1")


def test_each_chart_is_saved_as_it_is_shown_with_names_as_text(visit):
    page = shows(visit(f"/?{NAMED}&landscape=1&pin.loyalty=2"), NAMED)
    page.get_by_role("slider", name="Time", exact=True).fill("50")
    assert not page.locator(".stage :is(a, img)").count()
    expect(sentence(page)).to_contain_text(HOSTILE)
    save, words = exporting(page), {}
    for chart in CHARTS:
        picture = Image.open(save(chart, "PNG").path()).convert("RGB")
        assert tuple(bytes.fromhex(CANDIDATES[0].color[1:])) in {color for _, color in picture.getcolors(1 << 24)}
        drawing = ET.parse(save(chart, "SVG").path()).getroot()
        assert not drawing.findall(".//{*}a")
        words[chart] = "".join(drawing.itertext())
    assert "The electorate at t = 10.0" in words["The electorate"]
    assert all(HOSTILE in words[chart] for chart in CHARTS[1:])
    # A flag is cut to the room beside it.
    assert HOSTILE[:28] in words["The electorate"]


def test_the_video_plays_and_moves(visit, tmp_path):
    page = shows(visit(), "")
    page.get_by_label("Speed").select_option("4")
    video = exporting(page)("For slides", "Video")
    video.save_as(tmp_path / video.suggested_filename)
    (tmp_path / "slide.html").write_text(f'<video muted preload="auto" src="{video.suggested_filename}"></video>')
    player = visit((tmp_path / "slide.html").as_uri()).locator("video")
    player.evaluate("video => video.readyState > 1 || new Promise((done) => (video.onloadeddata = done))")
    first = player.screenshot()
    player.evaluate("video => video.play().then(() => new Promise((done) => (video.onended = done)))")
    assert player.evaluate("video => video.videoWidth") == 1280
    assert player.evaluate("video => video.currentTime") > 2
    assert player.screenshot() != first


def test_the_html_file_plays_with_the_server_stopped(visit, tmp_path):
    with Dashboard() as server:
        page = shows(visit(f"{server.url}/?{NAMED}"), NAMED)
        exporting(page)("no server", "HTML").save_as(tmp_path / "run.html")
        page.close()
    page = visit((tmp_path / "run.html").as_uri())
    expect(sentence(page)).to_contain_text(f"{HOSTILE} and Right meet")
    expect(page.locator(".time")).to_have_text("t = 50.0")
    assert painted(page, ".electorate", CANDIDATES[0].color, moving=True)["count"] > 500

    still = visit((tmp_path / "run.html").as_uri(), reduced_motion="reduce")
    expect(still.get_by_role("button", name="Play")).to_be_visible()
    still.get_by_role("button", name="Play").click()
    expect(still.locator(".time")).not_to_have_text("t = 50.0")
