"""Sharing a step, presenting it, and following it on a phone."""

import re

from driving import PHONE, shows, slider, type_in, typed
from playwright.sync_api import expect

NUDGE = "/lessons/jump/nudge"


def press(page, name):
    page.get_by_role("button", name=name).click()


def test_share_keeps_a_control_that_was_changed(visit):
    page = visit(NUDGE, reduced_motion="reduce")
    press(page, "Skip")
    # This is the default, which a scenario's link leaves out.
    type_in(page, "loyalty", "1.1")
    shows(page, "")
    page.get_by_role("button", name="Share", exact=True).click()
    other = visit(page.get_by_label("Link", exact=True).input_value())
    expect(typed(other, "loyalty")).to_have_value(re.compile(r"^1\.10?$"))
    expect(slider(other, "loyalty")).to_be_enabled()
    expect(other.locator(".ghost-key")).to_have_text("Faint: the run before your change.")
    press(other, "Reset")
    expect(other).to_have_url(re.compile("/nudge$"))


def test_presenting_keeps_the_full_screen_its_keys_and_three_panels_in_a_row(visit):
    page = visit(NUDGE, reduced_motion="reduce")
    page.set_viewport_size({"width": 1280, "height": 720})
    press(page, "Present")
    press(page, "Skip")
    press(page, "back to γ")
    expect(page.locator(".time")).to_have_text("t = 20.0")
    page.keyboard.press("Space")
    expect(page.locator(".time")).not_to_have_text("t = 20.0")
    press(page, "Ask again")
    expect(page.get_by_role("button", name="Skip")).to_be_visible()
    expect(page.locator("#explanation")).to_be_empty()
    expect(typed(page, "loyalty")).to_have_value("1.12")
    expect(page.locator(":root:fullscreen")).to_be_attached()
    page.get_by_role("link", name=re.compile("^Step 4")).click()
    expect(page).to_have_url(re.compile("figure-2"))
    expect(page.locator("#explanation")).to_be_empty()
    press(page, "Skip")
    titles = page.locator(".panel h3")
    expect(titles).to_have_text(["γ = 1.12", "γ = 1.1", "γ = 1.08"])
    for title in titles.all():
        expect(title).to_be_in_viewport(ratio=1)
    assert len({title.bounding_box()["y"] for title in titles.all()}) == 1


def test_on_a_phone_the_run_and_then_its_explanation_are_on_the_screen(visit):
    page = visit(NUDGE, **PHONE)
    # Playback then stands still.
    page.evaluate("(ask => { window.requestAnimationFrame = (draw) => ask(() => draw(0)); })(requestAnimationFrame)")
    chart = page.locator(".chart.landscape .picture")
    for width, height in ((340, 640), (390, 844), (844, 390)):
        page.set_viewport_size({"width": width, "height": height})
        press(page, "Far to the right")
        expect(chart).to_be_in_viewport(ratio=0.95)
        press(page, "Show the answer")
        expect(page.locator("#explanation p").first).to_be_in_viewport()
        press(page, "back to γ")
        expect(chart).to_be_in_viewport(ratio=0.95)
        slider(page, "loyalty").scroll_into_view_if_needed()
        expect(chart).to_be_in_viewport(ratio=0.95)
        press(page, "Ask again")
        expect(page.locator("#explanation")).to_be_empty()
