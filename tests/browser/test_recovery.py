import pytest
from driving import address_holds, painted, sentence, shows, type_in, typed
from playwright.sync_api import expect
from servers import Dashboard

from cvdash.charts.theme import CANDIDATES


def test_a_bad_typed_value_is_explained_beside_its_field_and_the_charts_stay(visit):
    page = shows(visit("/?loyalty=1.12"), "loyalty=1.12")
    problem = page.locator('[data-path="loyalty"] .problem')
    for text in ("lots", "500", ""):
        type_in(page, "loyalty", text)
        expect(problem).to_contain_text(text)
        expect(problem).to_contain_text("0.01 to 100")
        expect(typed(page, "loyalty")).to_have_value(text)
        shows(page, "loyalty=1.12")
    type_in(page, "loyalty", "50")
    shows(page, "loyalty=50")
    expect(problem).to_be_empty()


def test_a_bad_link_is_explained_and_the_rest_of_it_is_used(visit):
    page = shows(visit("/?loyality=2&open_mindedness=0.4"), "open_mindedness=0.4")
    notice = page.locator("#stage > .notice")
    expect(notice).to_contain_text("'loyality' is not a field")
    expect(notice).to_contain_text("loyalty")
    address_holds(page, "loyality=2")
    type_in(page, "loyalty", "2")
    address_holds(page, "/?open_mindedness=0.4&loyalty=2")
    expect(notice).to_be_empty()


def test_a_damaged_link_falls_back_to_the_default(visit):
    page = shows(visit("/?candidates.0.name=%FF&pin.loyalty=x"), "")
    expect(page.locator("#stage > .notice")).to_contain_text("The default scenario is shown")
    expect(page.locator(".pinned")).to_contain_text("pinned run has a problem")


def test_changes_made_during_a_restart_arrive_when_the_server_is_back(visit):
    with Dashboard() as server:
        page = shows(visit(server.url), "")
        server.stop()
        type_in(page, "loyalty", "1.12")
        type_in(page, "open_mindedness", "oops")
        type_in(page, "candidates.0.start", "-0.9")
        expect(page.locator("#connection")).to_contain_text("connection to the server is lost")
        expect(sentence(page)).to_contain_text("then split")
        assert painted(page, ".paths", CANDIDATES[0].color, moving=False)["count"]
        server.start()
        shows(page, "loyalty=1.12&candidates.0.start=-0.9")
        expect(page.locator("#connection")).to_be_empty()


@pytest.mark.parametrize("status", [503, 429])
def test_a_busy_server_is_waited_for(visit, status):
    page = shows(visit(), "")
    page.route("**/ui/view", lambda route: route.fulfill(status=status, headers={"Retry-After": "1"}))
    type_in(page, "loyalty", "1.3")
    expect(page.locator("#connection")).to_contain_text("busy")
    page.unroute("**/ui/view")
    shows(page, "loyalty=1.3")
    expect(page.locator("#connection")).to_be_empty()


def test_a_page_asks_for_no_strip_until_the_time_that_a_busy_server_gave(visit, dashboard):
    page, asked = visit("about:blank"), []
    page.clock.install()
    page.route(
        "**/ui/strip", lambda route: asked.append(1) or route.fulfill(status=204, headers={"Retry-After": "900"})
    )
    with page.expect_response("**/ui/strip"):
        page.goto(f"{dashboard.url}/?version=1")
    for path, link in (("open_mindedness", "open_mindedness=0.4"), ("loyalty", "open_mindedness=0.4&loyalty=0.4")):
        type_in(page, path, "0.4")
        shows(page, link)
        page.clock.fast_forward(10_000)
    assert len(asked) == 1
    with page.expect_request("**/ui/strip"):
        page.clock.fast_forward(900_000)
