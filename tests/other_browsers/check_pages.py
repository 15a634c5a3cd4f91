"""A short journey through every page in Firefox and in WebKit. `make browsers` runs these."""

import re
import subprocess

import pytest
from servers import ROOT, Dashboard, once
from webdrivers import Firefox, WebKit

from cvdash.dashboard.pages import PAGES

# WebKit's driver has no log, so the page keeps its own.
NOTE_COMPLAINTS = """
window.complaints = [];
addEventListener("error", (event) => complaints.push(event.message));
addEventListener("unhandledrejection", (event) => complaints.push(String(event.reason)));
addEventListener("securitypolicyviolation", (event) => complaints.push(event.violatedDirective));
console.error = (...parts) => complaints.push(parts.join(" "));
"""
WITH_NOTES = f"""
from cvdash.frontend import bundler
bundle = bundler.bundle
bundler.bundle = lambda *parts: {NOTE_COMPLAINTS.encode()!r} + bundle(*parts)
"""
IS_PAINTED = "{0}.getContext('2d').getImageData(0, 0, {0}.width, {0}.height).data.some(Boolean)"


@pytest.fixture(scope="module")
def site():
    with Dashboard().after(WITH_NOTES) as server:
        yield server.url


@pytest.fixture(scope="module", params=[Firefox, WebKit], ids=lambda kind: kind.__name__)
def browser(request):
    with request.param() as running:
        yield running


def is_painted(browser, selector):
    return once(lambda: browser.value(IS_PAINTED.format(browser.find(selector))))


def explore(browser, site):
    browser.open(f"{site}/?loyalty=0.8")
    browser.find(".sentence", "never meet")
    assert is_painted(browser, ".paths canvas")
    browser.find(".js-plotly-plot")
    browser.click('[data-path="loyalty"] input[type=range]', across=0.45)
    browser.find(".sentence", "together")
    browser.find(".strip i")
    browser.click(".stage button", "Play")
    browser.find(".stage button", "Pause")
    browser.click("button", "Share")
    browser.find("dialog[open] img")


def maps(browser, site):
    browser.open(f"{site}/map?x=loyalty:0.8:1.4:13&y=open_mindedness:0.2:0.4:11")
    browser.find(".outcomes[data-state=done] .legend", "together")
    assert is_painted(browser, ".outcomes canvas")
    browser.find(".sentence", "%")


def lessons(browser, site):
    browser.open(f"{site}/lessons")
    first = browser.value(browser.find("a", "Start the first lesson") + ".href")
    browser.open(first)
    browser.click("button", "Skip")
    browser.find(".stage[data-link]")
    assert is_painted(browser, ".stage canvas:last-of-type")


def data(browser, site):
    browser.open(f"{site}/data")
    browser.find("a", "1996")
    browser.click("[role=tab]:last-of-type")
    browser.find("[role=tab][aria-selected=true]:last-of-type")


def elections(browser, site):
    browser.open(f"{site}/elections")
    before = browser.value(browser.find("#election-outcome", "%") + ".textContent")
    browser.find(".js-plotly-plot")
    browser.click("#election-controls input[type=range]", across=0.1)
    once(lambda: browser.value(browser.find("#election-outcome") + ".textContent") != before)


def model(browser, site):
    browser.open(f"{site}/model")
    top, bottom = (browser.value(browser.find("mfrac") + f".children[{n}].getBoundingClientRect()") for n in (0, 1))
    assert top["bottom"] <= bottom["top"]


def systems(browser, site):
    browser.open(f"{site}/systems")
    browser.find(".campaign-picture")
    browser.click("button", "The spoiler")
    browser.find("[data-panel=plurality] .result strong", "Right")
    browser.find("[data-panel=runoff] .result strong", "Left")


def live_class(browser, site):
    browser.open(f"{site}/class")
    browser.click("button", "Open a room")
    invitation = browser.value(browser.find(".invitation", "0 joined") + ".textContent")
    code = re.search(r"/join(\w+)0 joined", invitation)[1]
    browser.open(f"{site}/join/{code}")
    browser.click("button", "Join")
    browser.find("h1", "You are in")
    assert browser.value("complaints") == []
    browser.open(f"{site}/class")
    browser.find(".invitation", "1 joined")


JOURNEYS = {
    "/": explore,
    "/map": maps,
    "/systems": systems,
    "/lessons": lessons,
    "/class": live_class,
    "/data": data,
    "/elections": elections,
    "/model": model,
}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_the_page_works(browser, site, page):
    """A new page fails here until it has a journey."""
    try:
        JOURNEYS[page.path](browser, site)
    finally:
        assert browser.value("complaints") == []
    assert browser.value("document.getElementById('too-old').hidden")
    assert browser.value("document.documentElement.scrollWidth <= innerWidth")


@pytest.mark.parametrize(
    ("name", "source"),
    [
        ("x.js", "Map.groupBy([], String);\nAbortSignal.any([]);\n/(?<=a)b/.test('');\n[].toSorted();"),
        ("x.css", "a { user-select: none }\na { & b { color: red } }"),
    ],
    ids=["scripts", "styles"],
)
def test_the_lint_refuses_each_line_that_safari_15_4_cannot_run(name, source):
    command = [ROOT / "node_modules" / ".bin" / "eslint", "--stdin", "--stdin-filename", f"assets/{name}"]
    report = subprocess.run(command, input=source, cwd=ROOT, capture_output=True, text=True).stdout
    assert all(f" {number + 1}:" in report for number, _ in enumerate(source.splitlines())), report
