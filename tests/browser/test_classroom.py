import html
import re

import segno
from driving import address_holds, painted, shows, type_in
from playwright.sync_api import expect

from cvdash.charts.theme import CANDIDATES
from cvdash.scenario.presets import PRESETS

BLUE = CANDIDATES[0].color


def test_a_pinned_run_stays_behind_the_live_one_and_in_the_link(visit):
    alone = painted(shows(visit("/?loyalty=1.12"), "loyalty=1.12"), ".electorate", BLUE, moving=True)
    page = shows(visit(), "")
    page.get_by_role("button", name="Pin").click()
    type_in(page, "loyalty", "1.12")
    address_holds(page, "/?loyalty=1.12&pin.version=1")
    page = shows(visit(page.url), "loyalty=1.12")
    expect(page.locator(".pinned")).to_contain_text("Loyalty 1.1 → 1.12")
    assert painted(page, ".electorate", BLUE, moving=True)["count"] > alone["count"]
    ghost_bar = page.locator(".votes .bar b").nth(1)
    expect(ghost_bar).to_have_attribute("style", re.compile(r"left: 13\."))
    page.get_by_role("button", name="Back to the start").click()
    expect(ghost_bar).to_have_attribute("style", re.compile(r"left: 4\d\."))
    page.get_by_role("button", name="Pin").click()
    expect(page).to_have_url(re.compile(r"\?loyalty=1.12&t=0$"))
    expect(ghost_bar).to_be_hidden()


def test_the_landscape_is_shown_on_request(visit):
    page = shows(visit(), "")
    orange = CANDIDATES[1].color
    before = painted(page, ".electorate", orange, moving=True)
    with page.expect_response("**/ui/landscape"):
        page.get_by_role("button", name="Landscape").click()
    expect(page.locator(".electorate .y2title")).to_be_visible()
    address_holds(page, "landscape=1")
    # Right's hill reaches over to the left, where Right has no voters.
    for _ in range(100):
        if (now := painted(page, ".electorate", orange, moving=True))["across"] < before["across"] - 0.06:
            break
        page.wait_for_timeout(100)
    assert now["across"] < before["across"] - 0.06
    assert now["count"] > before["count"]


def test_presenter_mode_is_full_screen_large_and_driven_by_keys(visit):
    page = shows(visit(), "")
    size = "() => parseFloat(getComputedStyle(document.querySelector('.sentence')).fontSize)"
    plain, thin = page.evaluate(size), painted(page, ".paths", BLUE, moving=False)["count"]
    page.get_by_role("button", name="Present").click()
    address_holds(page, "present=1")
    expect(page.locator(".masthead")).to_be_hidden()
    expect(page.locator("html:fullscreen")).to_be_attached()
    assert page.evaluate(size) > 1.15 * plain
    for key in ("Home", "ArrowRight", "ArrowRight", "ArrowLeft"):
        page.keyboard.press(key)
    expect(page.locator(".time")).to_have_text("t = 0.2")
    assert painted(page, ".paths", BLUE, moving=False)["count"] > 1.5 * thin
    page.keyboard.press("Space")
    expect(page.get_by_role("button", name="Pause")).to_be_visible()
    page.keyboard.press("n")
    shows(page, PRESETS["fig2a"].link)
    page.keyboard.press("p")
    shows(page, "")
    page.keyboard.press("Escape")
    expect(page.locator(".masthead")).to_be_visible()
    expect(visit("/?present=1").locator(".presenter-hint")).to_be_visible()


def test_the_theme_follows_the_link_then_the_system_and_crosses_pages(visit):
    expect(visit(color_scheme="dark").locator("html")).to_have_attribute("data-theme", "dark")
    page = shows(visit("/?theme=light", color_scheme="dark"), "")
    tick = page.locator(".paths .xtick text").first
    expect(tick).to_have_css("fill", "rgb(29, 38, 51)")
    page.get_by_role("button", name="light and dark").click()
    expect(tick).to_have_css("fill", "rgb(232, 236, 243)")
    page.get_by_role("link", name="Model").click()
    address_holds(page, "/model?theme=dark")


def test_the_embed_code_works_in_another_sites_page(visit, tmp_path):
    page = shows(visit("/?loyalty=1.12"), "loyalty=1.12")
    page.get_by_role("button", name="Share", exact=True).click()
    course = tmp_path / "course.html"
    course.write_text(page.get_by_label("HTML").input_value())
    frame = visit(course.as_uri()).frame_locator("iframe")
    expect(frame.locator(".sentence")).to_contain_text("stay together")
    expect(frame.locator(".masthead")).to_be_hidden()
    expect(frame.get_by_role("link", name="Open in")).to_have_attribute("href", html.unescape(page.url))


def test_share_copies_the_link_shows_its_code_and_says_who_can_reach_it(visit):
    page = shows(visit("/?loyalty=1.12", permissions=["clipboard-read", "clipboard-write"]), "loyalty=1.12")
    page.get_by_role("button", name="Share", exact=True).click()
    page.get_by_role("button", name="Copy link").click()
    expect(page.get_by_text("Copied.")).to_be_visible()
    assert page.evaluate("navigator.clipboard.readText()") == page.url
    code = segno.make_qr(page.url.encode(), error="L").svg_data_uri(light="white", omitsize=True)
    expect(page.get_by_alt_text("QR code")).to_have_attribute("src", code)
    expect(page.get_by_role("dialog")).to_contain_text("cvdash serve --host 0.0.0.0")


def test_a_pin_knows_who_is_who_after_a_removal_and_survives_a_visit_to_another_page(visit):
    page = shows(visit("/?candidates=3&pin.candidates=3"), "candidates=3")
    page.get_by_role("button", name="Remove Left").click()
    expect(page.locator(".pinned")).to_contain_text("Since then: removed Left.")
    page.get_by_role("link", name="Model").click()
    page.get_by_role("link", name="Explore", exact=True).first.click()
    expect(page.locator(".votes .name")).to_have_text(["Right", "Middle", "Stay at home"])
    expect(page.locator(".pinned")).to_contain_text("removed Left")
