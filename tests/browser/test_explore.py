import re

import pytest
from driving import address_holds, drag, painted, sentence, shows, slider, thumb, type_in, typed, within
from playwright.sync_api import expect

import cvdash
from cvdash.analysis import story
from cvdash.charts.theme import ABSTAINERS, CANDIDATES
from cvdash.scenario.presets import PRESETS

BLUE, ORANGE = (look.color for look in CANDIDATES[:2])


def test_dragging_loyalty_one_step_makes_the_outcome_jump(visit):
    page = shows(visit(), "")
    expect(sentence(page)).to_contain_text("meet at t = 24.5, then split")
    before = painted(page, ".paths", BLUE, moving=False)
    loyalty = slider(page, "loyalty")
    drag(page, thumb(loyalty, 1.10), thumb(loyalty, 1.11))
    shows(page, "loyalty=1.11")
    expect(sentence(page)).to_contain_text("stay together")
    expect(sentence(page)).to_contain_text("of all voters")
    # Right's dashes now lie over Left's line.
    assert 0 < painted(page, ".paths", BLUE, moving=False)["count"] < 0.9 * before["count"]
    address_holds(page, "/?loyalty=1.11")


def test_the_charts_follow_a_slider_before_it_is_let_go(visit):
    page = shows(visit(), "")
    loyalty, entries = slider(page, "loyalty"), page.evaluate("history.length")
    page.mouse.move(*thumb(loyalty, 1.1))
    page.mouse.down()
    for value in (1.5, 0.7):
        page.mouse.move(*thumb(loyalty, value), steps=10)
        shows(page, f"loyalty={loyalty.input_value()}")
    page.mouse.up()
    assert float(typed(page, "loyalty").input_value()) == pytest.approx(0.7, abs=0.011)
    assert page.evaluate("history.length") == entries


def test_the_electorate_is_filled_by_vote_and_abstention(visit):
    page = shows(visit("/?loyalty=0.3"), "loyalty=0.3")
    page.get_by_role("button", name="Back to the start").click()
    left, right, home = (painted(page, ".electorate", color, moving=True) for color in (BLUE, ORANGE, ABSTAINERS))
    assert left["across"] < home["across"] < right["across"]
    assert home["count"] > left["count"] > 500
    shares = cvdash.simulate(cvdash.Scenario(loyalty=0.3)).shares[0]
    expect(page.locator(".votes .share")).to_have_text([f"{share:.1%}" for share in (*shares, 1 - shares.sum())])


def test_playback_needs_no_server_and_a_change_keeps_the_playhead(visit):
    page = shows(visit(), "")
    asked, time = [], page.locator(".transport .time")
    page.on("request", lambda request: request.url.endswith("/view") and asked.append(request))
    page.get_by_role("button", name="Back to the start").click()
    page.get_by_role("button", name="Step forward").click()
    expect(time).to_have_text("t = 0.2")
    page.get_by_role("button", name="Step back").click()
    expect(time).to_have_text("t = 0.0")
    page.get_by_role("button", name="Play").click()
    expect(time).not_to_have_text("t = 0.0")
    page.get_by_role("button", name="Pause").click()
    page.get_by_label("Speed").select_option("4")
    page.get_by_role("button", name="Play").click()
    expect(time).to_have_text("t = 50.0")
    expect(page.get_by_role("button", name="Play")).to_be_visible()
    page.get_by_role("slider", name="Time", exact=True).fill("100")
    expect(page.locator(".electorate h2")).to_have_text("The electorate at t = 20.0")
    assert not asked
    type_in(page, "loyalty", "1,2")
    shows(page, "loyalty=1.2")
    expect(time).to_have_text("t = 20.0")


def test_a_start_is_dragged_on_the_chart(visit):
    page = shows(visit(), "")
    left, right = (within(page.locator(f'[data-drags="candidates.{index}.start"]')) for index in (0, 1))
    drag(page, left, (0.75 * left[0] + 0.25 * right[0], left[1]))
    shows(page, "candidates.0.start=-0.5")
    expect(typed(page, "candidates.0.start")).to_have_value("-0.50")


