"""Everything in Python that relies on a part of Dash that Dash does not document. Check it when Dash is upgraded.

assets/page/dash-internals.js is the same for the browser.
"""

import pkgutil
import re
from collections.abc import Sequence
from functools import cache
from pathlib import PurePosixPath
from typing import Any

import dash
from dash import Dash
from dash.development.base_component import Component, ComponentRegistry
from dash.fingerprint import check_fingerprint
from flask import Response, abort

from cvdash.server import static

# The names of Dash's endpoints in Flask.
CALLBACK_ENDPOINT = "/_dash-update-component"
CATCH_ALL_ENDPOINT = "/<path:path>"
UNUSED_ENDPOINTS = ("/_reload-hash", "_dash_assets.static")
_SCRIPTS_ENDPOINT = "/_dash-component-suites/<string:package_name>/<path:fingerprinted_path>"

_NAMESPACE = "cvdash"
_CALLBACK_KEYS = {"output", "outputs", "inputs", "state", "changedPropIds", "parsedChangedPropsIds"}
_VERSIONS = {part.__version__.replace(".", "_") for part in (dash, dash.dcc, dash.html, dash.dash_table)}
# For each library, a part of the address of each of its scripts. Only these libraries need Babel's polyfill.
_LIBRARIES = {"dash_core_components": ("/deps/polyfill@", "/dcc/"), "dash_table": ("/deps/polyfill@", "/dash_table/")}
_SCRIPT_TAG = re.compile(r'<script src="([^"]+)"></script>')


def declare_component(component: type[Component], properties: Sequence[str]) -> None:
    """Sets what Dash's component generator would."""
    declared = {
        "_namespace": _NAMESPACE,
        "_type": component.__name__,
        "_prop_names": list(properties),
        "_base_nodes": ["children"],
        "_valid_wildcard_attributes": [],
        "available_properties": list(properties),
        "available_wildcard_properties": [],
    }
    for name, value in declared.items():
        setattr(component, name, value)


def declare_slots(component: Any, *slots: str) -> None:
    """Tells Dash of the properties, besides `children`, that hold other components."""
    component._children_props = ComponentRegistry.children_props[_NAMESPACE][component.__name__] = list(slots)
    component._base_nodes = ["children", *slots]


def callback_list(app: Dash) -> list[Any]:
    """What Dash's renderer would fetch as the app's dependencies."""
    return app._callback_list


def _matches(sent: Any, component: Any, property_: str) -> bool:
    """Whether the browser has named this property. An id with a wildcard may stand for a list of components."""
    has_wildcard = not isinstance(component, str) or component.startswith("{")
    return all(
        isinstance(each, dict)
        and str(each.get("property")).partition("@")[0] == property_.partition("@")[0]
        and (isinstance(each.get("id"), dict) if has_wildcard else each.get("id") == component)
        for each in (sent if has_wildcard and isinstance(sent, list) else [sent])
    )


def _all_match(sent: Any, declared: list[tuple[Any, str]]) -> bool:
    same_length = isinstance(sent, list) and len(sent) == len(declared)
    return same_length and all(_matches(each, *wanted) for each, wanted in zip(sent, declared, strict=True))


def drop_unknown_keys(body: dict[str, Any]) -> None:
    """A later renderer may send more. Some other keys would have Dash do things that no page here asks for."""
    for key in set(body) - _CALLBACK_KEYS:
        del body[key]


def is_a_callback(app: Dash, body: dict[str, Any]) -> bool:
    """Whether a request's body is a call of one of the app's callbacks, as Dash's renderer would write it."""
    known = app.callback_map.get(body["output"]) if isinstance(body.get("output"), str) else None
    if known is None or "callback" not in known:
        return False
    changed = body.get("changedPropIds", [])
    if not isinstance(changed, list) or not all(isinstance(each, str) for each in changed):
        return False
    several = isinstance(known["output"], list)
    outputs = [
        (each.component_id, each.component_property) for each in (known["output"] if several else [known["output"]])
    ]
    sent = body.get("outputs", [])
    return _all_match(sent if several else [sent], outputs) and all(
        _all_match(body.get(kind, []), [(each["id"], each["property"]) for each in known[kind]])
        for kind in ("inputs", "state")
    )


def postpone_libraries(tags: str, layout: str) -> tuple[str, dict[str, list[str]]]:
    """Given Dash's script tags and a layout as JSON: the tags to keep, and each postponed library's addresses.

    Dash puts every library of components into every page. Those that Explore has no use for cost a slow phone over a
    second, so a library is left out unless the layout uses it. The page fetches it if a callback's answer does.
    """
    addresses = {
        library: [address for address in _SCRIPT_TAG.findall(tags) if any(part in address for part in parts)]
        for library, parts in _LIBRARIES.items()
    }
    kept = {address for library in _LIBRARIES if f'"{library}"' in layout for address in addresses[library]}
    postponed = {library: [each for each in listed if each not in kept] for library, listed in addresses.items()}
    left_out = {address for listed in postponed.values() for address in listed}
    return _SCRIPT_TAG.sub(lambda tag: "" if tag[1] in left_out else tag[0], tags), postponed


@cache
def _compressed_script(package: str, path: str) -> bytes:
    return static.compress(pkgutil.get_data(package, path) or b"")


def serve_scripts_compressed(app: Dash) -> None:
    """Dash would send its scripts uncompressed. Those that it loads lazily are compressed when first asked for."""

    def serve(package_name: str, fingerprinted_path: str) -> Response:
        path, _ = check_fingerprint(fingerprinted_path)
        known = path in app.registered_paths.get(package_name, ())
        if not known or PurePosixPath(path).suffix not in static.MEDIA_TYPES:
            abort(404)
        # A fingerprint is a version and a file's date, and the date differs between replicas.
        version = re.search(r"\.v([\w-]+)m[0-9a-f]+\.", fingerprinted_path)
        current = version is not None and (package_name != "dash" or version[1] in _VERSIONS)
        return static.file_response(path, _compressed_script(package_name, path), current=current)

    # Dash finishes its own set-up on its first request. Doing that here shares the work among the workers.
    with app.server.test_request_context("/"):
        app.server.preprocess_request()
        tags = app._generate_scripts_html()
    for package, path in re.findall(r'src="[^"]*/_dash-component-suites/([^"/]+)/([^"]+)"', tags):
        _compressed_script(package, check_fingerprint(path)[0])
    app.server.view_functions[_SCRIPTS_ENDPOINT] = serve
