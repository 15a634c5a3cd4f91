"""Prints what Chromium asks for when it first opens an address. Playwright needs an event loop of its own."""

import itertools
import json
import sys

from playwright.sync_api import Request, sync_playwright

from tests import chromium


def main(address: str) -> None:
    requests: list[Request] = []
    with sync_playwright() as playwright:
        page = chromium.launch(playwright).new_page()
        page.on("request", lambda request: requests.append(request))
        with page.expect_response("**/ui/strip", timeout=60_000):
            page.goto(address)
        ours = [request for request in requests if request.url.startswith(address)]
        # Each POST waits for all that came before it, and so does what follows the document.
        waves = itertools.groupby(ours, lambda request: request.post_data or request.resource_type == "document")
        print(
            json.dumps([[(each.url.removeprefix(address), each.post_data_json) for each in wave] for _, wave in waves])
        )


if __name__ == "__main__":
    main(sys.argv[1])
