import csv
import re
from itertools import pairwise

import pytest
from driving import PHONE, address_holds, printed, saved, sentence, shows
from playwright.sync_api import expect

from cvdash import Scenario, fit_election


def outcome(page):
    return page.locator("#election-outcome")


def drawn(page, chart):
    """The heights of a chart's bars."""
    expect(page.locator(f"#{chart} .bars").first).to_be_attached()
    return page.locator(f"#{chart} .js-plotly-plot").evaluate("plot => plot.data.map((trace) => trace.y)")


def rows(page, button):
    with open(saved(page, page.get_by_role("button", name=button)).path(), encoding="utf-8") as file:
        return list(csv.DictReader(file))


def test_from_a_year_to_its_run(visit):
    page = visit("/elections?loyalty=2", color_scheme="dark")
    expect(outcome(page)).to_contain_text("11.2% of people in the wrong column. That is its best fit.")
    page.get_by_label("Election", exact=True).select_option("1980")
    expect(outcome(page)).to_contain_text("22.1%")
    expect(page.get_by_role("row", name="Anderson").first).to_contain_text("6.6%")

    fitted = drawn(page, "election-votes")
    expect(page.locator("#election-votes .xtick text").first).to_have_css("fill", "rgb(232, 236, 243)")
    page.get_by_role("slider", name="Loyalty").fill("2")
    expect(outcome(page)).to_contain_text("Its best fit is 22.1%.")
    page.wait_for_function(
        "y => document.querySelector('#election-votes .js-plotly-plot').data[4].y[0] != y", arg=fitted[4][0]
    )
    page.get_by_role("slider", name="Anderson").fill("4.5")
    expect(outcome(page)).to_contain_text("at 4.5 instead of 3.57, Anderson loses")
    expect(outcome(page)).to_contain_text("It then has Carter ahead")
    address_holds(page, "?loyalty=2&year=1980&election.loyalty=2&election.third=4.5")
    expect(page.get_by_role("link", name="Map")).to_have_attribute("href", re.compile(r"/map\?loyalty=2$"))

    said = outcome(page).text_content()
    page.reload()
    expect(outcome(page)).to_have_text(said)
    assert list(rows(page, "CSV: the result")[0]) == ["Candidate", "Official", "Survey", "Model", "If moved"]
    assert len(rows(page, "CSV: the numbers at each point")) == 7 * 4
    page.get_by_role("button", name="Back to the fit").click()
    expect(page).to_have_url(re.compile(r"\?loyalty=2&year=1980$"))
    expect(page.get_by_role("slider", name="Anderson")).to_have_value("3.55")

    expect(page.locator(".findings")).to_contain_text("11 of 24")
    assert len(drawn(page, "elections-errors")[0]) == len(rows(page, "CSV: the numbers for each year")) == 13

    for paper in ("A4", "Letter"):
        first, second = printed(page, paper)
        assert all(text in first for text in ("Anderson", "Smoothing", "0.43", "Turnout", "conservative →"))
        assert all(text in second for text in ("went that way", "electionstudies.org", "year=1980"))

    page.get_by_role("slider", name="Anderson").fill("4.5")
    page.get_by_role("slider", name="Loyalty").fill("2")
    expect(page.get_by_role("link", name="Open in Explore")).to_have_attribute("href", re.compile("loyalty=2&"))
    moved = Scenario.from_link(page.get_by_role("link", name="Open in Explore").get_attribute("href"))
    assert moved.candidates[2].start == pytest.approx(1 / 7, abs=1e-6)
    page.get_by_role("button", name="Back to the fit").click()
    expect(outcome(page)).to_contain_text("That is its best fit.")

    in_the_plane = page.get_by_role("link", name="Open in the plane").get_attribute("href")
    assert [each.name for each in Scenario.from_link(in_the_plane).candidates] == ["Carter", "Reagan", "Anderson"]
    page.get_by_role("link", name="Open in Explore").click()
    shows(page, re.compile("Anderson"))
    assert Scenario.from_link(page.url) == fit_election(1980).scenario
    expect(sentence(page)).to_contain_text("three candidates")


def test_a_table_of_ones_own_on_a_phone(visit, dashboard):
    page = visit("/elections?year=2000", **PHONE)
    template = saved(page, page.get_by_role("button", name="Download a template")).path().read_text("utf-8")
    page.get_by_label("Paste a table").fill(template.replace("72%", "62%"))
    page.get_by_role("button", name="Read the pasted table").click()
    expect(page.locator("#election-refusal")).to_contain_text("The row for position 1 does not add up")

    name = "<b>Żółć</b>"
    table = template.replace("Centre", name).encode("utf-16")
    page.locator("input[type=file]").set_input_files({"name": "t.csv", "mimeType": "text/csv", "buffer": table})
    places = {"Left": "1,6", name: "3", "Right": "9"}
    for party, place in places.items():
        page.get_by_role("textbox", name=party, exact=True).fill(place)
    page.get_by_role("button", name="Fit this election").click()
    expect(page.locator("#election-place-problem")).to_contain_text("The place of 'Right' is off the scale")
    page.get_by_role("textbox", name="Right", exact=True).fill("4.3")
    page.get_by_role("button", name="Fit this election").click()

    expect(outcome(page)).to_contain_text(f"{fit_election(table, places | {'Right': 4.3}).error:.1%}")
    expect(outcome(page)).to_be_in_viewport()
    expect(page.locator("#election-notes")).to_contain_text("nothing to hold out")
    expect(page.locator("#election-electorate").get_by_text(name)).to_be_visible()
    expect(page).to_have_url(re.compile("/elections$"))
    assert page.evaluate("document.documentElement.scrollWidth") <= 390
    assert "Żółć" not in dashboard.log.read_text("utf-8")


