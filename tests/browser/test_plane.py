"""Two issues on the page."""

import re
import sys
import xml.etree.ElementTree as ET
from urllib.parse import parse_qs

import pytest
from driving import (
    PHONE,
    address_holds,
    drag,
    printed,
    saved,
    sentence,
    shows,
    slider,
    type_in,
    typed,
    violations,
    within,
)
from PIL import Image
from playwright.sync_api import expect
from servers import ROOT, DashApp

from cvdash.scenario.presets import PRESETS

PLANE = "dimensions=2"
SMALL = f"{PLANE}&particles=400"
MARKUP = "<i>Tax</i>"

_LEANS = """([canvas, across, down]) => {
    const [red, , blue] = canvas.getContext("2d").getImageData(across * canvas.width, down * canvas.height, 1, 1).data;
    return red > blue ? "Right" : "Left";
}"""


def press(page, name):
    page.get_by_role("button", name=name, exact=True).click()


def corners(page):
    """Whose tint the map has toward its top left, top right, bottom left and bottom right."""
    canvas = page.locator(".electorate canvas").last.element_handle()
    return [page.evaluate(_LEANS, [canvas, across, down]) for down in (0.18, 0.76) for across in (0.38, 0.7)]


def handle(page, path):
    return page.locator(f'[data-drags="{path}"]')


def pair_in_link(page, path):
    return [float(each) for each in parse_qs(page.locator(".stage").get_attribute("data-link"))[path][0].split(",")]


def test_from_the_switch_to_an_export(visit, tmp_path):
    page = shows(visit(), "")
    press(page, "Two issues")
    expect(sentence(page)).to_contain_text("left from right")
    assert corners(page) == ["Left", "Right", "Left", "Right"]
    expect(slider(page, "particles")).to_have_attribute("max", "3600")
    expect(typed(page, "candidates.1.start.1")).to_have_value("0.50")
    expect(page.locator('[data-path="noise"]')).to_have_count(0)

    press(page, "Pin")
    type_in(page, "loyalty", "0.65")
    expect(sentence(page)).to_contain_text("top from bottom")
    assert corners(page) == ["Right", "Right", "Left", "Left"]
    page.get_by_text("Beyond the paper", exact=True).last.click()
    type_in(page, "axes.0", MARKUP)
    press(page, f"Table: {MARKUP} over time")
    expect(page.locator("dialog[open] tbody tr").first).to_have_text("0.0−1.001.00")
    page.keyboard.press("Escape")
    press(page, "Table: The electorate")
    cells = page.locator("dialog[open] td").all_text_contents()
    assert [cell for cell in cells if cell.endswith("%") and cell != "0.0%"] == ["25.0%"] * 4
    page.keyboard.press("Escape")

    press(page, "Export")

    def save(row, label):
        return saved(page, page.get_by_role("group", name=row).get_by_role("button", name=label))

    picture = Image.open(save("The electorate", "PNG").path()).convert("RGB")
    upper, lower = (picture.getpixel((0.55 * picture.width, down * picture.height)) for down in (0.2, 0.66))
    assert (upper[0] > upper[2], lower[0] < lower[2]) == (True, True)
    assert MARKUP in "".join(ET.parse(save("The electorate", "SVG").path()).getroot().itertext())
    save("no server", "HTML").save_as(tmp_path / "run.html")
    player = visit((tmp_path / "run.html").as_uri(), reduced_motion="reduce")
    expect(player.locator(".plane .votes .bar b").first).to_be_visible()
    expect(sentence(player)).to_contain_text("top from bottom")


def test_each_space_keeps_its_scenario_and_its_pin(visit):
    line, plane = "loyalty=2&pin.loyalty=1", f"{SMALL}&pin.{PLANE}&pin.particles=400"
    page = shows(visit(f"/?{line}"), "loyalty=2")
    expect(page.locator(".pinned")).to_contain_text("Loyalty 1 → 2")
    press(page, "Two issues")
    expect(shows(page, PLANE).locator(".pinned")).to_be_empty()
    page.get_by_text("Numerics").click()
    expect(page.locator('[data-path="gradient"]')).to_have_count(0)
    type_in(page, "particles", "400")
    press(shows(page, SMALL), "Pin")
    address_holds(page, f"/?{plane}")
    page.reload()
    press(shows(page, SMALL), "One issue")
    address_holds(page, f"/?{line}")
    expect(page.locator(".pinned")).to_contain_text("Loyalty 1 → 2")
    press(page, "Undo")
    address_holds(page, f"/?{plane}")
    press(page, "Reset")
    shows(page, PLANE).go_back()
    shows(page, SMALL)


