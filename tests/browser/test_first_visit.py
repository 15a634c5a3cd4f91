"""What a newcomer gets, and in which order."""

import re

import pytest
from driving import PHONE, address_holds, painted, saved, sentence, shows, slider, type_in
from playwright.sync_api import expect
from servers import Dashboard

from cvdash import Scenario, simulate
from cvdash.charts.theme import ABSTAINERS, CANDIDATES, VOTERS
from cvdash.scenario.presets import PRESETS

BLUE, ORANGE = (look.color for look in CANDIDATES[:2])
PLACES = """(axes) => [...axes.querySelectorAll("text")].filter((text) => text.textContent).map((text) => {
    const { x, y, width, height } = text.getBoundingClientRect();
    return [text.textContent, x + width / 2, y + height / 2];
})"""

CHECK_ANSWERS_WITH_A_GRAPH = """
from dash import dcc
from cvdash.dashboard import checking
checking._verdict = lambda scenario: dcc.Graph(figure={"data": [{"type": "bar", "y": [1, 2]}]})
"""


def fetched(page):
    return page.evaluate("performance.getEntriesByType('resource').map((entry) => entry.name)")


def test_the_first_run_is_asked_for_before_dash_starts_and_the_page_needs_no_callback(visit, dashboard):
    page, waiting = visit("about:blank"), []
    page.route("**/dash_renderer.*", lambda route: waiting.append(route))
    with page.expect_response("**/ui/view"):
        page.goto(f"{dashboard.url}/?candidates=3", wait_until="commit")
    expect(page.locator(".page")).to_have_count(0)
    waiting[0].continue_()
    shows(page, "candidates=3")
    expect(page.locator(".strip i").first).to_be_attached()
    asked = [name.rpartition("/")[2] for name in fetched(page) if "/_dash-component-suites/" not in name]
    assert sorted(set(asked) - {"icon.svg"}) == ["dashboard.css", "dashboard.js", "plotly.js", "strip", "view"]
    assert asked.count("view") == asked.count("plotly.js") == 1


def test_dashs_core_components_are_fetched_only_when_a_callback_answers_with_one(visit):
    with Dashboard().after(CHECK_ANSWERS_WITH_A_GRAPH) as server:
        page = visit(f"{server.url}/?version=1")
        shows(page, "")
        assert not [name for name in fetched(page) if re.search("/dcc/|/dash_table/|polyfill", name)]
        page.get_by_text("Numerics").click()
        page.get_by_role("button", name="Check this result").click()
        expect(page.locator("#verdict .bars .point")).to_have_count(2)
        page.close()


def test_the_stage_works_on_plain_axes_and_plotly_takes_them_over_without_a_jump(visit, dashboard):
    page, waiting = visit("about:blank"), []
    page.route("**/plotly.js", lambda route: waiting.append(route))
    page.goto(f"{dashboard.url}/?landscape=1&t=10", wait_until="commit")
    shows(page, "")
    slider(page, "loyalty").fill("1.2")
    shows(page, "loyalty=1.2")
    assert painted(page, ".paths", BLUE, moving=False)["count"] > 500
    charts = page.locator(".picture")
    plain = [sorted(chart.locator(".plain-axes").evaluate(PLACES)) for chart in charts.all()]
    waiting[0].continue_()
    expect(page.locator(".picture.plotted")).to_have_count(3)
    for chart, before in zip(charts.all(), plain, strict=True):
        expect(chart.locator(".plain-axes")).to_be_hidden()
        after = chart.locator(".axes").evaluate(PLACES)
        assert len(after) == len(before) > 5
        for text, *place in before:
            assert any(text == other and place == pytest.approx(at, abs=1.5) for other, *at in after), (
                text,
                place,
                after,
            )


def test_a_phone_gets_plotly_only_for_a_tap_or_an_export(visit):
    page = shows(visit("/?version=1", **PHONE), "")
    type_in(page, "loyalty", "1.2")
    expect(page.locator(".strip i").first).to_be_attached()
    assert not any("plotly" in name for name in fetched(page))
    page.locator(".paths .picture").tap()
    expect(page.locator(".paths .hoverlayer")).to_contain_text("Right")
    page = shows(visit("/?version=1", **PHONE), "")
    page.get_by_role("button", name="Export").click()
    assert b"<svg" in saved(page, page.get_by_role("button", name="SVG").first).path().read_bytes()


@pytest.mark.parametrize("path", ["/model", "/lessons"])
def test_a_page_with_no_chart_loads_no_plotly(visit, path):
    page = visit(path)
    expect(page.locator("main a").first).to_be_visible()
    assert page.evaluate("window.Plotly === undefined")


def test_with_no_link_it_plays_and_invites_the_jump_once(visit):
    page = visit("/?theme=dark&utm_source=mail")
    hint = page.locator(".welcome-hint")
    expect(hint).to_contain_text(re.compile("curve is the voters.*markers are candidates"))
    expect(page.get_by_role("button", name="Pause")).to_be_visible()
    expect(sentence(page)).to_contain_text("then split")
    hint.get_by_role("button").click()
    expect(sentence(page)).to_contain_text("stay together")
    expect(page.locator(".pinned")).to_contain_text("Loyalty 1.1 → 1.11")
    expect(hint).to_be_hidden()
    page.goto(page.url.partition("?")[0])
    shows(page, "")
    expect(hint).to_be_hidden()


