"""Pages, Dash's callback, static files and headers."""

import gzip
import json
import re

import pytest
from replies import callback, layout_in, named_files, refusal

from cvdash.dashboard.app import create_server
from cvdash.dashboard.pages import PAGES
from cvdash.frontend import bundles
from cvdash.scenario import InputError
from cvdash.server.settings import Settings

CALLBACK = "/_dash-update-component"


def policy(response):
    directives = (each.split() for each in response.headers["Content-Security-Policy"].split(";"))
    return {name: sources for name, *sources in directives}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_each_page_is_drawn(client, page):
    answer = client.get(page.path)
    assert answer.status_code == 200
    assert layout_in(answer.text)["props"]["data-page"] == page.name


def test_a_links_text_cannot_leave_the_layout(client):
    name = "</script><b>{%scripts%}"
    page = client.get(f"/?candidates.0.name={name}").text
    assert "<b>" not in page
    assert "candidates.0.name=" in str(layout_in(page))


@pytest.mark.parametrize("path", ["/nowhere", "/map/x", "/<b>", "/assets/icon.svg", "/static/x/../../app.py"])
def test_an_unknown_page_is_404_with_a_way_home(client, path):
    answer = client.get(path)
    assert answer.status_code == 404
    assert 'href="/"' in answer.text
    assert "<b>" not in answer.text


@pytest.mark.parametrize("path", ["/api/v2/run", "/_reload-hash", "/_dash-component-suites/dash/html/x.js.map"])
def test_an_unknown_route_is_404_in_json(client, path):
    refusal(client.get(path), 404)


@pytest.mark.parametrize("path", ["/api/v1/run", "/ui/view", CALLBACK])
def test_the_wrong_method_is_405(client, path):
    answer = client.get(path)
    refusal(answer, 405)
    assert "POST" in answer.allow


@pytest.mark.parametrize(
    "change",
    [
        {"output": "page.title"},
        {"outputs": []},
        {"inputs": []},
        {"inputs": [{"id": "address", "property": "structure", "value": ""}]},
        {"inputs": [7]},
        {"outputs": {"id": "voters", "property": "children"}},
        {"state": [{"id": "x"}]},
        {"changedPropIds": 3},
    ],
)
def test_a_callback_that_is_not_ours_is_refused(client, change):
    assert refusal(client.post(CALLBACK, json=callback("") | change))[0] == "body"


@pytest.mark.parametrize("key", ["laterKey", "streamCancel", "streamDownlink", "streamConnection"])
def test_an_unknown_key_in_a_callback_is_ignored(client, key):
    body = callback("candidates=3") | {key: {}}
    body["state"][0][key] = {}
    assert client.post(CALLBACK, json=body).json == client.post(CALLBACK, json=callback("candidates=3")).json


@pytest.mark.parametrize("link", ["zebra=1", ["zebra"], None])
def test_a_callback_with_a_value_that_no_page_sends_is_refused_and_not_logged(client, caplog, link):
    refusal(client.post(CALLBACK, json=callback(link)))
    assert not caplog.text


@pytest.mark.parametrize("bug", [KeyError, TypeError, ValueError])
def test_a_bug_in_a_callback_is_a_500_and_is_logged_without_the_users_data(client, caplog, monkeypatch, bug):
    def from_link(link):
        raise bug(link)

    monkeypatch.setattr("cvdash.Scenario.from_link", from_link)
    assert refusal(client.post(CALLBACK, json=callback("zebra=1")), 500) == (None, "Internal Server Error.")
    assert bug.__name__ in caplog.text
    assert "from_link" in caplog.text
    assert "zebra" not in caplog.text


@pytest.mark.parametrize(
    ("suffix", "headers"),
    [("", {"Content-Encoding": "gzip"}), ("", {"Content-Type": "text/plain"}), ("\x1a", {})],
)
def test_a_callback_that_dash_would_read_differently_is_refused(client, suffix, headers):
    headers = {"Content-Type": "application/json", **headers}
    assert refusal(client.post(CALLBACK, data=json.dumps(callback("")) + suffix, headers=headers))[0] == "body"


def test_every_file_that_the_page_names_is_ours_compressed_and_cached_for_a_year(client):
    addresses = named_files(client.get("/elections").text)
    assert len(addresses) > 10
    for address in addresses:
        assert re.match(r"/static/[0-9a-f]{12}/|/_dash-component-suites/.*\.v\d\w+m\d+\.", address)
        answer = client.get(address, headers={"Accept-Encoding": "gzip"})
        assert answer.headers["Cache-Control"] == "public, max-age=31536000, immutable"
        assert gzip.decompress(answer.data) == client.get(address).data != b""
        assert "Accept-Encoding" in answer.vary
        assert answer.headers["X-Content-Type-Options"] == "nosniff"
        assert client.get(address, headers={"Accept-Encoding": "gzip;q=0"}).content_encoding is None