def test_eight_long_names_do_not_overprint_and_the_outcome_stays_by_the_sliders(visit):
    names = [f"Party with long name {letter}" for letter in "ABCDEFGH"]
    page = visit("/elections", **PHONE)
    page.get_by_label("Paste a table").fill(
        "\n".join([f"position,count,{','.join(names)},abstain", *(f"{point},90{',10' * 9}" for point in range(11))])
    )
    page.get_by_role("button", name="Read the pasted table").click()
    for name, place in zip(names, (0, 4, 4, 4.2, 5, 5.5, 9, 10), strict=True):
        page.get_by_role("textbox", name=name).fill(str(place))
    page.get_by_role("button", name="Fit this election").click()
    labels = page.locator("#election-electorate .textpoint text")
    expect(labels).to_have_count(8)
    expect(outcome(page)).to_be_in_viewport()
    for width, height in ((340, 640), (844, 390)):
        page.set_viewport_size({"width": width, "height": height})
        page.wait_for_function("""() => {
            const chart = document.querySelector("#election-electorate");
            const [room, drawn] = [chart, chart.querySelector("svg")].map((each) => each.getBoundingClientRect());
            return Math.abs(room.width - drawn.width) + Math.abs(room.height - drawn.height) < 2;
        }""")
        chart = page.locator("#election-electorate").bounding_box()
        boxes = sorted((label.bounding_box() for label in labels.all()), key=lambda box: box["y"])
        assert all(upper["y"] + upper["height"] <= lower["y"] + 1 for upper, lower in pairwise(boxes))
        assert all(0 <= box["x"] - chart["x"] <= chart["width"] - box["width"] for box in boxes)
        page.get_by_role("slider", name=names[5]).scroll_into_view_if_needed()
        expect(outcome(page)).to_be_in_viewport(ratio=0.9)


def test_an_exit_poll_is_corrected_and_outlasts_a_visit_to_explore(visit, tmp_path):
    poll = "position;Total;A;B\n1 Left;200;180;20\n2;500;260;240\n3 Right;300;45;255\n"
    page, places = visit("/elections"), {"A": 1.5, "B": 2.6}

    def fits(table):
        page.get_by_role("button", name="Fit this election").click()
        fit = fit_election(table.encode(), places, turnout=0.6)
        expect(outcome(page)).to_contain_text(f"{fit.error:.1%} of voters")
        return fit

    (tmp_path / "poll.csv").write_text(poll)
    page.locator("input[type=file]").set_input_files(tmp_path / "poll.csv")
    for party, place in places.items():
        page.get_by_role("textbox", name=party, exact=True).fill(str(place))
    (tmp_path / "poll.csv").write_text("Edited since it was chosen")
    page.get_by_role("button", name="Fit this election").click()
    expect(page.locator("#election-place-problem")).to_contain_text("Give either “Turnout”")
    page.get_by_role("textbox", name="Turnout").fill("60%")
    first = fits(poll)
    page.reload()
    page.get_by_label("Separator").fill(",")
    page.keyboard.press("Enter")
    expect(page.locator("#election-refusal")).not_to_be_empty()
    page.get_by_label("Separator").fill("")
    page.keyboard.press("Enter")
    expect(page.get_by_text("poll.csv has a scale")).to_be_visible()

    corrected = poll.replace("260;240", "400;100")
    page.get_by_label("Paste a table").fill(corrected)
    assert fits(corrected).error > first.error + 0.01
    page.get_by_role("slider", name="B", exact=True).fill("2.9")
    expect(outcome(page)).to_contain_text("at 2.9 instead of 2.6")
    said = outcome(page).text_content()
    page.get_by_role("link", name="Open in Explore").click()
    shows(page, re.compile("start=0.6&"))
    page.go_back()
    expect(outcome(page)).to_have_text(said)
    expect(page.get_by_label("Paste a table")).to_have_value(corrected)
    expect(page.get_by_role("textbox", name="Turnout")).to_have_value("60%")

    page.goto(page.url + "?year=1980")
    expect(page.get_by_role("option", name="Your table")).to_be_attached()
    expect(outcome(page)).to_contain_text("Reagan")
    page.get_by_label("Election", exact=True).select_option("own")
    expect(outcome(page)).to_contain_text("of voters")
