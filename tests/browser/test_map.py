import csv
import re

import numpy as np
import pypdfium2
import pytest
from driving import PHONE, address_holds, drag, painted, printed, saved, sentence, shows, slider, type_in, within
from playwright.sync_api import expect

import cvdash
from cvdash.analysis import story
from cvdash.charts.theme import CANDIDATES, grouping_color

MAP = ".outcomes:not([hidden])"
SMALL = "x=loyalty:0.8:1.4:13&y=open_mindedness:0.2:0.4:11"


def done(page):
    expect(page.locator(MAP)).to_have_attribute("data-state", "done", timeout=60_000)
    return page


def rows(page):
    with saved(page, page.get_by_role("button", name="CSV")).path().open(encoding="utf-8-sig") as file:
        return list(csv.DictReader(file))


def test_it_opens_on_figure_3_with_no_line_across_the_jump(visit):
    page = done(visit("/map"))
    expect(page.locator(".jumps li")).to_have_text([re.compile("they end together above γ = 1.102")])
    # A line across the jump would make a column of pixels as tall as the jump.
    tallest = page.locator(f"{MAP} canvas").first.evaluate(
        """(canvas) => {
            const { data, width } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
            const counts = new Array(width).fill(0);
            for (let i = 0; i < data.length; i += 4) if (data[i] < 60 && data[i + 2] > 180) counts[(i / 4) % width]++;
            return Math.max(...counts);
        }"""
    )
    assert 2 < tallest < 40
    assert painted(page, MAP, CANDIDATES[1].color, moving=False)["count"] > 500


def test_a_cell_previews_its_run_and_opens_it(visit):
    page = done(visit(f"/map?{SMALL}&pin.loyalty=2"))
    place = within(page.locator(f"{MAP} .picture"), 0.85, 0.7)
    page.mouse.move(*place)
    shows(page, re.compile("loyalty"))
    link, previewed = page.locator(".stage").get_attribute("data-link"), sentence(page).text_content()
    scenario = cvdash.Scenario.from_link(link)
    varied = (scenario.loyalty, scenario.open_mindedness)
    (row,) = [row for row in rows(page) if (float(row["loyalty"]), float(row["open_mindedness"])) == varied]
    page.mouse.click(*place)
    expect(page).to_have_url(re.compile(re.escape(f"/?{link}&pin.loyalty=2") + "$"))
    run = cvdash.simulate(scenario)
    expect(sentence(page)).to_have_text(previewed)
    assert previewed == story.sentence(run)
    assert float(row["turnout"]) == pytest.approx(run.final.turnout, abs=1e-12)


def test_the_keyboard_reaches_a_cell(visit):
    page = done(visit(f"/map?{SMALL}"))
    page.locator(f"{MAP} .plot-area").focus()
    for key in ("ArrowRight", "ArrowUp", "Enter"):
        page.keyboard.press(key)
    address_holds(page, "/?open_mindedness=0.32&loyalty=1.15")


def test_every_colouring_has_its_legend_and_its_link(visit):
    page = done(visit(f"/map?{SMALL}"))
    legends = {"winner": "Left wins", "gap": "Gap: 0.00", "turnout": "Turnout:", "clusters": "3 camps"}
    expect(page.locator(f"{MAP} .legend")).to_contain_text("together")
    for name, legend in legends.items():
        page.get_by_label("Colour", exact=True).select_option(name)
        expect(page.locator(f"{MAP} .legend")).to_contain_text(legend)
    address_holds(page, "color=clusters")
    expect(done(visit(page.url)).locator(f"{MAP} h2")).to_have_text("Voter camps, by Loyalty and Open-mindedness")
    assert len(rows(page)) == 13 * 11


def test_zooming_computes_the_new_range(visit):
    page = done(visit(f"/map?{SMALL}"))
    picture = page.locator(f"{MAP} .picture.plotted")
    drag(page, within(picture, 0.4, 0.3), within(picture, 0.7, 0.6))
    expect(page).not_to_have_url(re.compile("0.8:1.4"))
    loyalties = {float(row["loyalty"]) for row in rows(done(page))}
    assert len(loyalties) == 13
    assert 0.9 < min(loyalties) < max(loyalties) < 1.3
    page.get_by_role("button", name="Zoom out").click()
    address_holds(page, SMALL)


