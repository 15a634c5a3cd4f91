import math
import re

import chance
import pytest
from driving import drag, sentence, shows, slider, type_in, within
from playwright.sync_api import expect

import cvdash
from cvdash.analysis import story
from cvdash.lessons.prose import query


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
        "mean_power": "0.5",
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


def test_the_chosen_interaction_is_run_and_drawn(visit):
    page = unfolded(visit)
    curve = page.locator(".interaction-curve:visible")
    # How high the curve stands at 0, ν/2 and 2ν, as a share of its top.
    heights = "e => [0, 30, 120].map((k) => (50 - e.querySelector('polyline').points[k].y) / 44)"
    wanted = {"step": [1, 1, 0], "exponential": [1, math.exp(-0.5), math.exp(-2)], "tent": [1, 0.5, 0]}
    for name, sways in wanted.items():
        page.locator('[data-path="interaction"] select').select_option(name)
        shows(page, "" if name == "tent" else f"interaction={name}")
        expect(curve).to_have_accessible_name(re.compile(f"^{name}", re.IGNORECASE))
        assert curve.evaluate(heights) == pytest.approx(sways, abs=0.01)


def test_a_result_is_checked_and_the_verdict_goes_with_it(visit):
    fragile = query(chance.scenario(130))
    page = shows(visit(f"/?{fragile}"), fragile)
    page.locator("summary", has_text="Numerics").click()
    check, verdict = page.get_by_role("button", name="Check this result"), page.locator("#verdict p")
    check.click()
    expect(verdict).to_contain_text("The outcome does not hold: with 800 particles")
    page.get_by_role("button", name="Reset").click()
    shows(page, "")
    expect(verdict).to_be_hidden()
    check.click()
    expect(verdict).to_be_visible()
    expect(verdict).to_have_text(cvdash.check(cvdash.Scenario()).sentence)


def test_a_check_beyond_the_servers_limit_points_to_the_command(visit):
    page = shows(visit("/?dimensions=2&particles=4900"), re.compile("particles=4900"))
    page.locator("summary", has_text="Numerics").click()
    page.get_by_role("button", name="Check this result").click()
    expect(page.locator("#verdict")).to_contain_text("cvdash run --check")
