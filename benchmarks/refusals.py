"""How soon a request that passes a limit is refused, by a real server on loopback."""

import json
from functools import partial

import requests

from benchmarks.report import milliseconds, row
from tests.servers import Dashboard

HEAVY = "particles=20000&duration=5000&time_step=0.01"
REFUSED = {
    "A body of 10 MB": ("/api/v1/run", " " * 10_000_000),
    "JSON nested 60,000 deep": ("/api/v1/run", "[" * 60_000),
    "JSON that is nested too deeply only at its end": ("/api/v1/run", "[" + "[]," * 21_000 + "[" * 20),
    "A TOML key of 400,000 parts": ("/ui/open", "a." * 400_000 + "a = 1"),
    "A link of 60,000 characters": ("/ui/view", json.dumps({"link": "a=1&" * 15_000})),
    "A run of too much work": ("/ui/view", json.dumps({"link": HEAVY})),
    "A map of a million cells": (
        "/ui/map",
        json.dumps({"link": "", "axes": ["loyalty=1:2:1000", "noise=0:0.1:1000"], "part": 0}),
    ),
    "A map of runs of too much work": ("/ui/map", json.dumps({"link": HEAVY, "axes": ["loyalty=1:2:9"], "part": 0})),
}


def refused(address: str, body: str) -> None:
    answer = requests.post(address, body, timeout=30)
    assert "limit" in answer.json()["error"]["message"], answer.text


def main() -> None:
    with Dashboard() as server:
        row("Baseline: GET /healthz", milliseconds(partial(requests.get, f"{server.url}/healthz")), "ms")
        for what, (path, body) in REFUSED.items():
            row(what, milliseconds(partial(refused, server.url + path, body), 9), "ms", most=100)


if __name__ == "__main__":
    main()