def test_it_prints_on_one_sheet_with_its_colours_even_from_the_dark_theme(visit):
    page = shows(done(visit(f"/map?{SMALL}&theme=dark")), "")
    for paper in ("A4", "Letter"):
        (sheet,) = printed(page, paper)
        assert all(words in sheet for words in ("1.4", "together", "Positions over time", "Opportunism", "/map?x="))
    pixels = pypdfium2.PdfDocument(page.pdf())[0].render(rev_byteorder=True).to_numpy()[..., :3]
    together = list(bytes.fromhex(grouping_color("together", 0)[1:]))
    assert (np.abs(pixels.astype(int) - together).max(axis=2) < 8).mean() > 0.02


def test_the_scenario_carries_over_in_both_directions(visit):
    page = shows(visit("/?open_mindedness=0.25"), "open_mindedness=0.25")
    page.get_by_role("link", name="Map", exact=True).click()
    expect(done(page).locator(".jumps")).not_to_contain_text("1.102")
    marked = painted(page, MAP, "#1d2633", moving=True)["across"]
    type_in(page, "loyalty", "0.95")
    shows(page, "open_mindedness=0.25&loyalty=0.95")
    assert painted(page, MAP, "#1d2633", moving=True)["across"] < marked - 0.2
    page.get_by_role("link", name="Explore", exact=True).click()
    address_holds(page, "/?open_mindedness=0.25&loyalty=0.95")


def test_it_fills_in_from_coarse_to_fine_and_a_change_drops_the_old_work(visit):
    page = visit("/map?x=candidates.0.start::&y=candidates.1.start::")
    expect(page.locator(MAP)).to_have_attribute("data-state", "filling")
    assert 0 < page.locator(f"{MAP} progress").evaluate("bar => bar.value") < 1
    page.get_by_role("button", name="Figure 3").click()
    asked = []
    page.on("request", lambda request: asked.append(request.post_data or ""))
    expect(done(page).locator(".jumps")).to_contain_text("1.102")
    assert not any("candidates.0.start" in body for body in asked)


def test_a_bad_range_is_refused_by_name_and_can_be_mended(visit):
    page = visit("/map?x=loyalty:2:1")
    expect(page.locator(f"{MAP} .problem")).to_contain_text("The range of loyalty")
    page.get_by_label("Across, from").fill("0.9")
    page.keyboard.press("Enter")
    expect(done(page).locator(".jumps")).to_contain_text("No jump in this range")
    expect(visit("/map?x=nonsense").locator(f"{MAP} .problem")).to_contain_text("'nonsense' is not a field")


def test_a_message_uses_the_label_that_the_page_shows(visit):
    page = visit("/map?x=candidates.1.opportunism:2:1")
    expect(page.locator(f"{MAP} .problem")).to_contain_text("The range of “Right’s opportunism”")
    page.get_by_label("Across, points").fill("many")
    page.keyboard.press("Enter")
    expect(page.locator(f"{MAP} .problem")).to_contain_text("“Across, points” is 'many', but must be a whole number")
    page.get_by_role("button", name="Remove Right").click()
    expect(page.locator(f"{MAP} .problem")).to_contain_text("“Across” is set to a parameter that this scenario lacks")


def test_a_comma_is_a_decimal_point_unless_it_could_mark_thousands(visit):
    page = done(visit("/map?x=loyalty:1.2:1.3:2"))
    for text, expected in (("1,250", "Does '1,250' mean 1250 or 1.25?"), ("1,25", "")):
        page.get_by_label("Across, to").fill(text)
        page.keyboard.press("Enter")
        expect(page.locator(f"{MAP} .problem")).to_have_text(re.compile(re.escape(expected) or "^$"))
    address_holds(page, "x=loyalty:1.2:1.25:2")


def test_a_threshold_says_how_far_its_ending_holds(visit):
    page = done(visit("/map?x=candidates.1.opportunism:0:0.4:41"))
    expect(page.locator(".jumps li").first).to_contain_text(re.compile(r"together from β = 0\.\d+ up to 0\.\d+"))


def test_the_menus_follow_the_scenario_and_a_slider_calls_nothing_back(visit):
    page = done(visit("/map?x=loyalty:0.9:1:5"))
    callbacks = []
    page.on("request", lambda request: "_dash-update" in request.url and callbacks.append(request.post_data))
    type_in(page, "open_mindedness", "0.25")
    done(shows(page, "open_mindedness=0.25"))
    type_in(page, "candidates.1.name", "Rosa")
    page.get_by_label("Up", exact=True).select_option(label="Rosa’s start")
    address_holds(page, "x=loyalty:0.9:1:5&y=candidates.1.start:-1.5:1.5")
    assert all("Rosa" in body for body in callbacks)
    page.get_by_label("Up", exact=True).select_option("loyalty")
    address_holds(page, "x=candidates.1.start:-1.5:1.5&y=loyalty:0.9:1:5")
    expect(page.get_by_label("Up, points")).to_have_value("5")


