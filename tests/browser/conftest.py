import chromium
import pytest
from driving import PHONE
from playwright.sync_api import expect, sync_playwright

expect.set_options(timeout=20_000)

DESKTOP = {"viewport": {"width": 1366, "height": 768}}
# These can be set on a page, whatever its profile.
MEDIA = ("reduced_motion", "color_scheme")


@pytest.fixture(scope="package")
def playwright():
    with sync_playwright() as driver:
        yield driver


@pytest.fixture(scope="package")
def browser(playwright):
    return chromium.launch(playwright)


@pytest.fixture(scope="package")
def profiles(playwright, tmp_path_factory):
    """A desktop and a phone that keep their compiled scripts between tests, which halves the time to open a page."""
    devices = (DESKTOP, PHONE)
    kept = [
        (device, chromium.with_profile(playwright, tmp_path_factory.mktemp("profile"), device)) for device in devices
    ]
    yield kept
    for _, profile in kept:
        profile.close()


def forget(profile, url):
    """Closes a profile's pages, and clears what they stored."""
    pages = [page for page in profile.pages if page.url != "about:blank"] or [profile.new_page()]
    for page in pages:
        page.unroute_all(behavior="ignoreErrors")
        # A page may store something as it is left, so the clearing comes after that.
        page.goto(f"{url}/healthz")
        page.evaluate("localStorage.clear()")
        page.close()


@pytest.fixture
def visit(browser, profiles, dashboard):
    """Opens a path, or a whole address, with nothing stored from another visit.

    A test fails if its page logs an error or reaches for another host.
    """
    contexts, used_profiles, complaints = [], [], []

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

    def context_for(path, device):
        for kind, profile in profiles:
            if path.startswith("/") and device == kind and profile not in used_profiles:
                used_profiles.append(profile)
                return profile
        contexts.append(browser.new_context(**device))
        return contexts[-1]

    def open_page(path="/?version=1", **options):
        media = {name: options.pop(name) for name in MEDIA if name in options}
        page = context_for(path, DESKTOP | options).new_page()
        page.emulate_media(**media)
        page.on("console", note_console)
        page.on("pageerror", lambda error: complaints.append(error.stack or str(error)))
        page.on("request", note_request)
        page.on("response", note_response)
        page.goto(dashboard.url + path if path.startswith("/") else path)
        return page

    yield open_page
    seen = list(complaints)
    for context in contexts:
        context.close()
    for profile in used_profiles:
        forget(profile, dashboard.url)
    assert not seen
