"""A first and a second visit on a slow phone, and the bytes of a first visit on a desktop, beside the released commit.

The phone is Chromium held to 4 Mbit/s, 100 ms of latency and a quarter of the processor.
"""

from playwright.sync_api import Browser, Page, sync_playwright

from benchmarks.browser import PROBES
from benchmarks.released import COMMIT, ReleasedDashboard
from benchmarks.report import row
from tests import chromium
from tests.servers import Dashboard

_LINE = {"offline": False, "latency": 100, "downloadThroughput": 4e6 / 8, "uploadThroughput": 4e6 / 8}
_FETCHED = "['navigation', 'resource'].flatMap((kind) => performance.getEntriesByType(kind)).map((e) => e.transferSize)"


def _fetched(page: Page, what: str) -> None:
    sizes = page.evaluate(_FETCHED)
    row(f"{what}: transferred in {len(sizes)} requests", sum(sizes) / 1000, "kB")


def slow_phone(browser: Browser) -> Page:
    page = browser.new_page(viewport={"width": 390, "height": 844}, has_touch=True, is_mobile=True)
    session = page.context.new_cdp_session(page)
    session.send("Network.enable")
    session.send("Network.emulateNetworkConditions", _LINE)
    session.send("Emulation.setCPUThrottlingRate", {"rate": 4})
    return page


def _slow_phone(browser: Browser, url: str, *, targets: bool) -> None:
    page = slow_phone(browser)
    page.add_init_script(PROBES)

    def picture(what: str, most: float) -> None:
        page.goto(url, wait_until="commit")
        row(what, page.evaluate("probes.firstPicture()") / 1000, "s", most=most if targets else None)

    picture("Slow phone, first visit: the run's picture and sentence", 3)
    _fetched(page, "  until then")
    slowest = page.evaluate("probes.slowestRepaint('loyalty', 5000, 20000)") / 1000
    row("  slowest repaint of a slider, from 5 s to 20 s", slowest, "s", most=1 if targets else None)
    page.goto("about:blank")
    picture("Slow phone, second visit", 2)
    page.close()


def _desktop(browser: Browser, url: str) -> None:
    for path, ready in (("/", ".strip i"), ("/model", "math")):
        page = browser.new_page(viewport={"width": 1366, "height": 768})
        page.goto(url + path, wait_until="networkidle")
        page.wait_for_selector(ready, state="attached")
        _fetched(page, f"Desktop, first visit to {path}")
        page.close()


def main() -> None:
    with sync_playwright() as playwright:
        browser = chromium.launch(playwright)
        for name, kind in ((f"Baseline: commit {COMMIT}", ReleasedDashboard), ("The working tree", Dashboard)):
            print(name)
            with kind(workers=2) as server:
                _desktop(browser, server.url)
                _slow_phone(browser, server.url, targets=kind is Dashboard)


if __name__ == "__main__":
    main()