def test_voters_alone_are_mapped_by_their_camps(visit):
    page = done(visit("/map?candidates=0&x=open_mindedness:0.1:0.6:11"))
    expect(page.locator(f"{MAP} .legend")).to_have_text(re.compile("one broad spread.*three camps.*five camps"))
    assert b"<svg" in saved(page, page.get_by_role("button", name="SVG")).path().read_bytes()


def test_a_tap_previews_and_neither_zooms_nor_leaves(visit):
    page = done(visit("/map", viewport={"width": 390, "height": 844}, has_touch=True, is_mobile=True))
    assert page.locator(".how").inner_text() == "Every point is a whole run. Tap one to preview it below."
    page.touchscreen.tap(*within(page.locator(f"{MAP} .picture"), 0.85))
    expect(sentence(page)).to_contain_text("stay together")
    expect(page).to_have_url(re.compile("/map$"))


def test_the_diagram_of_two_issues_finishes_and_each_space_keeps_its_axes(visit):
    page = done(visit(f"/map?{SMALL}&color=winner"))
    page.get_by_role("button", name="Two issues").click()
    expect(page.locator(".jumps")).to_contain_text("γ = 0.56", timeout=120_000)
    assert len(rows(done(page))) == 41
    page.get_by_role("button", name="One issue").click()
    address_holds(page, f"/map?{SMALL}&color=winner")
    assert len(rows(done(page))) == 13 * 11


def test_a_zoomed_map_is_still_there_after_opening_a_cell(visit):
    page = done(visit(f"/map?{SMALL}"))
    picture = page.locator(f"{MAP} .picture.plotted")
    drag(page, within(picture, 0.4, 0.3), within(picture, 0.7, 0.6))
    expect(page).not_to_have_url(re.compile("0.8:1.4|0.2:0.4"))
    zoomed = page.url.partition("?")[2]
    for come_back in (page.go_back, page.get_by_role("link", name="Map", exact=True).click):
        done(page).mouse.click(*within(picture))
        expect(page.locator(".explore")).to_be_visible()
        come_back()
        expect(page.get_by_role("button", name="Zoom out")).to_be_visible()
        address_holds(page, zoomed)
    page.get_by_role("button", name="Zoom out").click()
    address_holds(page, SMALL)


def test_a_remembered_axis_that_the_scenario_lacks_gives_way_to_the_usual_map(visit):
    page = done(visit("/map?candidates=3&x=candidates.2.opportunism:0:0.4:3"))
    page.goto(page.url.partition("?")[0])
    expect(done(page).locator(".jumps")).to_contain_text("1.102")


def test_an_axis_follows_its_candidate(visit):
    page = done(visit("/map?candidates=3&x=candidates.1.opportunism:0:0.4:3"))
    page.get_by_role("button", name="Remove Left").click()
    address_holds(page, "x=candidates.0.opportunism:0:0.4:3")
    expect(done(page).locator(f"{MAP} h2")).to_contain_text("Right’s opportunism")
    page.get_by_role("button", name="Undo").click()
    address_holds(page, "x=candidates.1.opportunism:0:0.4:3")


def test_a_map_can_be_stopped_and_resumed_and_a_failed_chunk_retried(visit):
    page, asked, held = done(visit("/map?x=loyalty:1.2:1.3:2")), [], []

    def intercept(route):
        part = route.request.post_data_json["part"]
        asked.append(part)
        if part == 2 and asked.count(2) == 1:
            held.append(route)
        elif part == 2 and asked.count(2) == 2:
            route.fulfill(status=400, json={"error": {"field": None, "message": "This chunk failed."}})
        else:
            route.continue_()

    page.route("**/ui/map", intercept)
    with page.expect_request(lambda request: request.url.endswith("/ui/map") and request.post_data_json["part"] == 2):
        page.get_by_role("button", name="Figure 3").click()
    page.get_by_role("button", name="Stop").click()
    expect(page.locator(f"{MAP} .problem")).to_contain_text("Stopped")
    assert 0 < len(rows(page)) < 161
    page.get_by_role("button", name="Resume").click()
    expect(page.locator(f"{MAP} .problem")).to_have_text("This chunk failed.")
    expect(page.locator(".jumps")).to_contain_text("1.102")
    before = len(asked)
    page.get_by_role("button", name="Retry").click()
    assert len(rows(done(page))) == 161
    assert (asked[before:], asked.count(0)) == ([2], 1)


