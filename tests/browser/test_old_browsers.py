"""What a browser that is too old shows."""

import pytest
from playwright.sync_api import expect


@pytest.mark.parametrize("lack", ["a feature", "some syntax"])
def test_an_old_browser_is_told_so(browser, dashboard, lack):
    with browser.new_context(viewport={"width": 390, "height": 844}) as context:
        page = context.new_page()
        if lack == "a feature":
            page.add_init_script("delete window.structuredClone")
        else:
            page.route("**/dashboard.js", lambda route: route.fulfill(body="a ?! b", content_type="text/javascript"))
        page.goto(f"{dashboard.url}/model")
        expect(page.get_by_role("alert")).to_contain_text("It needs Safari 16")
        expect(page.locator("#react-entry-point")).to_be_hidden()
