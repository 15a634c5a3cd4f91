import pytest
from driving import PHONE, sentence, shows, slider, thumb, violations, within
from playwright.sync_api import expect

CROWDED = "candidates=3&electorate.shape=camps&media=1&time_step=2&pin.version=1&landscape=1&oops=1"
# Each page, and something that is there once it is ready.
PAGES = {
    "/": ".strip i",
    f"/?{CROWDED}": ".pinned:not(:empty)",
    "/?present=1": ".stage[data-link]",
    "/?embed=1": ".stage[data-link]",
    "/map": ".outcomes[data-state=done]",
    "/map?x=loyalty:::9&y=open_mindedness:::9": ".outcomes[data-state=done]",
    "/lessons": "main a",
    "/data": "main button",
    "/elections?year=1992&election.dem=4": "#elections-paths .point",
    "/model": "math",
}


def ready(visit, path, **options):
    page = visit(path, **options)
    expect(page.locator(PAGES[path]).first).to_be_attached()
    page.evaluate("document.querySelectorAll('details').forEach((fold) => (fold.open = true))")
    return page


@pytest.mark.parametrize("path", PAGES)
def test_axe_finds_nothing_serious(visit, path):
    assert not violations(ready(visit, path))


def test_axe_would_notice_a_fault(visit):
    page = ready(visit, "/model")
    page.locator("main").evaluate("main => main.append(document.createElement('button'))")
    assert {rule for _, rule, *_ in violations(page)} == {"button-name"}


def test_axe_finds_nothing_serious_in_the_dialogs(visit):
    page = ready(visit, "/")
    for name in ("Share", "Export", "Table: Positions over time"):
        page.get_by_role("button", name=name, exact=True).click()
        assert not violations(page)
        page.keyboard.press("Escape")
        expect(page.get_by_role("button", name=name, exact=True)).to_be_focused()


def test_tab_reaches_every_control_and_shows_where_it_is(visit):
    page = ready(visit, "/")
    controls = page.locator(".page :is(a, button, input, select, summary, [role=slider]):visible:not(:disabled)")
    for _ in range(controls.count()):
        page.keyboard.press("Tab")
        expect(page.locator(":focus")).to_have_css("outline-style", "solid")
        page.evaluate("document.activeElement.dataset.reached = 'yes'")
    assert controls.evaluate_all("all => all.filter((e) => !e.dataset.reached).map((e) => e.outerHTML)") == []


def test_sliders_have_a_name_and_a_value_and_the_outcome_is_announced(visit):
    page = shows(visit(), "")
    loyalty = page.get_by_role("slider", name="Loyalty", exact=True)
    loyalty.press("ArrowRight")
    expect(loyalty).to_have_attribute("aria-valuetext", "1.11")
    expect(page.locator("[aria-live=polite]", has_text="stay together")).to_be_visible()
    page.get_by_role("slider", name="Right’s start, on the chart").press("ArrowLeft")
    shows(page, "loyalty=1.11&candidates.1.start=0.99")


def test_each_chart_has_a_table(visit):
    page = shows(visit(), "")
    for title, last in {
        "The electorate": "1.0 to 1.2",
        "Positions over time": "−0.07",
        "Shares over time": "85.0%",
    }.items():
        expect(page.get_by_role("img", name=title)).to_be_visible()
        page.get_by_role("button", name=f"Table: {title}").click()
        expect(page.get_by_role("row").last).to_contain_text(last)
        page.keyboard.press("Escape")


def test_reduced_motion_stills_the_page(visit):
    for motion, duration in {"no-preference": "0.15s", "reduce": "0s"}.items():
        page = ready(visit, "/", reduced_motion=motion)
        expect(page.locator(".strip")).to_have_css("transition-duration", duration)
        expect(page.get_by_role("button", name="Play" if motion == "reduce" else "Pause")).to_be_visible()


@pytest.mark.parametrize("path", PAGES)
def test_a_phone_does_not_scroll_sideways(visit, path):
    page = ready(visit, path, **PHONE)
    assert page.evaluate("document.documentElement.scrollWidth") <= 390


def test_a_finger_works_and_the_electorate_stays_in_view(visit):
    page = shows(visit(**PHONE), "")
    touch = page.context.new_cdp_session(page)
    x, y = within(page.locator('[data-drags="candidates.0.start"]'))
    for kind, points in [("touchStart", [x]), ("touchMove", [x + 20]), ("touchMove", [x + 50]), ("touchEnd", [])]:
        touch.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": [{"x": at, "y": y} for at in points]})
    expect(slider(page, "candidates.0.start")).not_to_have_value("-1")
    slider(page, "loyalty").scroll_into_view_if_needed()
    page.touchscreen.tap(*thumb(slider(page, "loyalty"), 0.5))
    expect(sentence(page)).to_contain_text("never meet")
    page.get_by_text("Numerics").scroll_into_view_if_needed()
    assert page.evaluate("scrollY") > 200
    expect(page.locator(".electorate")).to_be_in_viewport(ratio=0.99)
