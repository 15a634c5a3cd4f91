"""Reading what the server sends, and what a page would send to it."""

import json
import math
import posixpath
import re
import struct

import numpy as np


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