def test_our_own_files_are_few(client):
    ours = [address for address in named_files(client.get("/").text) if address.startswith("/static/")]
    assert sorted(ours) == sorted(map(bundles.path, ["dashboard.js", "dashboard.css", "icon.svg"]))


def test_plotly_and_dashs_lazy_scripts_are_compressed_and_cached_too(client):
    core = next(
        address for address in named_files(client.get("/elections").text) if "dash_core_components.v" in address
    )
    for address in (bundles.path("plotly.js"), core.replace("dash_core_components", "async-graph")):
        answer = client.get(address, headers={"Accept-Encoding": "gzip"})
        assert (answer.content_encoding, answer.headers["Cache-Control"]) == (
            "gzip",
            "public, max-age=31536000, immutable",
        )
    assert client.get(re.sub(r"\.v\d+_", ".v0_", core)).headers["Cache-Control"] == "no-store"


def test_another_releases_file_is_not_cached(client):
    assert client.get("/static/000000000000/icon.svg").headers["Cache-Control"] == "no-store"


def test_another_replicas_bundle_is_served(client):
    address = next(address for address in named_files(client.get("/").text) if "component-suites" in address)
    assert client.get(re.sub(r"m\d+\.", "m1.", address)).data == client.get(address).data


@pytest.mark.parametrize(
    ("method", "path"),
    [
        *(("GET", path) for path in ("/", "/map", "/healthz", "/nowhere", "/_dash-layout", "/static/x/icon.svg")),
        *(("POST", path) for path in ("/api/v1/run", "/ui/view", CALLBACK)),
    ],
)
def test_headers(client, method, path):
    answer = client.open(path, method=method, json={})
    directives = policy(answer)
    assert directives["default-src"] == ["'self'"]
    assert all(re.fullmatch(r"'self'|'sha256-.*'", source) for source in directives["script-src"])
    sources = {source for sources in directives.values() for source in sources}
    assert {source for source in sources if not source.startswith("'")} == {"data:", "blob:"}
    assert (directives["frame-ancestors"], answer.headers["X-Frame-Options"]) == (["'none'"], "DENY")
    assert answer.headers["X-Content-Type-Options"] == "nosniff"
    assert answer.headers["Referrer-Policy"] == "no-referrer"
    assert "Set-Cookie" not in answer.headers


@pytest.mark.parametrize(
    ("path", "framed"),
    [("/?embed=1&loyalty=1", True), ("/?embed=0", False), ("/data?embed=1", False), ("/map?embed=1", False)],
)
def test_only_the_embed_view_may_be_framed(client, path, framed):
    answer = client.get(path)
    assert ("frame-ancestors" not in policy(answer)) == ("X-Frame-Options" not in answer.headers) == framed


def test_named_sites_may_frame_every_page():
    sites = "https://huggingface.co/, https://*.example.edu:8443 self"
    client = create_server(Settings(frame_ancestors=sites)).test_client()
    for page in PAGES:
        answer = client.get(page.path)
        assert policy(answer)["frame-ancestors"] == ["https://huggingface.co", "https://*.example.edu:8443", "'self'"]
        assert "X-Frame-Options" not in answer.headers
    assert "frame-ancestors" not in policy(client.get("/?embed=1"))


@pytest.mark.parametrize("sites", ["https://a.org; script-src *", "https://a.org/path", "'unsafe-inline'", "zoë.org"])
def test_a_frame_ancestor_that_is_no_site_is_refused(monkeypatch, sites):
    monkeypatch.setenv("CVDASH_FRAME_ANCESTORS", sites)
    with pytest.raises(InputError, match=r"CVDASH_FRAME_ANCESTORS is .* It must list sites"):
        Settings.from_environment()


def test_health_has_two_paths(client):
    assert client.get("/health").json == client.get("/healthz").json
    assert client.get("/health").json["status"] == "ok"


def test_a_bug_shows_no_traceback(client, monkeypatch):
    monkeypatch.setattr("cvdash.server.routes.api.json_body", lambda: {}["secret"])
    assert refusal(client.post("/api/v1/run", json={}), 500) == (None, "Internal Server Error.")
