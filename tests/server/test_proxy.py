"""Two replicas under a path prefix, behind a real nginx with the configuration that compose.yaml uses."""

import contextlib
import http.client

import pytest
import requests
from replies import callback, layout_in, named_files, refusal
from servers import HANG_SECONDS, Dashboard

PREFIX = "/class/politics"
PASSING = {"location / {": f"location {PREFIX}/ {{"}
STRIPPING = {"location / {\n        proxy_pass http://cvdash;": f"location {PREFIX}/ {{ proxy_pass http://cvdash/;"}


@pytest.fixture(scope="module")
def replicas():
    with Dashboard(path_prefix=PREFIX) as one, Dashboard(path_prefix=PREFIX) as other:
        yield one, other


@pytest.fixture
def proxy(nginx, replicas):
    with nginx(replicas, PASSING) as running:
        yield running


def hrefs(component):
    if isinstance(component, dict):
        yield from [component["href"]] if component.get("href", "#")[0] != "#" else []
        component = list(component.values())
    for part in component if isinstance(component, list) else []:
        yield from hrefs(part)


@pytest.mark.parametrize("changes", [PASSING, STRIPPING], ids=["passed on", "stripped"])
def test_links_files_and_the_api_are_under_the_prefix(nginx, replicas, changes):
    with nginx(replicas, changes) as proxy, requests.Session() as browser:
        home = proxy.url + PREFIX
        page = browser.get(f"{home}?loyalty=1.2")
        assert page.url == f"{home}/?loyalty=1.2"
        drawn = layout_in(browser.get(f"{home}/map").text)
        assert drawn["props"]["data-page"] == "map"
        assert browser.post(f"{home}/_dash-update-component", json=callback("")).ok
        lost = browser.get(f"{home}/nowhere")
        assert lost.status_code == 404
        addresses = [*named_files(page.text), *hrefs(drawn), *named_files(lost.text)]
        assert f"{PREFIX}/lessons" in addresses
        for address in addresses:
            assert address.startswith(f"{PREFIX}/")
            assert browser.get(proxy.url + address).status_code == 200, address
        assert browser.post(f"{home}/api/v1/run", json={"loyalty": 1.2}).json()["scenario"]["loyalty"] == 1.2
        assert "X-Frame-Options" not in browser.get(f"{home}/?embed=1").headers


def test_long_links_and_uploads_pass_and_limits_are_named(proxy):
    home = proxy.url + PREFIX
    assert requests.get(f"{home}/?{'x' * 32_000}", timeout=30).ok
    assert "64,000 bytes" in refusal(requests.post(f"{home}/api/v1/run", b" " * 64_001, timeout=30), 413)[1]
    survey = b"{}\npolviews,notes\n" + b"".join(b"%d,%s\n" % (1 + row % 7, b"x" * 1000) for row in range(1500))
    assert requests.post(f"{home}/ui/survey", survey, timeout=60).json()["rows"] == 1500
    assert requests.post(f"{home}/_dash-update-component", json={"output": "x" * 2_000_000}).status_code == 400
    for path in ("/ui/election", "/ui/open", "/a/later/route"):
        assert 400 <= requests.post(home + path, b"x" * 1_500_000, timeout=60).status_code < 500
    assert "temporary file" not in proxy.log.read_text()


@pytest.mark.parametrize(("path", "megabytes"), [("/ui/survey", 60), ("/ui/open", 30), ("/api/v1/run", 30)])
def test_a_refusal_in_mid_upload_arrives_and_no_replica_is_taken_to_be_down(replicas, proxy, path, megabytes):
    body = b"{}\n" + bytes(megabytes * 10**6)
    # Unlike requests, this client fails whenever the server closes in mid-upload. nginx fails only now and then.
    with contextlib.closing(http.client.HTTPConnection("127.0.0.1", replicas[0].port, timeout=HANG_SECONDS)) as direct:
        direct.request("POST", path, body)
        assert direct.getresponse().status == 413
    for _ in range(4):
        answer = requests.post(proxy.url + PREFIX + path, body, timeout=HANG_SECONDS)
        assert (answer.status_code, "limit" in answer.json()["error"]["message"]) == (413, True)
    assert "upstream" not in proxy.log.read_text()


def test_no_request_is_lost_with_a_replica(replicas, proxy):
    def statuses():
        address = f"{proxy.url}{PREFIX}/api/v1/run"
        return {requests.post(address, json={"loyalty": 1 + n / 10}, timeout=30).status_code for n in range(6)}

    assert statuses() == {200}
    replicas[0].stop()
    try:
        assert statuses() == {200}
    finally:
        replicas[0].start()
