"""Sweeps over HTTP, and the public routes against their own OpenAPI description."""

import json

import jsonschema_rs
import pytest
import schemathesis
from hypothesis import HealthCheck, Phase, given, settings
from replies import refusal
from schemathesis import checks

from cvdash import InputError, Scenario, sweep
from cvdash.dashboard.app import create_server
from cvdash.scenario.presets import PRESETS
from cvdash.server import sweeping
from cvdash.server.settings import Settings

SWEEP, DESCRIPTION = "/api/v1/sweep", "/api/v1/openapi.json"
PLANE = {"dimensions": 2, "particles": 100, "duration": 5}


@pytest.mark.parametrize(
    ("scenario", "vary"),
    [
        ({}, {"loyalty": [1.2, 1.0, 1.1], "open_mindedness": [0.2, 0.3]}),
        (PLANE, {"candidates.0.start.1": [-0.5, 0.5]}),
        ({"duration": 5}, {"time_step": [1e-9, 0.5]}),
        ({}, {"candidates.*.opportunism": [1], "candidates.0.fixed": [True], "interaction": ["tent", "step"]}),
        ({}, {"candidates.0.start,candidates.1.start": [[-0.5, 0.5], 0.2]}),
    ],
    ids=["line", "plane", "a cell that fails", "choices and a star", "tied paths"],
)
def test_a_sweep_is_the_librarys(client, scenario, vary):
    answer = client.post(SWEEP, json={"scenario": scenario, "vary": vary})
    assert answer.json == json.loads(json.dumps(sweep(Scenario(**scenario), vary, workers=1).to_dict()))
    assert conforms(client, "Sweep", answer.json)


@pytest.mark.parametrize(
    ("body", "field", "words"),
    [
        ({}, "vary", "must be an object"),
        ({"vary": {}}, "vary", "Nothing is varied"),
        ({"vary": {"loyalty": [1]}, "workers": 64}, "body", "not part of a sweep"),
        ({"vary": {"loyalty": [1]}, "scenario": "fig2a"}, "scenario", "must be an object"),
        ({"vary": {"loyalty": {"1": 2}}}, "loyalty", "must be a list"),
        ({"vary": {"loyalty": [-1]}}, "loyalty", "from 0.01"),
        ({"vary": {"loyaltie": [1]}}, "loyaltie", "Did you mean loyalty?"),
        ({"vary": {"particles": [100, 20_001]}}, "particles", "CVDASH_MAX_PARTICLES"),
        ({"vary": {"loyalty": [1] * 201, "noise": [0] * 200}}, "vary", "limit is 40,000"),
        ({"vary": {"open_mindedness": [1] * 200, "stubbornness": [0.1] * 200}}, "vary", "5,000 (CVDASH_MAX_WORK)"),
    ],
)
def test_a_bad_or_large_sweep_is_refused_before_it_queues(client, fill, body, field, words):
    with fill("slow"):
        named, message = refusal(client.post(SWEEP, json=body))
    assert named == field
    assert words in message


def test_a_sweep_that_its_sample_misjudged_is_stopped(client, monkeypatch):
    monkeypatch.setattr(sweeping, "admit", lambda here, scenario, varied: scenario)
    monkeypatch.setattr("cvdash.analysis.cells.engine.estimated_work", lambda scenario: (0, 4000))
    assert "CVDASH_MAX_WORK" in refusal(client.post(SWEEP, json={"vary": {"loyalty": [1, 2, 3]}}))[1]


def test_a_sweep_waits_with_the_maps_and_not_with_the_sliders(client, fill):
    body = {"vary": {"loyalty": [1.61, 1.62]}}
    with fill("slow"):
        assert client.post(SWEEP, json=body).headers["Retry-After"]
    with fill("medium"):
        assert client.post(SWEEP, json=body).status_code == 200


def conforms(client, name, value):
    schema = {"$ref": f"#/components/schemas/{name}", "components": client.get(DESCRIPTION).json["components"]}
    return jsonschema_rs.Draft202012Validator(schema).is_valid(value)


def test_every_preset_fits_the_description(client):
    for name in PRESETS:
        assert conforms(client, "Scenario", Scenario.from_preset(name).to_dict()), name


@pytest.mark.parametrize(
    ("scenario", "allowed"),
    [
        ({"loyalty": 0.01}, True),
        ({"loyalty": 0.009}, False),
        ({"duration": 0}, False),
        ({"time_step": None}, True),
        ({"particles": 10.5}, False),
        ({"particles": 50_000}, True),
        ({"particles": 50_000, "dimensions": 2}, False),
        ({"candidates": [{}]}, False),
        ({"candidates": [{"start": [0, 1]}]}, False),
        ({"candidates": [{"start": [0, 1]}], "dimensions": 2}, True),
        ({"electorate": {"shape": "histogram", "edges": [[0, 1], [0, 1]], "weights": [[1]]}, "dimensions": 2}, True),
        ({"noise": 0.01, "dimensions": 2}, False),
        ({"turnout": "none"}, False),
        ({"zebra": 1}, False),
    ],
)
def test_the_description_allows_what_a_scenario_does(client, scenario, allowed):
    assert conforms(client, "Scenario", scenario) == allowed
    if allowed:
        Scenario(**scenario)
    else:
        with pytest.raises(InputError):
            Scenario(**scenario)


@pytest.mark.parametrize("scenario", [{"loyalty": 1.12}, PLANE], ids=["line", "plane"])
def test_all_of_a_run_is_described(client, scenario):
    run = client.post("/api/v1/run", json=scenario).json
    schemas = client.get(DESCRIPTION).json["components"]["schemas"]
    assert conforms(client, "Run", run)
    assert set(run) == set(schemas["Run"]["required"])
    assert set(run["final"]) <= set(schemas["Final"]["properties"])


def test_every_public_route_is_described_under_the_prefix(client):
    described = client.get(DESCRIPTION, environ_overrides={"SCRIPT_NAME": "/voters"}).json
    rules = [
        rule.rule for rule in client.application.url_map.iter_rules() if rule.endpoint.startswith(("api.", "rooms."))
    ]
    routes = {rule.replace("<code>", "{code}") for rule in rules}
    assert (set(described["paths"]), described["servers"]) == (routes, [{"url": "/voters"}])


@pytest.fixture(scope="module")
def described():
    """A low limit on work keeps every case quick."""
    schema = schemathesis.openapi.from_wsgi(DESCRIPTION, create_server(Settings(max_work=100)))
    schema.validate()
    return schema


@pytest.mark.parametrize("mode", list(schemathesis.GenerationMode), ids=str)
@pytest.mark.parametrize("path", ["/api/v1/run", SWEEP])
def test_generated_requests_get_what_the_description_promises(described, path, mode):
    # Whether a request is accepted is not checked: rules that join fields refuse some that fit the description, and
    # the server also takes a number that is written as text.
    promised = [
        checks.not_a_server_error,
        checks.status_code_conformance,
        checks.content_type_conformance,
        checks.response_headers_conformance,
        checks.response_schema_conformance,
    ]
    statuses = set()

    @settings(
        max_examples=25 if mode.is_positive else 10,
        derandomize=True,
        database=None,
        deadline=None,
        phases=[Phase.generate],
        suppress_health_check=list(HealthCheck),
    )
    @given(described[path]["POST"].as_strategy(mode))
    def check(case):
        statuses.add(case.call_and_validate(checks=promised, headers={"Accept-Encoding": "identity"}).status_code)

    check()
    assert (200 if mode.is_positive else 400) in statuses
