"""The Systems page, and the Map's colours for other systems."""

import re

from driving import address_holds, sentence, violations, within
from playwright.sync_api import expect

from cvdash.scenario.presets import PRESETS


def standing_winner(page, system):
    return page.locator(f"[data-panel={system}] .result strong").first


def test_the_panels_follow_an_example_and_a_drag_and_open_in_explore(visit):
    page = visit("/systems?theme=light")
    expect(page.locator(".campaign-picture")).to_have_count(7)
    page.get_by_role("button", name="The spoiler").click()
    expect(standing_winner(page, "plurality")).to_have_text("Right")
    expect(standing_winner(page, "runoff")).to_have_text("Left")

    # Green goes over to the right, and the panels say so before it is let go.
    page.mouse.move(*within(page.locator(".handle.of-candidates").nth(2)))
    page.mouse.down()
    page.mouse.move(*within(page.locator(".electorate .picture"), across=0.8), steps=3)
    expect(standing_winner(page, "plurality")).to_have_text("Left")
    page.mouse.up()
    expect(page.locator("[data-panel][aria-busy=false]")).to_have_count(8)

    page.get_by_role("link", name="Standing still, under a run-off").click()
    expect(sentence(page)).to_contain_text("Left beats Right in the run-off")
    address_holds(page, "theme=light")


def test_in_the_plane_a_run_beyond_the_limit_leaves_the_other_panels(visit):
    page = visit("/systems?dimensions=2&candidates=8&duration=400&candidates.*.opportunism=0.01")
    expect(page.locator(".campaign-picture")).to_have_count(6)
    expect(page.locator("[data-panel=instant_runoff]")).to_contain_text(re.compile("from median.*not computed"))
    assert not violations(page)


def test_the_map_is_counted_again_for_another_systems_colours(visit):
    axes = "x=candidates.0.start:-0.3:-0.22:3&y=candidates.2.start:0.1:0.2:3"
    page = visit(f"/map?{PRESETS['squeeze'].link}&{axes}&color=winner")
    legend = page.locator(".outcomes:visible .legend")
    expect(legend).to_have_text("Right wins")
    page.get_by_label("Colour", exact=True).select_option("borda")
    expect(legend).to_have_text("Middle wins")
    page.get_by_role("link", name="The spoiler").click()
    expect(legend).to_contain_text("Left loses")
