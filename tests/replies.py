"""Reading what the server sends, and what a page would send to it."""

import json
import math
import posixpath
import re
import struct

import numpy as np
import requests

from cvdash.charts import assets
from cvdash.lessons import library
from cvdash.surveys import DATASETS


def callback(pathname):
    """The body that Dash's renderer posts to have a page drawn."""
    return {
        "output": "page.children",
        "outputs": {"id": "page", "property": "children"},
        "inputs": [{"id": "address", "property": "pathname", "value": pathname}],
        "changedPropIds": ["address.pathname"],
        "parsedChangedPropsIds": ["address.pathname"],
    }


def unpack(message):
    """As assets/js/unpack.js does it."""
    (length,) = struct.unpack_from("<I", message)

    def array(value):
        if "packed" not in value:
            return value
        whole = value["packed"] == "whole"
        flat = np.frombuffer(message, "<u2" if whole else "<f4", math.prod(value["shape"]), 4 + length + value["at"])
        table = flat.reshape(value["shape"])
        return table.cumsum(axis=0, dtype=np.uint16) if whole else table

    return json.loads(message[4 : 4 + length], object_hook=array)


def refusal(response, status=400):
    """The field and message of an error, which must have this status and the public shape."""
    assert response.status_code == status, response.text[:300]
    (error,) = json.loads(response.text).values()
    assert set(error) == {"field", "message"}
    return error["field"], error["message"]


def named_files(page):
    return re.findall(r'(?:src|href)="([^"]+)"', page)


def imported_files(address, module):
    names = re.findall(r'(?:from|import) "(\.[^"]+)"', module)
    return [posixpath.normpath(posixpath.join(posixpath.dirname(address), name)) for name in names]


def fetch_everything(url):
    """Checks that an installed dashboard has all that the checkout has. A missing file would not stop it starting."""

    def fetch(path, **body):
        response = requests.request("POST" if body else "GET", url + path, timeout=120, **body)
        assert response.status_code == 200, path
        return response

    def drawn(path):
        fetch(path)
        return fetch("/_dash-update-component", json=callback(path)).text

    addresses = named_files(fetch("/").text)
    assert all(fetch(address).content for address in addresses)
    (static,) = {re.match(r"/static/\w+/", address).group() for address in addresses if "/static/" in address}
    for name, content in assets.files().items():
        assert fetch(static + name).content == content, name

    for lesson in library.load(None).lessons.values():
        assert "data-step" in drawn(f"/lessons/{lesson.name}/{lesson.steps[-1].name}")
    assert "data-text" in drawn("/model")
    tables = drawn("/data")
    assert all(name in tables for name in DATASETS)

    assert unpack(fetch("/ui/view", json={"link": "loyalty=1.12"}).content)["final"]["groups"] == [[0, 1]]
    assert "importmap" in fetch("/ui/export", json={"link": "", "format": "html"}).text
    # These two start a child process, which must find the package too.
    assert fetch("/ui/survey", data=b"{}\npolviews\n" + b"1\n4\n7\n" * 100_000).json()["rows"] == 300_000
    assert "result" in json.loads(fetch("/ui/fit", json={"dataset": "pew"}).text.splitlines()[-1])
