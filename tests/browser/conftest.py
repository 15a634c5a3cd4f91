import chromium
import pytest
from playwright.sync_api import expect, sync_playwright

expect.set_options(timeout=20_000)


@pytest.fixture(scope="package")
def browser():
    with sync_playwright() as playwright:
        yield chromium.launch(playwright)


@pytest.fixture
def visit(browser, dashboard):
    """Opens a path, or a whole address. A test fails if its page logs an error or reaches for another host."""
    contexts, complaints = [], []

    def note_console(message):
        # The browser itself logs each refusal and outage that a test provokes.
        if message.type == "error" and not message.text.startswith("Failed to load resource"):
            complaints.append(message.text)

    def note_response(response):
        if response.status in (404, 500):
            complaints.append(f"{response.status} for {response.url}")

    def note_request(request):
        if not request.url.startswith(("http://127.0.0.1:", "data:", "blob:", "file:", "about:")):
            complaints.append(f"asked for {request.url}")

    def open_page(path="/?version=1", **options):
        contexts.append(browser.new_context(**{"viewport": {"width": 1366, "height": 768}, **options}))
        page = contexts[-1].new_page()
        page.on("console", note_console)
        page.on("pageerror", lambda error: complaints.append(error.stack or str(error)))
        page.on("request", note_request)
        page.on("response", note_response)
        page.goto(dashboard.url + path if path.startswith("/") else path)
        return page

    yield open_page
    for context in contexts:
        context.close()
    assert not complaints