def test_the_jump_is_explained_while_it_is_on_view_and_leads_to_its_lesson(visit):
    page = shows(visit("/"), "")
    why = page.locator(".welcome-why")
    expect(why).to_be_hidden()
    page.get_by_role("button", name="Try it").click()
    expect(why).to_be_visible()
    type_in(page, "loyalty", "1.3")
    expect(why).to_be_hidden()
    page.get_by_role("button", name="Undo").click()
    why.get_by_role("link").click()
    expect(page.locator("main")).to_contain_text("The jump in loyalty")


def test_a_phone_is_told_what_the_dots_and_the_shading_are(visit):
    page = shows(visit(**PHONE), "")
    for words in ("hollow stay at home", "shaded where the voters are"):
        expect(page.get_by_text(words)).to_be_visible()
        expect(page.get_by_text(words)).to_be_in_viewport(ratio=1)


def test_an_ending_of_one_slider_step_can_be_seen_on_the_strip(visit):
    page = shows(visit(), "")
    thin, following = (page.locator(f'.strip [title^="{words}"]').last for words in ("met, then split", "together"))
    assert following.bounding_box()["x"] - thin.bounding_box()["x"] > 3


def test_reduced_motion_gets_the_hint_and_a_still_picture_and_any_change_ends_the_hint(visit):
    page = shows(visit("/", reduced_motion="reduce"), "")
    expect(page.locator(".welcome-hint")).to_be_visible()
    expect(page.get_by_role("button", name="Play")).to_be_visible()
    type_in(page, "open_mindedness", "0.4")
    expect(page.locator(".welcome-hint")).to_be_hidden()


@pytest.mark.parametrize("query", ["version=1", "embed=1", "present=1", "pin.loyalty=2"])
def test_a_link_neither_plays_nor_invites(visit, query):
    page = shows(visit(f"/?{query}"), "")
    expect(page.locator(".time")).to_have_text("t = 50.0")
    expect(page.locator(".welcome-hint")).to_have_count(0)
    address_holds(page, query)


def test_share_names_the_default_scenario(visit):
    page = shows(visit("/"), "")
    page.get_by_role("button", name="Share", exact=True).click()
    expect(page.get_by_label("Link", exact=True)).to_have_value(re.compile(r"/\?version=1$"))


def test_six_presets_lead_and_each_says_what_to_watch(visit):
    page = shows(visit(), "")
    names = page.locator("#presets optgroup").first.locator("option").evaluate_all("all => all.map((e) => e.value)")
    assert len(names) == 6
    for name in names:
        assert PRESETS[name].watch
        page.get_by_label("Preset").select_option(name)
        expect(page.locator(".watch")).to_have_text(PRESETS[name].watch)


def test_a_named_electorate_opens_at_its_start_and_keeps_its_name_until_it_is_replaced(visit):
    link = "electorate.shape=histogram&electorate.edges=-1,0,1&electorate.weights=1,3"
    page = shows(visit(f"/?{link}&t=0&title=%3Cb%3EOur%20class"), link)
    expect(page.locator(".time")).to_have_text("t = 0.0")
    type_in(page, "loyalty", "2")
    address_holds(page, "loyalty=2")
    expect(page.get_by_role("heading", name="<b>Our class")).to_be_visible()
    page.get_by_label("Starting shape").select_option("paper")
    expect(page.locator(".scenario-title")).to_be_hidden()
    expect(page).not_to_have_url(re.compile("title"))


@pytest.mark.parametrize("time", [0, 50])
def test_area_is_true_to_the_votes(visit, time):
    link = "loyalty=0.2&candidates.0.start=-0.3&candidates.0.fixed=true&candidates.1.start=0.3&candidates.1.fixed=true"
    link += "&smoothing=0.1"
    page = shows(visit(f"/?{link}&t={time}", device_scale_factor=3), link)
    shares = simulate(Scenario.from_link(link)).shares[-1 if time else 0]
    # The rings of those who stay at home are drawn over the grey, in the voters' own colour.
    areas = [painted(page, ".electorate", color, moving=True)["count"] for color in (BLUE, ORANGE, ABSTAINERS, VOTERS)]
    assert sum(areas[2:]) / sum(areas) == pytest.approx(1 - shares.sum(), abs=0.06)


def test_the_hill_and_the_camps_both_fill_the_chart_with_voters_as_dots(visit):
    page = shows(visit("/?candidates=0"), "candidates=0")
    axes = page.locator(".electorate .plain-axes").inner_html()
    for place in ("0", "100", "250"):
        page.get_by_role("slider", name="Time", exact=True).fill(place)
        voters = painted(page, ".electorate", VOTERS, moving=True)
        assert voters["tall"] > 0.35
        # The area under the curve is translucent, so these are the dots.
        assert voters["solid"] > 1000
        assert page.locator(".electorate .plain-axes").inner_html() == axes
