import re

from driving import drag, sentence, shows, slider, type_in, within
from playwright.sync_api import expect

import cvdash
from cvdash.analysis import story


def unfolded(visit, link=""):
    page = shows(visit(f"/?{link}"), link)
    expect(slider(page, "noise")).to_be_hidden()
    page.get_by_text("Beyond the paper", exact=False).last.click()
    return page


def tells_of(page, link):
    shows(page, link)
    expect(sentence(page)).to_have_text(story.sentence(cvdash.simulate(cvdash.Scenario.from_link(link))))
    page.get_by_role("button", name="Reset").click()
    shows(page, "")


def test_each_control_changes_its_field(visit):
    page = unfolded(visit)
    for path, value in {
        "stubbornness": "0.1",
        "noise": "0.002",
        "candidates.1.charisma": "0.2",
        "candidates.1.reach": "0.8",
    }.items():
        slider(page, path).fill(value)
        tells_of(page, f"{path}={value}")
    for path, value in [("turnout", "exponential"), *(("collision", rule) for rule in ("freeze", "stop", "pass"))]:
        page.locator(f'[data-path="{path}"] select').select_option(value)
        tells_of(page, f"{path}={value}")
    page.get_by_label("Right holds ground").check()
    expect(page.locator(".fold .count").first).to_have_text("1 set")
    tells_of(page, "candidates.1.fixed=true")


def test_an_emptied_reach_is_the_open_mindedness_again(visit):
    page = unfolded(visit, "candidates.0.reach=1")
    type_in(page, "candidates.0.reach", "")
    shows(page, "")
    expect(slider(page, "candidates.0.reach")).to_have_value("0.3")


def test_outlets_are_added_set_dragged_and_removed(visit):
    page = unfolded(visit)
    page.get_by_role("button", name="Add an outlet").click()
    slider(page, "media.0.strength").fill("0.2")
    slider(page, "media.0.reach").fill("0.9")
    shows(page, "media=1&media.0.strength=0.2&media.0.reach=0.9")
    outlet, right = (
        within(page.locator(f'[data-drags="{path}"]')) for path in ("media.0.position", "candidates.1.start")
    )
    drag(page, outlet, ((outlet[0] + right[0]) / 2, outlet[1]))
    shows(page, re.compile(r"media\.0\.position=0\.5&"))
    page.get_by_role("button", name="Remove Outlet 1").click()
    shows(page, "")


def test_a_refused_combination_is_named_beside_its_control(visit):
    page = unfolded(visit, "candidates=3")
    rule = page.locator('[data-path="collision"]')
    rule.locator("select").select_option("pass")
    expect(rule.locator(".problem")).to_contain_text("allows two candidates")
    expect(rule.locator("select")).to_have_value("together")