def test_candidates_are_added_renamed_and_removed(visit):
    page = shows(visit(), "")
    page.get_by_role("button", name="Add a candidate").click()
    type_in(page, "candidates.2.name", "Zoë")
    expect(page.locator(".votes .name")).to_have_text(["Left", "Right", "Zoë", "Stay at home"])
    page.get_by_role("button", name="Remove Left").click()
    expect(page.locator(".votes .name")).to_have_text(["Right", "Zoë", "Stay at home"])
    expect(typed(page, "candidates.0.opportunism")).to_have_value("0.10")
    for name in ("Right", "Zoë"):
        page.get_by_role("button", name=f"Remove {name}").click()
    expect(sentence(page)).to_contain_text("The voters end in")
    add = page.get_by_role("button", name="Add a candidate")
    for _ in range(8):
        add.click()
    expect(page.locator(".votes li")).to_have_count(9)
    expect(add).to_be_disabled()


def test_camps_are_edited_and_the_link_restores_everything(visit):
    page = shows(visit(), "")
    page.get_by_label("Starting shape").select_option("camps")
    page.get_by_role("button", name="Add a camp").click()
    type_in(page, "electorate.camps.2.spread", "0.05")
    page.get_by_role("button", name="Remove Camp 1").click()
    page.get_by_text("Numerics").click()
    type_in(page, "particles", "1,000")
    address_holds(page, "particles=1000")
    scenario = cvdash.Scenario.from_link(page.url)
    assert [(camp.center, camp.spread) for camp in scenario.electorate.camps] == [(0.5, 0.2), (0, 0.05)]
    again = visit(page.url)
    expect(sentence(again)).to_have_text(story.sentence(cvdash.simulate(scenario)))
    expect(typed(again, "electorate.camps.1.spread")).to_have_value("0.050")
    again.get_by_role("button", name="Reset").click()
    shows(again, "")
    expect(again).to_have_url(re.compile("/$"))


def test_every_preset_opens_and_stays_selected(visit):
    page = shows(visit(), "")
    menu = page.get_by_label("Preset")
    for name in PRESETS:
        menu.select_option(name)
        shows(page, cvdash.Scenario.from_preset(name).to_link("").removeprefix("?"))
        expect(menu).to_have_value(name)
    type_in(page, "loyalty", "2.22")
    expect(menu).to_have_value("")


def test_a_runs_warnings_are_shown(visit):
    link = "candidates.0.opportunism=3&time_step=2"
    warnings = cvdash.simulate(cvdash.Scenario.from_link(link)).warnings
    assert warnings
    expect(visit(f"/?{link}").locator(".warnings li")).to_have_text([warning.message for warning in warnings])


def test_hover_and_zoom_line_up_with_what_is_painted(visit):
    page = shows(visit(), "")
    plot = page.locator(".paths .picture")
    page.mouse.move(*within(plot, 0.9), steps=6)
    page.mouse.move(*within(plot, 0.92), steps=6)
    expect(plot.locator(".hoverlayer")).to_contain_text("Right")
    page.get_by_role("slider", name="Time", exact=True).fill("125")
    whole = painted(page, ".paths", ORANGE, moving=True)["across"]
    drag(page, within(plot, 0.5, 0.1), within(plot, 0.9, 0.7))
    assert painted(page, ".paths", ORANGE, moving=True)["across"] < whole - 0.2
    page.get_by_role("button", name="Zoom out").click()
    assert painted(page, ".paths", ORANGE, moving=True)["across"] == whole
    drag(page, within(plot, 0.5, 0.1), within(plot, 0.9, 0.7))
    expect(page.get_by_role("button", name="Zoom out")).to_be_visible()
    page.get_by_label("Preset").select_option("fig1a")
    expect(page.get_by_role("button", name="Zoom out")).to_be_hidden()


def test_the_strip_shows_a_jump_coming_under_the_slider_in_use(visit):
    page = shows(visit(), "")
    expect(page.locator('[data-path="loyalty"] .strip [title="together, from 1.11"]')).to_be_visible()
    slider(page, "open_mindedness").focus()
    expect(page.locator('[data-path="open_mindedness"] .strip i').first).to_be_attached()
    expect(page.locator(".strip-key")).to_contain_text("Endings along Open-mindedness")


def test_a_strip_that_never_comes_does_not_delay_the_charts(visit):
    page = shows(visit(), "")
    page.route("**/ui/strip", lambda _: None)
    with page.expect_request("**/ui/strip"):
        type_in(page, "open_mindedness", "0.4")
    type_in(page, "open_mindedness", "0.5")
    shows(page, "open_mindedness=0.5")


def test_everything_fits_a_laptop_without_scrolling(visit):
    page = shows(visit(), "")
    for part in ("html", ".sidebar"):
        assert page.locator(part).evaluate("e => e.scrollHeight <= e.clientHeight")
    expect(page.locator(".shares")).to_be_in_viewport(ratio=1)
