"""The Systems page in Chromium, against a warm server. Every scenario is new to the server's cache."""

import itertools
from functools import partial

from playwright.sync_api import Page, sync_playwright

from benchmarks.report import milliseconds, row
from cvdash.scenario.presets import PRESETS
from tests import chromium
from tests.servers import Dashboard

_FILLED = """(start) => document.querySelector(".stage")?.dataset.link?.includes(start)
    && document.querySelectorAll("[data-panel][aria-busy=false]").length === 8"""
_REPEATS = 5
_starts = (f"{-0.8001 - step / 1000:.4f}" for step in itertools.count())


def _spread(count: int) -> str:
    starts = (f"candidates.{k}.start={1.7 * k / (count - 1) - 0.8:.2f}" for k in range(count))
    return "&".join([f"candidates={count}", *starts])


# Each has its link, the path of a start, and the target in milliseconds.
_CASES = {
    "the default scenario": ("version=1", "candidates.0.start", 1000),
    "three who never settle under plurality": (PRESETS["converge"].link, "candidates.0.start", 1000),
    "three in the plane": ("dimensions=2&candidates=3", "candidates.0.start.0", 1000),
    "five on the line": (_spread(5), "candidates.0.start", None),
    "eight on the line": (_spread(8), "candidates.0.start", None),
}


def _open(tab: Page, address: str, path: str) -> None:
    start = next(_starts)
    tab.goto(f"{address}&{path}={start}", wait_until="commit")
    tab.wait_for_function(_FILLED, arg=start, timeout=120_000)


def _change(tab: Page, path: str) -> None:
    start, box = next(_starts), tab.locator(f'[data-path="{path}"] input[type=text]')
    box.fill(start)
    box.press("Enter")
    tab.wait_for_function(_FILLED, arg=start, timeout=120_000)


def main() -> None:
    with Dashboard(workers=2) as server, sync_playwright() as playwright:
        tab = chromium.launch(playwright).new_page(viewport={"width": 1366, "height": 768})
        for what, (link, path, most) in _CASES.items():
            opening = partial(_open, tab, f"{server.url}/systems?{link}", path)
            row(f"/systems opens and fills: {what}", milliseconds(opening, _REPEATS), "ms", most=most)
            row(
                "  and fills again after a change", milliseconds(partial(_change, tab, path), _REPEATS), "ms", most=most
            )


if __name__ == "__main__":
    main()
