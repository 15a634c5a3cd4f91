"""Every page on every size of screen. A page that is added to `PAGES` is tested with no change here."""

import json
from contextlib import suppress
from pathlib import Path
from urllib.parse import quote

import pytest
from driving import PHONE, shows, slider, type_in, within
from playwright.sync_api import TimeoutError as TimedOut
from playwright.sync_api import expect

from cvdash.dashboard.pages import PAGES

PHONES = [(340, 640), (390, 844), (844, 390), (915, 412)]
LAPTOPS = [(1024, 768), (1280, 720), (1280, 800)]
FAULTS = Path(__file__).with_name("layout_faults.js").read_text("utf-8").rstrip(";\n")
DRAWN = """() => document.querySelector("main")
    && !document.querySelector(".stage:not([data-link]), .graph:not(:has(.main-svg)), .graph .js-plotly-plot:empty")"""


def long_names(count):
    regions = ["Northern", "Southern", "Eastern", "Western", "Central", "Coastal", "Highland", "Island"][:count]
    names = (
        f"candidates.{k}.name={quote(f'{region} Democratic Unionist Alliance')}" for k, region in enumerate(regions)
    )
    return "&".join([f"candidates={count}", *names])


# Besides each page as it first opens: crowded states, and something that is there once each is ready.
CROWDED = {
    "three, side by side": (f"/?{long_names(3)}&media=1&pin.duration=80&compare=1", "body:has(.twin) .strip i"),
    "polls": (f"/?{long_names(3)}&duration=2&polls=1", ".polls .detail:not(:empty)"),
    "eight": (f"/?{long_names(8)}&duration=5", ".stage[data-link]"),
    "eight in the plane": (f"/?dimensions=2&particles=100&duration=5&{long_names(8)}&landscape=1", ".whose:visible"),
    "the count of eight": (f"/?{long_names(8)}&duration=5&system=condorcet", "#count .contests"),
    "primaries in the plane": (
        f"/?dimensions=2&particles=100&duration=5&{long_names(3)}&candidates.*.party=left&primary=3&t=1",
        ".votes .by-party",
    ),
    "a map of three": (f"/map?{long_names(3)}&x=loyalty:::9", ".outcomes[data-state=done]"),
    "the systems, of eight": (f"/systems?{long_names(8)}&duration=2", "[data-panel=instant_runoff] .ending"),
    "the systems, in the plane": (f"/systems?dimensions=2&particles=100&duration=5&{long_names(3)}", ".ending"),
    "a lesson": ("/lessons/jump", "main .chart"),
}
VISITS = {page.name: (page.path, "main") for page in PAGES} | CROWDED


def faults(page, *, touch):
    """Charts follow a new size a moment later, so only what lasts is a fault."""
    wanted = {"smallestTarget": 43.5 if touch else 0}
    page.evaluate("new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done)))")
    with suppress(TimedOut):
        page.wait_for_function(f"(wanted) => !({FAULTS})(wanted).length", arg=wanted, timeout=20_000, polling=100)
        return []
    return page.evaluate(FAULTS, wanted)


def resize(page, size):
    page.set_viewport_size(dict(zip(("width", "height"), size, strict=True)))


def swipe_up(browser_tools, x, y):
    for kind, heights in [("touchStart", [y]), *(("touchMove", [y - by]) for by in (20, 40, 60)), ("touchEnd", [])]:
        points = [{"x": x, "y": height} for height in heights]
        browser_tools.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": points})


@pytest.mark.parametrize("name", VISITS)
def test_nothing_overflows_overlaps_or_is_cut_and_a_finger_can_press_and_scroll(visit, name):
    path, ready = VISITS[name]
    page = visit(path, reduced_motion="reduce")
    expect(page.locator(ready).first).to_be_attached()
    page.wait_for_function(DRAWN)
    page.evaluate("document.querySelectorAll('details').forEach((fold) => (fold.open = true))")
    for size in LAPTOPS:
        resize(page, size)
        assert not faults(page, touch=False), size

    tools = page.context.new_cdp_session(page)
    tools.send("Emulation.setTouchEmulationEnabled", {"enabled": True})
    page.wait_for_function("() => matchMedia('(pointer: coarse)').matches")
    for size in reversed(PHONES):
        resize(page, size)
        assert not faults(page, touch=True), size

    # There must be somewhere to scroll to, even below the last chart.
    page.add_style_tag(content="body { padding-bottom: 100vh }")
    for chart in page.locator(".graph:visible").all():
        chart.evaluate("chart => chart.scrollIntoView({ block: 'center', behavior: 'instant' })")
        before = page.evaluate("scrollY")
        swipe_up(tools, *within(chart))
        page.wait_for_function("(before) => scrollY > before", arg=before)


