"""What people do on any page, and expect to work here."""

import re

import pytest
from driving import PHONE, address_holds, painted, printed, saved, sentence, shows, slider, thumb, type_in, typed
from playwright.sync_api import expect

from cvdash.charts.theme import CANDIDATES


def press(page, name):
    page.get_by_role("button", name=name, exact=True).click()


def test_undo_and_redo_by_button_and_by_key_and_a_drag_is_one_step(visit):
    page = shows(visit(), "")
    loyalty, undo = slider(page, "loyalty"), page.get_by_role("button", name="Undo")
    expect(undo).to_be_disabled()
    page.mouse.move(*thumb(loyalty, 1.1))
    page.mouse.down()
    for value in (1.5, 2):
        page.mouse.move(*thumb(loyalty, value), steps=4)
        dragged = f"loyalty={loyalty.input_value()}"
        shows(page, dragged)
    page.mouse.up()
    expect(undo).to_be_enabled()
    press(page, "Remove Left")
    expect(page.locator("#candidates .entry")).to_have_count(1)
    undo.click()
    shows(page, dragged)
    expect(page.locator("#candidates .entry")).to_have_count(2)
    page.keyboard.press("Control+z")
    shows(page, "")
    expect(typed(page, "loyalty")).to_have_value("1.10")
    page.keyboard.press("Control+Shift+z")
    shows(page, dragged)
    type_in(page, "loyalty", "0.5")
    expect(page.get_by_role("button", name="Redo")).to_be_disabled()
    page.keyboard.press("Control+z")
    shows(page, dragged)
    page.keyboard.press("Control+y")
    shows(page, "loyalty=0.5")


def test_back_undoes_a_preset_and_a_reset(visit):
    page = shows(visit(), "")
    type_in(page, "loyalty", "2")
    shows(page, "loyalty=2")
    page.get_by_label("Preset").select_option("stubborn")
    shows(page, "stubbornness=0.2")
    press(page, "Reset")
    shows(page, "")
    for link in ("stubbornness=0.2", "loyalty=2"):
        page.go_back()
        shows(page, link)
        address_holds(page, link)
    page.go_forward()
    shows(page, "stubbornness=0.2")


def test_the_link_keeps_a_paused_playhead(visit):
    page = shows(visit("/?loyalty=2"), "loyalty=2")
    page.get_by_role("slider", name="Time", exact=True).fill("61")
    address_holds(page, "/?loyalty=2&t=12.2")
    page.reload()
    expect(page.locator(".time")).to_have_text("t = 12.2")
    press(page, "Play")
    expect(page).to_have_url(re.compile("loyalty=2$"))
    expect(shows(visit("/?t=soon"), "").locator(".time")).to_have_text("t = 50.0")


def test_on_a_phone_a_scroll_leaves_a_slider_alone_and_the_paths_are_beside_play(visit):
    page = shows(visit(**PHONE), "")
    for part in (".play", ".paths", ".electorate"):
        expect(page.locator(part)).to_be_in_viewport(ratio=0.99)
    loyalty, finger = slider(page, "loyalty"), page.context.new_cdp_session(page)

    def swipe(value, across, down):
        loyalty.evaluate("slider => slider.scrollIntoView({ block: 'center' })")
        x, y = thumb(loyalty, value)
        for step in range(7):
            point = {"x": x + across * step / 6, "y": y + down * step / 6}
            finger.send(
                "Input.dispatchTouchEvent", {"type": "touchMove" if step else "touchStart", "touchPoints": [point]}
            )
        finger.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})

    swipe(1.1, 90, 2)
    shows(page, re.compile(r"loyalty=1\.[7-9]"))
    value, changes = loyalty.input_value(), []
    shows(page, f"loyalty={value}")
    page.on("request", lambda request: request.url.endswith("/view") and changes.append(request))
    swipe(0.4, 3, -80)
    expect(loyalty).to_have_value(value)
    assert not changes