def test_a_pin_of_the_other_space_waits_there(visit):
    page = shows(visit(f"/?{SMALL}&pin.loyalty=2"), SMALL)
    expect(page).to_have_url(re.compile(f"{SMALL}$"))
    expect(page.locator(".votes .bar b").first).to_be_hidden()
    press(page, "One issue")
    expect(page.locator(".pinned")).to_contain_text("Loyalty 2 → 1.1")


def test_starts_camps_and_outlets_move_by_mouse_and_keyboard(visit):
    page = shows(visit(f"/?{SMALL}&electorate.shape=camps&media=1&duration=10"), re.compile("media"))
    start, camp, outlet = "candidates.0.start", "electorate.camps.1.center", "media.0.position"
    # The other candidate starts at (1, 0.5), and the outlet at (0, 0).
    (right, high), (middle, level) = (within(handle(page, path)) for path in ("candidates.1.start", outlet))
    drag(page, within(handle(page, start)), (middle - (right - middle) / 2, high))
    expect(page.locator(".stage.working")).to_have_count(0)
    assert pair_in_link(page, start) == pytest.approx([-0.5, 0.5], abs=0.015)
    drag(page, within(handle(page, camp)), (middle, level + (level - high)))
    expect(page.locator(".stage.working")).to_have_count(0)
    assert pair_in_link(page, camp) == pytest.approx([0, -0.5], abs=0.015)
    for key in ("ArrowUp", "ArrowUp", "Shift+ArrowLeft"):
        handle(page, outlet).press(key)
    shows(page, re.compile(r"position=-0\.1,0\.02"))
    expect(handle(page, outlet)).to_have_attribute("aria-valuetext", "(−0.1, 0.02)")
    expect(typed(page, f"{outlet}.1")).to_have_value("0.02")


def test_on_a_phone_the_map_and_play_fit_and_a_finger_drags(visit):
    page = shows(visit(f"/?{PRESETS['anes'].link}", **PHONE), PRESETS["anes"].link)
    for part in (".electorate", ".play", ".credit"):
        expect(page.locator(part)).to_be_in_viewport(ratio=0.99)
    expect(page.locator(".credit")).to_have_text(PRESETS["anes"].credit)
    (x, y), finger = within(handle(page, "candidates.0.start")), page.context.new_cdp_session(page)
    for kind, up in (("touchStart", 0), ("touchMove", 40), ("touchMove", 100)):
        finger.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": [{"x": x, "y": y - up}]})
    finger.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})
    shows(page, re.compile(r"candidates\.0\.start=-0\.3\d*,0\.[2-5]"))
    assert page.evaluate("scrollY") == 0


def test_a_crowded_page_is_accessible_and_prints(visit):
    page = visit(f"/?{SMALL}&candidates=3&electorate.shape=camps&media=1&duration=10&pin.{PLANE}&landscape=1")
    expect(page.locator(".electorate .note")).to_contain_text("a contour every")
    expect(page.locator(".pinned")).not_to_be_empty()
    expect(page.locator(".electorate .picture")).to_have_attribute("aria-label", re.compile(r"Left ends at \("))
    page.evaluate("document.querySelectorAll('details').forEach((fold) => (fold.open = true))")
    assert not violations(page)
    first, *_ = printed(page, "A4")
    assert all(words in first for words in ("The electorate", "Second issue (y) over time", "Shares over time"))


def test_the_components_follow_a_simulation_into_the_plane_and_back(visit):
    with DashApp([sys.executable, ROOT / "tests" / "browser" / "host_app.py"]) as app:
        page = visit(app.url)
        one, starts = page.locator("#one-box"), page.locator("#starts")
        expect(typed(starts, "candidates.1.start.1")).to_be_disabled()
        page.locator("#Plane").click()
        expect(one.locator(".stage.plane .handle")).to_have_count(2)
        expect(slider(starts, "candidates.0.start")).to_have_count(2)
        type_in(starts, "candidates.0.start.1", "0.7")
        slider(starts, "candidates.1.start.1").fill("-0.2")
        expect(page.locator("#heard")).to_contain_text('"start": [1, -0.2]')
        expect(page.locator("#heard")).to_contain_text('"start": [-1, 0.7]')
        type_in(starts, "candidates.0.start.0", "99")
        expect(starts.locator(".problem:not(:empty)")).to_contain_text("99")
        page.locator("#Replace").click()
        expect(one.locator(".stage:not(.plane) .handle")).to_have_count(2)
        expect(typed(starts, "candidates.0.start")).to_have_value("-1.00")
        expect(page.locator("#two-box .stage.plane")).to_have_count(0)
        page.close()