def test_each_kind_of_fault_would_be_noticed(visit):
    page = visit("/lessons")
    page.locator("main").evaluate("""main => main.insertAdjacentHTML("afterbegin", `
        <p style="width: 200vw">wide</p>
        <p style="width: 2em; overflow: hidden; white-space: nowrap">cut off at its end</p>
        <p style="margin: 0">printed</p><p style="margin-top: -1.4em">over</p>
        <p style="display: flex; gap: 4px"><a href="/">next</a><a href="/">door</a></p>
        <button>small</button>`)""")
    found = "\n".join(page.evaluate(FAULTS, {"smallestTarget": 43.5}))
    for words in (
        "The page is",
        'Too wide: <p class=""> "cut off',
        '"printed" and',
        'Crowded: <a class=""> "next',
        'to touch: <button class=""> "small',
    ):
        assert words in found


def test_on_a_phone_the_chart_the_outcome_and_play_stay_in_view_beside_any_slider(visit):
    link = "dimensions=2&particles=100&duration=5"
    page = visit(f"/?{link}", **PHONE)
    expect(page.locator(".stage.plane")).to_be_attached()
    for size in PHONES:
        resize(page, size)
        for path in ("loyalty", "candidates.1.opportunism"):
            slider(page, path).evaluate("slider => slider.scrollIntoView({ block: 'center' })")
            # This fails if anything lies over the slider.
            slider(page, path).tap(trial=True)
            for part in (".electorate .picture", ".sentence", ".play"):
                expect(page.locator(part)).to_be_in_viewport(ratio=0.99)
    assert min(page.locator(".electorate .picture").bounding_box()[side] for side in ("width", "height")) > 300


def test_the_time_slider_has_room_at_any_width_and_the_dialogs_fit_a_phone(visit):
    page = shows(visit(**PHONE), "")
    for width in (861, 874, 960, 1024, 1100):
        resize(page, (width, 768))
        assert page.get_by_role("slider", name="Time", exact=True).bounding_box()["width"] > 90
    resize(page, PHONES[0])
    for name in ("Share", "Export"):
        page.get_by_role("button", name=name, exact=True).click()
        assert not faults(page, touch=True)
        page.keyboard.press("Escape")


def test_on_a_small_laptop_the_count_leaves_the_charts_their_room(visit):
    page = visit("/?dimensions=2&particles=100&duration=5&system=runoff", viewport={"width": 1024, "height": 768})
    expect(page.locator("#count .result")).to_be_in_viewport()
    expect(page.locator(".electorate .picture")).to_be_in_viewport(ratio=0.99)


def test_the_strips_key_leaves_the_line_on_later_values_clear(visit):
    page = visit("/?timeline=1&timeline.0.time=30&timeline.0.path=loyalty&timeline.0.value=2")
    expect(page.locator(".strip-key")).to_contain_text("Endings")
    key, later = (page.locator(f'[data-path="loyalty"] {part}').bounding_box() for part in (".strip-key", ".when"))
    assert key["y"] + key["height"] <= later["y"] + 1


def test_a_change_does_not_restyle_the_whole_page(visit, browser):
    """Chromium does that for every `:has()`, once any selector has `*` or a bare pseudo-class after one."""
    # With a viewport of its own, the page belongs to `browser`, which can trace it.
    page = visit("/?pin.loyalty=2", viewport={"width": 1280, "height": 800}, reduced_motion="reduce")
    type_in(page, "loyalty", "1.4")
    expect(page.locator("#pinned")).to_contain_text("1.4")
    browser.start_tracing(page=page, categories=["devtools.timeline"])
    type_in(page, "loyalty", "1.5")
    expect(page.locator("#pinned")).to_contain_text("1.5")
    events = json.loads(browser.stop_tracing())["traceEvents"]
    restyled = [event["args"].get("elementCount", 0) for event in events if event["name"] == "UpdateLayoutTree"]
    assert 0 < max(restyled) < page.locator(".page *").count() / 4
