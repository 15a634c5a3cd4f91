"""Changing a run from the playhead on, as a user does."""

import re

from driving import drag, painted, sentence, shows, slider, type_in, typed, violations, within
from playwright.sync_api import expect

from cvdash import Scenario
from cvdash.charts import theme


def change(time, value):
    return f"timeline=1&timeline.0.time={time}&timeline.0.path=loyalty&timeline.0.value={value}"


def seek(page, fraction):
    page.get_by_role("slider", name="Time", exact=True).fill(str(round(250 * fraction)))


def test_a_change_is_made_moved_edited_removed_and_undone(visit):
    page = shows(visit(), "")
    from_here = page.get_by_role("button", name="Change from here")
    expect(from_here).to_have_count(0)
    seek(page, 0.4)
    from_here.click()
    slider(page, "loyalty").press("ArrowRight")
    shows(page, change(20, 1.11))
    type_in(page, "loyalty", "1.5")
    shows(page, change(20, 1.5))
    expect(sentence(page)).to_contain_text("stay together")
    expect(page.locator('[data-path="loyalty"]')).to_contain_text("This is the value at t = 20. It starts at 1.1.")

    type_in(page, "candidates.0.start", "0")
    expect(page.locator('[data-path="candidates.0.start"]')).to_contain_text("Left’s start cannot change during a run")
    assert not violations(page)
    page.get_by_role("button", name="Done").click()
    expect(typed(page, "loyalty")).to_have_value("1.10")
    expect(page.locator('[data-path="loyalty"]')).to_contain_text("Later: 1.5 from t = 20.")

    mark = page.locator('[data-moves="timeline.0.time"]')
    expect(mark).to_have_accessible_name("Loyalty → 1.5")
    mark.press("Shift+ArrowLeft")
    shows(page, change(15, 1.5))
    x, y = within(mark)
    drag(page, (x, y), (x + 2000, y))
    shows(page, change(50, 1.5))
    expect(page.locator(".warnings")).to_contain_text("never happens")
    mark.press("Enter")
    expect(slider(page, "timeline.0.value")).to_be_focused()
    page.keyboard.press("ArrowRight")
    shows(page, change(50, 1.51))
    expect(page.locator('[data-path="loyalty"] .when')).to_be_empty()
    mark.press("Delete")
    shows(page, "")
    expect(page.locator('[data-path="timeline.0.value"]')).to_have_count(0)
    page.keyboard.press("Control+z")
    shows(page, re.compile("timeline.0.time=50"))


def test_a_candidate_enters_and_another_drops_out(visit):
    page = shows(visit("/?t=30"), "")
    page.get_by_role("button", name="Change from here").click()
    page.get_by_role("button", name="A candidate enters").click()
    page.get_by_role("button", name="Left drops out").click()
    shows(page, "candidates=3&candidates.0.leaves=30&candidates.2.enters=30")
    expect(sentence(page)).to_contain_text("Middle enters at t = 30.0 and Left drops out at t = 30.0.")
    left, _, middle = (look.color for look in theme.CANDIDATES[:3])
    for fraction, row, words, there, absent in ((0.2, 2, "enters later", left, middle), (1, 0, "out", middle, left)):
        seek(page, fraction)
        expect(page.locator(".votes .share").nth(row)).to_have_text(words)
        assert painted(page, ".electorate", there, moving=True)["solid"] > 100
        assert painted(page, ".electorate", absent, moving=True)["solid"] == 0
    page.get_by_role("button", name="Table: Positions over time").click()
    expect(page.locator("dialog[open] tbody tr").last.locator("td").nth(1)).to_have_text("not running")


def test_primaries_in_the_plane_and_the_way_back_to_the_line(visit):
    parties = {"candidates.0.party": "left", "candidates.1.party": "right", "candidates.2.party": "right"}
    three = Scenario(dimensions=2, particles=100, duration=10).with_changes({"candidates": 3, **parties, "primary": 5})
    page = shows(visit(three.to_link() + "&t=2"), re.compile("primary=5"))
    expect(page.locator(".votes")).to_contain_text("Primaries now")
    expect(page.locator(".votes")).to_contain_text("Left (left party)")
    seek(page, 0.8)
    expect(page.locator(".votes .absent")).to_have_count(1)
    page.get_by_role("button", name="Change from here").click()
    page.get_by_role("button", name="One issue").click()
    shows(page, "")
    expect(page.get_by_role("button", name="Done")).to_have_count(0)
    page.get_by_role("button", name="Two issues").click()
    expect(page.get_by_role("slider", name="Primaries", exact=True)).to_have_attribute("aria-valuenow", "5")


def test_the_map_says_how_late_is_too_late(visit):
    page = visit(f"/map?loyalty=1&{change(10, 1.3)}&x=loyalty:::3")
    page.get_by_role("button", name="How late is too late?").first.click()
    expect(page.get_by_label("Across, to")).to_have_value("49.5")
    expect(page.locator("main")).to_contain_text("they end together below t = 21.78")
