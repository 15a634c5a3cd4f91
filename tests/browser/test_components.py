"""The components in apps that are not ours."""

import json
import re
import sys

import pytest
from driving import drag, shows, slider, thumb, type_in, typed
from playwright.sync_api import expect
from servers import ROOT, DashApp

from cvdash import Scenario, simulate

PREFIX = "/my/app/"


@pytest.fixture(scope="module")
def host():
    with DashApp([sys.executable, ROOT / "tests" / "browser" / "host_app.py"], HOST_PREFIX=PREFIX) as running:
        yield running.url + PREFIX


@pytest.fixture
def page(visit, host):
    page = visit(host, viewport={"width": 1200, "height": 1400})
    hears(page, '"final": {')
    return page


def hears(page, text):
    expect(page.locator("#heard")).to_contain_text(text)
    return json.loads(page.locator("#heard").text_content())


def press(page, name):
    page.locator(f"#{name}").click()


def requests_to(page, ending):
    sent = []
    page.on("request", lambda request: ending in request.url and sent.append(request))
    return sent


def test_the_example_runs_as_it_stands(visit):
    with DashApp([sys.executable, ROOT / "examples" / "dash_app.py"]) as app:
        page = visit(app.url)
        expect(page.locator("#ending")).to_have_text("apart")
        page.get_by_role("button", name="Make them loyal").click()
        expect(page.locator("#ending")).to_have_text("together")
        expect(typed(page, "loyalty")).to_have_value("2.00")
        slider(page, "loyalty").fill("0.5")
        expect(page.locator("#ending")).to_have_text("apart")
        expect(page.locator(".picture.plotted")).to_have_count(3)
        page.close()


def test_two_simulations_keep_to_themselves(page):
    one, two = page.locator("#one-box"), page.locator("#two-box")
    type_in(one, "loyalty", "0.7")
    shows(one, "loyalty=0.7")
    shows(two, "loyalty=2")
    expect(typed(two, "loyalty")).to_have_value("2.00")
    expect(page.locator(".time")).to_have_text(["t = 50.0", "t = 5.0"])


def test_a_write_replaces_a_patch_changes_and_reading_back_starts_no_run(page):
    type_in(page.locator("#one-box"), "loyalty", "0.7")
    hears(page, '"loyalty": 0.7')
    runs = requests_to(page, "/ui/view")
    press(page, "Replace")
    wanted = Scenario(open_mindedness=0.25)
    heard = hears(page, '"open_mindedness": 0.25, "loyalty"')
    assert heard["scenario"] == wanted.to_dict()
    assert heard["final"] == json.loads(json.dumps(simulate(wanted).final.to_dict()))
    with page.expect_response(lambda response: "Echo.n_clicks" in (response.request.post_data or "")):
        press(page, "Echo")
    press(page, "Patch")
    shows(page.locator("#one-box"), "open_mindedness=0.25&candidates.1.opportunism=0.2")
    assert len(runs) == 2


def test_a_bad_value_sets_the_error_and_keeps_the_last_good_run(page):
    before = hears(page, '"error": null')
    press(page, "Spoil")
    heard = hears(page, '"error": {')
    assert heard.pop("error") == {
        "field": "open_mindedness",
        "message": "open_mindedness is -1, but must be a number from 0 to 10.",
    }
    assert heard.items() <= before.items()
    press(page, "Patch")
    hears(page, '"error": null')


def test_a_drag_is_heard_once_and_a_write_beats_one_in_flight(page):
    box = page.locator("#one-box")
    loyalty, calls = slider(box, "loyalty"), requests_to(page, "_dash-update-component")
    page.mouse.move(*thumb(loyalty, 1.1))
    page.mouse.down()
    for value in (1.5, 2, 2.5):
        page.mouse.move(*thumb(loyalty, value), steps=5)
        shows(box, f"loyalty={loyalty.input_value()}")
    assert not calls
    page.mouse.up()
    hears(page, f'"loyalty": {loyalty.input_value()}')
    assert len(calls) == 1

    page.route("**/ui/view", lambda route: None if "changes" in route.request.post_data else route.continue_())
    with page.expect_request("**/ui/view"):
        drag(page, thumb(loyalty, 2.5), thumb(loyalty, 0.5))
    press(page, "Replace")
    shows(box, "open_mindedness=0.25")
    expect(loyalty).to_have_value("1.1")


def test_time_and_playing_are_written_and_reported_but_not_at_every_frame(page):
    box = page.locator("#one-box")
    press(page, "Seek")
    expect(box.locator(".time")).to_have_text("t = 10.0")
    press(page, "Start")
    expect(box.locator(".time")).to_have_text(re.compile(r"t = (1[2-9]|[2-4]\d)"))
    hears(page, '"time": 10, "playing": true')
    press(page, "Stop")
    expect(box.get_by_role("button", name="Play")).to_be_visible()
    box.get_by_role("slider", name="Time").fill("240")
    hears(page, '"time": 48, "playing": false')
    box.get_by_role("button", name="Play").click()
    hears(page, '"time": 50, "playing": false')


def test_a_callback_adds_and_removes_a_simulation(page):
    third = page.locator("#third")
    for loyalty in (1, 3):
        press(page, "Toggle")
        shows(third, f"loyalty={loyalty}")
        expect(third.locator(".time")).to_have_text("t = 50.0")
        type_in(third, "loyalty", "0.4")
        third.get_by_role("button", name="Play").click()
        press(page, "Toggle")
        expect(third).to_be_empty()
    expect(page.locator(".chart")).to_have_count(2)


def test_the_host_keeps_its_own_styles_and_shares_one_plotly(visit, host):
    page = visit(host, color_scheme="dark")
    hears(page, '"final": {')
    press(page, "Graph")
    expect(page.locator("#graph .scatterlayer .trace")).to_be_attached()
    fetched = page.evaluate("performance.getEntriesByType('resource').map((entry) => entry.name)")
    assert len([name for name in fetched if "plotly" in name.rpartition("/")[2]]) == 1
    styles = """() => [...document.querySelectorAll("html, body, #plain, #Graph")].map((element) => {
        const style = getComputedStyle(element);
        const names = [...style].filter((name) => !/height|size$|origin|width$/.test(name) || name === "font-size");
        return names.map((name) => `${name}: ${style.getPropertyValue(name)}`);
    })"""
    ours = page.evaluate(styles)
    expect(page.locator(".sentence strong").first).to_have_css("color", "rgb(29, 38, 51)")
    page.evaluate("document.querySelector('link[href$=\"components.css\"]').remove()")
    assert page.evaluate(styles) == ours
