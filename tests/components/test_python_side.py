import pytest
from dash import Dash, html
from replies import named_files, refusal, unpack

from cvdash import InputError, Scenario
from cvdash import components as cv


def host(**options):
    app = Dash(__name__, **options)
    app.layout = html.Div()

    @app.server.post("/theirs")
    def theirs():
        from flask import request

        return str(len(request.get_data()))

    return app


@pytest.fixture(scope="module")
def client():
    app = host()
    cv.install(app)
    cv.install(app)
    return app.server.test_client()


def test_install_changes_nothing_else_of_the_host(client):
    plain = host().server.test_client()
    for method, path in (("POST", "/theirs"), ("POST", "/nowhere"), ("GET", "/_dash-layout")):
        ours, before = (each.open(path, method=method, data=b"x" * 100_000) for each in (client, plain))
        assert (ours.status, ours.headers, ours.data) == (before.status, before.headers, before.data)
    added = [address for address in named_files(client.get("/").text) if address.startswith("/_cvdash/")]
    assert [address.rpartition("/")[2] for address in added] == ["components.css", "components.js"]
    assert all(client.get(address).status_code == 200 for address in added)


def test_install_brings_the_limits(client):
    view = "/_cvdash/ui/view"
    assert unpack(client.post(view, json={"scenario": {"loyalty": 2}}).data)["link"] == "loyalty=2"
    assert "CVDASH_MAX_PARTICLES" in refusal(client.post(view, json={"scenario": {"particles": 20_001}}))[1]
    assert "64,000 bytes" in refusal(client.post(view, json={"link": "x" * 64_000}), 413)[1]
    assert refusal(client.post(view, json={"scenario": 7}))[0] == "scenario"


def test_behind_a_proxy_that_strips_the_prefix():
    app = host(requests_pathname_prefix="/outside/")
    cv.install(app)
    client = app.server.test_client()
    (script,) = (address for address in named_files(client.get("/").text) if address.endswith("components.js"))
    assert script.startswith("/outside/")
    assert client.get(script.removeprefix("/outside")).status_code == 200


def test_an_app_with_no_server_is_explained():
    with pytest.raises(TypeError, match="init_app"):
        cv.install(Dash(__name__, server=False))


@pytest.mark.parametrize(
    ("make", "words"),
    [
        (lambda: cv.Control("run", "loyality"), "Did you mean loyalty"),
        (lambda: cv.Control("run", "candidates"), "is a list"),
        (lambda: cv.Stage("run", ["path"]), "Did you mean paths"),
        (lambda: cv.Stage("run", "paths"), "must be a list"),
    ],
)
def test_a_mistake_in_a_layout_is_named_at_once(make, words):
    with pytest.raises(InputError, match=words):
        make()


def test_they_are_dash_components_with_their_properties_documented():
    assert cv.Simulation("run", Scenario(loyalty=2)).to_plotly_json()["props"]["scenario"]["loyalty"] == 2
    for component in (cv.Simulation("run"), cv.Control("run", "loyalty"), cv.Stage("run")):
        assert all(f"`{name}`" in component.__doc__ for name in component.available_properties)
    assert {"scenario", "final", "error", "time", "playing"} <= set(cv.Simulation.available_properties)
