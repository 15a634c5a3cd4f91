"""Fitting the bundled elections, and the Elections page on a warm server."""

import numpy as np
from playwright.sync_api import sync_playwright

from benchmarks.report import milliseconds, row
from cvdash import fit_election, simulate
from cvdash.calibration.elections import bundled, procedure, search
from tests import chromium
from tests.servers import Dashboard


def fits() -> None:
    election = bundled.election(1980)
    standing = election.scenario(search.best([election])).with_changes({"duration": 1e-6})
    row("Baseline: 1980's votes at one loyalty and smoothing, by a run", milliseconds(lambda: simulate(standing)), "ms")
    row("1980's own fit", milliseconds(lambda: search.best([election]), 9), "ms", most=300)
    votes = np.random.default_rng(0).dirichlet([2] * 9, 21).T
    largest = {"position": range(21), "count": [1] * 21, **dict(zip([*"ABCDEFGH", "abstain"], votes, strict=True))}
    places = dict(zip("ABCDEFGH", np.linspace(1, 19, 8), strict=True))
    row("A table of 21 points and 8 parties", milliseconds(lambda: fit_election(largest, places), 5), "ms", most=300)
    seconds = milliseconds(lambda: list(map(procedure.recomputed, bundled.years())), 1) / 1000
    row("Computing the table of all thirteen again", seconds, "s", most=10)


def page() -> None:
    with Dashboard() as server, sync_playwright() as playwright:
        tab = chromium.launch(playwright).new_page(viewport={"width": 1366, "height": 768})
        tab.goto(f"{server.url}/elections")
        tab.wait_for_selector("#elections-paths .point")

        def open_page(path: str, ready: str) -> None:
            tab.goto(server.url + path, wait_until="commit")
            tab.wait_for_function("ready => document.querySelector(ready)", arg=ready)

        row("Baseline: the Model page, which has no chart", milliseconds(lambda: open_page("/model", "math"), 5), "ms")
        first = milliseconds(lambda: open_page("/elections", "#election-electorate .bars .point"), 5)
        row("The Elections page's first chart", first, "ms", most=1000)


def main() -> None:
    fits()
    page()


if __name__ == "__main__":
    main()
