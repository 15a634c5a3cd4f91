"""The page in Chromium, against a real server: a slider, a drag on a slow line, playback, and a map.

The baseline is the released commit, in the same browser.
"""

import statistics
from pathlib import Path

from playwright.sync_api import Browser, Page, sync_playwright

from benchmarks.released import COMMIT, ReleasedDashboard
from benchmarks.report import row
from cvdash.scenario.presets import PRESETS
from tests import chromium
from tests.servers import Dashboard

PROBES = Path(__file__).with_name("browser.js").read_text()
_LOYALTY = '[data-path="loyalty"] input[type=range]'
_CHANGES = 60
_DRAWN = ".stage[data-link]"
_LARGEST_ANSWER = """Math.max(...performance.getEntriesByType("resource")
    .filter(({ name }) => name.endsWith("/ui/view")).map(({ transferSize }) => transferSize))"""


def _open(browser: Browser, address: str, ready: str = ".strip i") -> Page:
    page = browser.new_page(viewport={"width": 1366, "height": 768})
    page.add_init_script(PROBES)
    page.goto(address)
    page.wait_for_selector(ready, state="attached", timeout=120_000)
    # Plotly has then taken over the axes, so its start-up is not counted.
    page.wait_for_selector(".main-svg", state="attached")
    page.wait_for_timeout(1000)
    return page


def _changes(page: Page, what: str, path: str, first: float, most: tuple[float | None, float | None]) -> None:
    """`most` is the target at the median, and at the 95th percentile."""
    # Every value is new to the server, so that none comes from its cache.
    values = [round(first + 0.01 * step, 2) for step in range(_CHANGES)]
    times = page.evaluate("([path, values]) => probes.repaints(path, values)", [path, values])
    row(f"Change to repaint, {what}, median", statistics.median(times), "ms", most=most[0])
    row("  95th percentile", statistics.quantiles(times, n=20)[-1], "ms", most=most[1])


def _slow_drag(page: Page) -> None:
    line = {"offline": False, "latency": 100, "downloadThroughput": -1, "uploadThroughput": -1}
    session = page.context.new_cdp_session(page)
    session.send("Network.enable")
    session.send("Network.emulateNetworkConditions", line)
    found = page.evaluate("(slider) => probes.drag(slider, 1.6, 2.9, 2000)", _LOYALTY)
    row("Repaints in a 2 s drag at 100 ms latency", found["repaints"], "", least=8)
    row("  distance of the last from the last value", abs(found["last"] - 2.9), "", most=0)


def _playback(page: Page, what: str) -> None:
    row(f"Playback, {what}", page.evaluate("probes.playback()"), "frames/s", least=55)


def _on_the_line(browser: Browser, url: str, most: tuple[float | None, float | None]) -> None:
    page = _open(browser, f"{url}/?version=1")
    _changes(page, "loyalty", "loyalty", 0.7, most)
    _changes(page, "open-mindedness", "open_mindedness", 0.11, most)
    _playback(page, "default")
    row("  frames with a blank chart", page.evaluate("probes.blankFrames()"), "", most=0)
    page.close()

    page = _open(browser, f"{url}/?candidates=3&pin.version=1&landscape=1")
    _changes(page, "three candidates, pin, landscape", "loyalty", 0.7, (None, None))
    _playback(page, "three candidates, pin, landscape")
    page.close()

    page = _open(browser, f"{url}/?version=1")
    _slow_drag(page)
    page.close()

    page = _open(browser, f"{url}/map", ".outcomes[data-state=done]")
    times = page.evaluate("probes.map('Loyalty and open-mindedness')")
    row("Map of 101 × 101 on the page: first picture", times["filling"], "ms", most=500)
    row("  the whole", times["done"] / 1000, "s", most=10)
    page.close()


def _in_the_plane(browser: Browser, url: str) -> None:
    """The released commit has no plane, so the line's figures of the same run are the baseline."""
    page = _open(browser, f"{url}/?dimensions=2", _DRAWN)
    page.evaluate("performance.setResourceTimingBufferSize(10_000)")
    _changes(page, "plane, loyalty", "loyalty", 0.6, (80, None))
    _changes(page, "plane, open-mindedness", "open_mindedness", 0.3, (150, None))
    row("  the largest answer to a change", page.evaluate(_LARGEST_ANSWER) / 1000, "kB", most=300)
    page.close()
    links = {
        "plane, default": "dimensions=2",
        "plane, the chase": PRESETS["chase"].link,
        "plane, three candidates, pin, landscape": "dimensions=2&candidates=3&pin.dimensions=2&landscape=1",
    }
    for what, link in links.items():
        page = _open(browser, f"{url}/?{link}", _DRAWN)
        _playback(page, what)
        page.close()


def main() -> None:
    with sync_playwright() as playwright:
        browser = chromium.launch(playwright)
        print(f"Baseline: commit {COMMIT}")
        with ReleasedDashboard(workers=2) as released:
            _on_the_line(browser, released.url, (None, None))
        print("The working tree")
        with Dashboard(workers=2) as server:
            _on_the_line(browser, server.url, (33, 60))
            _in_the_plane(browser, server.url)


if __name__ == "__main__":
    main()