def test_two_runs_stand_side_by_side_on_one_clock(visit):
    page = shows(visit("/?duration=40"), "duration=40")
    press(page, "Side by side")
    type_in(page, "loyalty", "1.12")
    page.get_by_text("Numerics").click()
    type_in(page, "duration", "50")
    address_holds(page, "/?loyalty=1.12&pin.duration=40&compare=1")
    page.reload()
    expect(sentence(page)).to_contain_text(["then split", "stay together"])
    page.get_by_role("slider", name="Time", exact=True).fill("100")
    expect(page.locator(".electorate h2")).to_have_text(["The electorate at t = 20.0"] * 2)
    pinned, live = (chart.bounding_box() for chart in page.locator(".paths").all())
    assert (pinned["y"], pinned["height"]) == (live["y"], live["height"])
    assert pinned["x"] + pinned["width"] < live["x"]
    press(page, "Side by side")
    expect(page.locator(".pinned")).to_contain_text("drawn faint")
    shows(page, "loyalty=1.12")


def test_the_html_file_keeps_the_pin(visit, tmp_path):
    page = visit("/?loyalty=1.12&pin.version=1")
    expect(page.locator(".pinned")).to_contain_text("then split")
    press(page, "Export")
    saved(page, page.get_by_role("button", name="HTML")).save_as(tmp_path / "run.html")
    played = visit((tmp_path / "run.html").as_uri(), reduced_motion="reduce")
    expect(played.locator(".votes .bar b").nth(1)).to_have_attribute("style", re.compile(r"left: 13\."))


def test_a_candidate_keeps_their_colour_and_a_newcomer_has_a_new_name(visit):
    page = shows(visit(), "")
    press(page, "Remove Left")
    shows(page, re.compile("candidates=1"))
    assert painted(page, ".paths", CANDIDATES[1].color, moving=False)["count"] > 500
    assert painted(page, ".paths", CANDIDATES[0].color, moving=False)["count"] == 0
    for _ in range(4):
        page.get_by_role("button", name="Add a candidate").click()
    for badges in ("#candidates .badge", ".votes li:not(:last-child) .badge"):
        expect(page.locator(badges)).to_have_count(5)
        colors = page.locator(badges).evaluate_all("all => all.map((badge) => badge.getAttribute('color'))")
        assert colors == [CANDIDATES[index].color for index in (1, 0, 2, 3, 4)]
    assert len(set(page.locator(".votes .name").all_text_contents())) == 6


def test_a_message_uses_the_label_that_the_user_sees(visit):
    page = shows(visit(), "")
    for path, words in (("open_mindedness", "Open-mindedness is -20"), ("candidates.1.start", "Right’s start is -20")):
        type_in(page, path, "-20")
        expect(page.locator(f'[data-path="{path}"] .problem')).to_contain_text(words)


def test_the_skip_link_comes_first_and_the_strips_key_is_beside_it(visit):
    page = shows(visit(), "")
    page.keyboard.press("Tab")
    expect(page.get_by_role("link", name="Skip to the content")).to_be_in_viewport()
    page.keyboard.press("Enter")
    expect(page.locator("main")).to_be_focused()
    expect(page.locator(".strip-key")).to_contain_text("together")
    strip, key = (page.locator(part).bounding_box() for part in (".strip", ".strip-key"))
    assert 0 < key["y"] - strip["y"] < 12


@pytest.mark.parametrize("paper", ["A4", "Letter"])
def test_explore_prints_whole_with_its_parameters_and_link(visit, paper):
    page = shows(visit("/?stubbornness=0.015&theme=dark"), "stubbornness=0.015")
    (sheet,) = printed(page, paper)
    for words in ("Positions over time", "100%", "50", "Loyalty", "1.10", "Stubbornness", "0.015", page.url):
        assert words in sheet
    assert "Export" not in sheet
    expect(page.locator("html")).to_have_attribute("data-theme", "dark")


def test_a_callback_is_tried_again_under_the_banner(visit):
    page = shows(visit(), "")
    for trouble, answer in (("busy", lambda route: route.fulfill(status=503)), ("lost", lambda route: route.abort())):
        entries = page.locator("#candidates .entry").count()
        page.route("**/_dash-update-component*", answer)
        page.get_by_role("button", name="Add a candidate").click()
        expect(page.locator("#connection")).to_contain_text(trouble)
        page.unroute("**/_dash-update-component*")
        expect(page.locator("#candidates .entry")).to_have_count(entries + 1)
        expect(page.locator("#connection")).to_be_empty()
