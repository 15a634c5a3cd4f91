"""Reading what the server sends, and what a page would send to it."""

import json
import math
import re
import struct

import numpy as np
import requests

from cvdash.frontend import bundles
from cvdash.lessons import library
from cvdash.surveys import DATASETS


def callback(link):
    """The body that Dash's renderer posts to have the sidebar laid out for a scenario."""
    sections = ("timeline", "voters", "candidates", "beyond", "numerics", "strategies")
    outputs = [{"id": name, "property": "children"} for name in sections]
    return {
        "output": ".." + "...".join(f"{each['id']}.children" for each in outputs) + "..",
        "outputs": outputs,
        "inputs": [{"id": "run", "property": "structure", "value": ""}],
        "state": [{"id": "run", "property": "link", "value": link}],
        "changedPropIds": ["run.structure"],
        "parsedChangedPropsIds": ["run.structure"],
    }


def layout_in(page):
    """The Dash layout that a page's HTML holds."""
    return json.loads(re.search(r'<script id="cvdash-start"[^>]*>(.*?)</script>', page)[1])["layout"]


def not_json(constant):
    raise ValueError(f"a browser cannot read {constant}")


def unpack(message):
    """As assets/shared/unpack.js does it."""
    (length,) = struct.unpack_from("<I", message)

    def array(value):
        if value.get("packed", "known") == "known":
            return value
        whole = value["packed"] == "whole"
        flat = np.frombuffer(message, "<u2" if whole else "<f4", math.prod(value["shape"]), 4 + length + value["at"])
        table = flat.reshape(value["shape"])
        return table.cumsum(axis=0, dtype=np.uint16) if whole else table

    return json.loads(message[4 : 4 + length], object_hook=array, parse_constant=not_json)


def refusal(response, status=400):
    """The field and message of an error, which must have this status and the public shape."""
    assert response.status_code == status, response.text[:300]
    (error,) = json.loads(response.text).values()
    assert set(error) == {"field", "message"}
    return error["field"], error["message"]


def named_files(page):
    return re.findall(r'(?:src|href)="([^"]+)"', page)


def fetch_everything(url):
    """Checks that an installed dashboard has all that the checkout has. A missing file would not stop it starting."""

    def fetch(path, **body):
        response = requests.request("POST" if body else "GET", url + path, timeout=120, **body)
        assert response.status_code == 200, path
        return response

    def drawn(path):
        return str(layout_in(fetch(path).text))

    addresses = named_files(fetch("/").text)
    assert all(fetch(address).content for address in addresses)
    for name in ("dashboard.js", "dashboard.css", "plotly.js"):
        assert fetch(bundles.path(name)).content == bundles.content(name), name
    assert "candidates.2.start" in fetch("/_dash-update-component", json=callback("candidates=3")).text

    for lesson in library.load(None).lessons.values():
        assert lesson.steps[-1].title in drawn(f"/lessons/{lesson.name}/{lesson.steps[-1].name}")
    assert "mfrac" in drawn("/model")
    tables = drawn("/data")
    assert all(name in tables for name in DATASETS)

    assert unpack(fetch("/ui/view", json={"link": "loyalty=1.12"}).content)["final"]["groups"] == [[0, 1]]
    assert 'id="player"' in fetch("/ui/export", json={"link": "", "format": "html"}).text
    # These two start a child process, which must find the package too.
    assert fetch("/ui/survey", data=b"{}\npolviews\n" + b"1\n4\n7\n" * 100_000).json()["rows"] == 300_000
    assert "result" in json.loads(fetch("/ui/fit", json={"dataset": "pew"}).text.splitlines()[-1])
