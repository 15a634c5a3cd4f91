"""“How sure is this?”, and the controls for a sample and a colour."""

import re

from driving import address_holds, painted, shows, type_in, violations
from playwright.sync_api import expect

import cvdash
from cvdash.charts.theme import CANDIDATES

SHORT = "duration=30&particles=200"


def said(page):
    return page.locator(".polls strong")


def test_the_polls_are_the_ensembles_and_follow_the_scenario_and_their_size(visit):
    page = shows(visit(f"/?{SHORT}"), SHORT)
    alone = painted(page, ".paths", CANDIDATES[0].color, moving=False)["count"]
    expect(page.locator(".polls")).to_be_hidden()
    page.get_by_role("button", name="How sure is this?").click()
    expect(said(page)).to_have_text(f"Ending: {cvdash.ensemble(cvdash.Scenario.from_link(SHORT)).sentence}.")
    assert painted(page, ".paths", CANDIDATES[0].color, moving=False)["count"] > 1.5 * alone
    assert not violations(page)

    people = page.get_by_label("People in each poll")
    people.fill("many")
    people.press("Enter")
    expect(page.locator(".polls .problem")).to_contain_text("'many', but must be a whole number")
    people.fill("200")
    people.press("Enter")
    expect(said(page)).to_contain_text("polls of 200 people")
    address_holds(page, f"?{SHORT}&polls=200")

    page.locator("summary", has_text="Beyond the paper").click()
    type_in(page, "sample", "50")
    expect(said(page)).to_contain_text("polls of 50 people")
    expect(people).to_be_hidden()
    page.get_by_role("button", name="How sure is this?").click()
    expect(page).not_to_have_url(re.compile("polls"))


def test_a_survey_brings_its_size_and_another_electorate_drops_it(visit):
    page = visit("/data")
    page.get_by_role("link", name=re.compile("^2024, General Social Survey")).click()
    size = cvdash.read_survey("gss").waves[-1].effective_size
    shows(page, re.compile("^(?!.*sample)electorate"))
    page.get_by_role("button", name="How sure is this?").click()
    expect(said(page)).to_contain_text(f"polls of {size:,} people")
    expect(page.locator("#polls .about")).to_contain_text("upper limit")
    page.get_by_role("button", name="Reset").click()
    expect(said(page)).to_contain_text("polls of 1,000 people")
    expect(page).not_to_have_url(re.compile("respondents"))


def test_a_colour_is_picked_for_a_candidate(visit):
    page = shows(visit(), "")
    page.locator("summary", has_text="Beyond the paper").click()
    page.get_by_label("Left’s colour", exact=True).fill("#d62728")
    shows(page, "candidates.0.color=%23d62728")
    assert painted(page, ".paths", "#d62728", moving=False)["count"] > 100
    assert not page.locator(f'.stage .badge[color="{CANDIDATES[0].color}"]').count()
    type_in(page, "candidates.0.color", "red")
    expect(page.locator('[data-path="candidates.0.color"] .problem')).to_contain_text("#rrggbb")