# Records the box of each label that is painted on a canvas, since that canvas was last cleared.
_RECORD_LABELS = """() => {
    const kind = CanvasRenderingContext2D.prototype, { fillText, clearRect } = kind;
    kind.clearRect = function (...rest) { this.canvas.labels = []; clearRect.apply(this, rest); };
    kind.fillText = function (text, x, y, width) {
        this.canvas.labels?.push({ text, left: x, right: x + width, y });
        fillText.call(this, text, x, y, width);
    };
}"""


def labels(page):
    return page.locator(f"{MAP} canvas").evaluate_all("all => all.flatMap((canvas) => canvas.labels ?? [])")


def test_labels_stand_on_their_own_side_and_clear_of_each_other(visit):
    page = done(visit("/map?x=loyalty:1.2:1.3:2"))
    page.evaluate(_RECORD_LABELS)
    page.get_by_role("button", name="Figure 3").click()
    expect(page.locator(".jumps")).to_contain_text("1.102")
    (label,) = [each for each in labels(done(page)) if "1.102" in each["text"]]
    # The jump is just right of the chart's middle, and "together" is right of that.
    assert label["left"] > page.locator(f"{MAP} .picture").bounding_box()["width"] / 2
    # Left wins everywhere, so its name would go in the middle, where the scenario is.
    page = done(visit("/map?x=loyalty:1.09:1.11:9&y=open_mindedness:0.29:0.31:9&color=winner"))
    page.evaluate(_RECORD_LABELS)
    type_in(page, "loyalty", "1.0999")
    shows(page, "loyalty=1.0999")
    one, other = labels(page)
    assert (one["text"], other["text"]) == ("Left wins", "your scenario")
    assert abs(one["y"] - other["y"]) > 14 or one["right"] < other["left"] or other["right"] < one["left"]


def test_on_a_phone_the_map_stays_in_view_while_its_controls_are_used(visit):
    page = done(visit("/map?x=loyalty:1.2:1.3:2", **PHONE))
    for width, height in ((340, 640), (390, 844), (844, 390), (915, 412)):
        page.set_viewport_size({"width": width, "height": height})
        page.get_by_role("button", name="Figure 3").tap()
        expect(page.locator(f"{MAP} .picture")).to_be_in_viewport(ratio=0.95)
        slider(page, "candidates.1.opportunism").scroll_into_view_if_needed()
        expect(page.locator(f"{MAP} .picture")).to_be_in_viewport(ratio=0.95)


def set_polls(page, text):
    page.locator("#map-polls").fill(text)
    page.locator("#map-polls").press("Enter")


def test_the_map_shows_the_shares_of_an_ensemble(visit):
    page = done(visit("/map?x=loyalty:0.6:1.6:5"))
    expect(page.locator(".jumps li")).to_have_text([re.compile("twice the duration.*It is a cliff")])
    page.get_by_label("Up", exact=True).select_option(label="Chance of each ending")
    address_holds(page, "y=seed")
    set_polls(page, "8")
    expect(page.locator(f"{MAP} h2")).to_have_text("Chance of each ending in 8 polls of 1,000 people, by Loyalty")
    expected = cvdash.ensemble(cvdash.Scenario(), 1000, 8)
    shown = [row["outcome"] for row in rows(done(page)) if row["loyalty"] == "1.1"]
    assert shown == list(expected.to_dataframe()["outcome"])
    assert "1000" in saved(page, page.get_by_role("button", name="Python")).path().read_text()
    page.locator(MAP).get_by_role("button", name=re.compile("table", re.IGNORECASE)).click()
    row = page.get_by_role("row").filter(has_text=re.compile(r"^1\.1\D"))
    expect(row).to_contain_text(f"together: {expected.endings['together'].share:.1%}")

    page = done(visit(f"{page.url}&color=winner&sample=50"))
    expect(page.locator(f"{MAP} h2")).to_have_text("Chance of each winner in 8 polls of 50 people, by Loyalty")
    expect(page.locator(f"{MAP} .legend")).to_contain_text("Left wins")
    set_polls(page, "1")
    expect(page.locator(f"{MAP} .problem")).to_contain_text("“Polls” is 1, but must be")


def test_a_threshold_that_depends_on_the_duration_says_so(visit):
    page = done(visit("/map?open_mindedness=0&candidates.1.opportunism=1&electorate.shape=camps&x=loyalty:2:3:9"))
    expect(page.locator(".jumps li")).to_have_text([re.compile("still moving.*moves by −0.034.*smooth merger")])
