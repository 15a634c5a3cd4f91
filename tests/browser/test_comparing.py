"""A pinned run: through Back, in the playback and in exports. And what else Explore must not misstate."""

import json
import xml.etree.ElementTree as ET

import pytest
from driving import address_holds, drag, saved, shows, type_in, typed, within
from PIL import Image
from playwright.sync_api import expect


def press(page, name):
    page.get_by_role("button", name=name, exact=True).click()


def test_back_keeps_the_pin_and_undo_without_a_reload(visit):
    page = shows(visit(), "")
    page.evaluate("window.notReloaded = true")
    page.get_by_label("Preset").select_option("stubborn")
    press(shows(page, "stubbornness=0.2"), "Pin")
    type_in(page, "loyalty", "2")
    address_holds(page, "loyalty=2")
    page.go_back()
    expect(shows(page, "").locator(".pinned")).to_contain_text("Stubbornness 0.2 → 0")
    address_holds(page, "pin.stubbornness=0.2")
    assert page.evaluate("window.notReloaded")
    page.reload()
    press(shows(page, ""), "Undo")
    shows(page, "loyalty=2&stubbornness=0.2")


def test_a_longer_pinned_run_plays_to_its_end_and_is_in_every_export(visit, tmp_path):
    page = shows(visit("/?duration=20&pin.duration=80&compare=1&t=60"), "duration=20")
    titles = page.locator(".electorate h2")
    expect(titles).to_have_text(["The electorate at t = 60.0", "The electorate at t = 20.0"])
    page.get_by_role("slider", name="Time", exact=True).press("End")
    expect(page.locator(".time")).to_have_text("t = 80.0")

    def button(row, label):
        return page.get_by_role("group", name=row).get_by_role("button", name=label)

    press(page, "Export")
    words = "".join(ET.parse(saved(page, button("The electorate", "SVG")).path()).getroot().itertext())
    assert "Pinned: The electorate at t = 80.0" in words
    assert "The electorate at t = 20.0" in words
    assert Image.open(saved(page, button("Votes now", "PNG")).path()).width > 2 * 3 * 480
    page.get_by_role("combobox", name="Of which run").select_option("pinned")
    data = saved(page, button("Positions and shares", "JSON"))
    assert (data.suggested_filename, json.loads(data.path().read_text())["time"][-1]) == ("cvdash-pinned-run.json", 80)
    saved(page, button("no server", "HTML")).save_as(tmp_path / "both.html")
    player = visit((tmp_path / "both.html").as_uri(), reduced_motion="reduce")
    expect(player.locator(".electorate h2")).to_have_text(["The electorate at t = 80.0", "The electorate at t = 20.0"])
    pinned, live = (chart.bounding_box() for chart in player.locator(".electorate").all())
    assert pinned["y"] == live["y"]


def test_a_slow_export_shows_its_work_and_is_asked_for_once(visit):
    page, waiting = shows(visit(), ""), []
    page.route("**/ui/export", lambda route: waiting.append(route))
    press(page, "Export")
    code = page.get_by_role("button", name="Python")
    with page.expect_request("**/ui/export"):
        code.click(click_count=3)
    expect(code).to_have_attribute("aria-busy", "true")
    expect(page.get_by_text("Preparing the file")).to_be_in_viewport()
    with page.expect_download():
        waiting[0].continue_()
    expect(page.get_by_text("Preparing the file")).to_have_count(0)
    assert len(waiting) == 1


def test_an_ambiguous_comma_is_asked_about_and_a_shared_name_is_warned_of(visit):
    page = shows(visit(), "")
    page.get_by_text("Numerics").click()
    type_in(page, "duration", "1,000")
    expect(page.locator('[data-path="duration"] .problem')).to_contain_text("mean 1000 or 1?")
    expect(typed(page, "duration")).to_have_value("1,000")
    type_in(page, "candidates.1.name", "left")
    expect(shows(page, "candidates.1.name=left").locator(".warnings")).to_contain_text(
        "Two candidates are named “Left”"
    )


def test_dragging_a_marker_in_the_plane_puts_the_start_under_the_pointer(visit):
    page = visit("/?dimensions=2&particles=100&duration=5")
    expect(page.get_by_text("Drag a candidate")).to_be_visible()
    expect(page.locator(".time")).to_have_text("t = 5.0")
    target = within(page.locator(".electorate .picture"), 0.45, 0.25)
    drag(page, within(page.locator('.grip[title*="Left"]')), target)
    expect(typed(page, "candidates.0.start.0")).not_to_have_value("-1.00")
    assert within(page.locator('[data-drags="candidates.0.start"]')) == pytest.approx(target, abs=4)
    expect(page.locator(".time")).to_have_text("t = 5.0")


def test_no_label_is_printed_over_another(visit, dashboard):
    page = visit("about:blank", viewport={"width": 340, "height": 640})
    page.add_init_script("""{
        const { fillText, clearRect } = CanvasRenderingContext2D.prototype;
        CanvasRenderingContext2D.prototype.clearRect = function (...box) {
            this.canvas.printed = [];
            clearRect.apply(this, box);
        };
        CanvasRenderingContext2D.prototype.fillText = function (text, x, y, width) {
            this.canvas.printed.push([text, x, x + width, y]);
            fillText.call(this, text, x, y, width);
        };
    }""")
    page.goto(f"{dashboard.url}/?candidates=3&candidates.1.name=A%20rather%20long%20name")
    expect(page.locator(".stage[data-link]")).to_be_attached()
    page.wait_for_function("() => document.querySelector('.paths canvas').printed?.length > 2")
    for labels in page.locator(".picture canvas").evaluate_all("all => all.map((canvas) => canvas.printed ?? [])"):
        for index, (text, left, right, y) in enumerate(labels):
            for other, other_left, other_right, other_y in labels[:index]:
                assert min(right, other_right) - max(left, other_left) <= 1 or abs(y - other_y) >= 10, (text, other)
