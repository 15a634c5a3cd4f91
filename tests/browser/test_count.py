"""Explore's count, and its controls for systems and strategies."""

import re

import pytest
from driving import address_holds, sentence, shows, type_in, violations
from playwright.sync_api import expect

SQUEEZE = (
    "electorate.shape=uniform&open_mindedness=0&loyalty=100&candidates=3&candidates.*.opportunism=0"
    "&candidates.0.start=-0.4&candidates.1.start=0.32"
)


def menu(page, path):
    return page.locator(f'[data-path="{path}"] select')


@pytest.mark.slow
def test_the_count_follows_the_system_and_the_playhead(visit):
    page = visit(f"/?{SQUEEZE}")
    panel = page.locator("#count")
    expect(page.locator(".comparison")).to_contain_text("The systems disagree")
    expect(panel).to_be_hidden()
    page.locator(".comparison button").click()
    expect(panel.get_by_role("row", name="Right").first).to_contain_text("42.0%")
    address_holds(page, "count=1")
    page.get_by_label("Hide the count").click()

    page.get_by_text("Systems and strategies").click()
    expect(page.locator('[data-path="seats"]')).to_be_hidden()
    menu(page, "system").select_option("runoff")
    expect(sentence(page)).to_contain_text("Right beats Left in the run-off")
    expect(panel).to_contain_text("Round 2")
    page.get_by_label("Back to the start").click()
    expect(panel).to_contain_text("at t = 0.0")
    page.get_by_role("button", name="Play", exact=True).click()
    expect(panel).to_contain_text(re.compile(r"at t = (?!0\.0|50\.0)"))
    page.get_by_role("button", name="Pause").click()
    expect(panel).to_contain_text(page.locator(".transport .time").text_content())

    menu(page, "system").select_option("proportional")
    type_in(page, "hurdle", "0.2")
    expect(panel.get_by_role("img", name="Seats, from the left: Left 49, Right 51")).to_be_visible()
    assert not violations(page)


@pytest.mark.slow
def test_a_strategy_turns_on_the_soft_choice_and_the_page_says_so(visit):
    page = shows(visit("/?duration=5"), "duration=5")
    everyone, notice = menu(page, "candidates.*.strategy"), page.locator("#adjusted")
    expect(page.locator(".comparison")).to_be_hidden()
    page.get_by_text("Systems and strategies").click()
    menu(page, "candidates.0.strategy").select_option("base")
    expect(notice).to_contain_text("needs the soft choice")
    expect(everyone).to_have_value("mixed")
    everyone.select_option("win")
    expect(menu(page, "candidates.1.strategy")).to_have_value("win")
    page.get_by_role("button", name="Vote landscape").click()
    expect(page.locator("#about-landscape")).to_contain_text("the chance that a candidate would win")

    menu(page, "choice").select_option("nearest")
    expect(page.locator('[data-path="choice"] .problem')).to_contain_text("Left’s strategy is “Play to win”")
    expect(menu(page, "choice")).to_have_value("soft")

    page.get_by_role("button", name="Two issues").click()
    shows(page, "dimensions=2")
    page.get_by_role("button", name="One issue").click()
    expect(everyone).to_have_value("win")
    everyone.select_option("votes")
    menu(page, "choice").select_option("nearest")
    shows(page, "duration=5")
    expect(notice).to_be_hidden()


@pytest.mark.slow
def test_a_map_along_a_valence_turns_on_the_soft_choice(visit):
    page = visit("/map?duration=5&x=candidates.1.valence:::5")
    expect(page.locator("#adjusted")).to_contain_text("needs the soft choice")
    expect(page.locator(".outcomes[data-state=done]")).to_be_visible()
    address_holds(page, "choice=soft")
    assert page.locator("#adjusted").bounding_box()["y"] < 20, "it must not cover a control that is being dragged"
