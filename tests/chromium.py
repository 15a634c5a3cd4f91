"""A real Chromium: the one named by CVDASH_CHROMIUM, else one on the PATH, else Playwright's own.

Run as a script, this fails if there is none.
"""

import os
import shutil
import sys
from pathlib import Path
from typing import Any

from playwright.sync_api import Browser, BrowserContext, Playwright, sync_playwright

# The headless shell opens a page in about half the time.
_NAMES = ("chromium-headless-shell", "chromium", "chromium-browser", "google-chrome", "google-chrome-stable")
_QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"]


def _installed() -> str | None:
    return os.environ.get("CVDASH_CHROMIUM") or next(filter(None, map(shutil.which, _NAMES)), None)


def launch(playwright: Playwright) -> Browser:
    return playwright.chromium.launch(executable_path=_installed(), args=_QUIET)


def with_profile(playwright: Playwright, folder: Path, device: dict[str, Any]) -> BrowserContext:
    """A browser of its own, which keeps its caches in this folder."""
    return playwright.chromium.launch_persistent_context(folder, executable_path=_installed(), args=_QUIET, **device)


if __name__ == "__main__":
    with sync_playwright() as driver:
        found = os.path.exists(_installed() or driver.chromium.executable_path)
    sys.exit(not found)
