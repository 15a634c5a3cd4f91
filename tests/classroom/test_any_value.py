"""Whatever a member of a real room sends, to a route or a callback, the server does not crash."""

import pytest
from classes import Teacher

from cvdash.dashboard.app import create_server
from cvdash.server.settings import Settings

ODD_VALUES = [
    None,
    True,
    0,
    -1,
    0.5,
    10**30,
    "",
    "x",
    "\x00\ud800<b>",
    "http://[",
    "x" * 5000,
    [],
    [None],
    [[]],
    [{}],
    {},
]


@pytest.fixture(scope="module")
def teacher():
    return Teacher.of_a_new_room(create_server(Settings()).test_client(), rehearsal=True)


def variants(body):
    return [{**body, key: value} for key in body for value in ODD_VALUES]


@pytest.mark.parametrize(
    "settings",
    [
        {"kind": "opinions", "issues": [{}], "scenario": ""},
        {"kind": "prediction", "step": "jump/nudge"},
        {"kind": "campaign", "size": 2, "rounds": 2, "drift": False, "system": "", "scenario": ""},
    ],
    ids=lambda settings: settings["kind"],
)
def test_routes(teacher, settings):
    teacher = Teacher.of_a_new_room(teacher.client, rehearsal=True)
    (student,) = teacher.students(1)
    statuses = {teacher.send("PUT", "/activity", body).status_code for body in variants(settings)}
    target = {"activity": teacher.do("PUT", "/activity", settings)["activity"]["id"], "round": 1}
    statuses |= {student.send("PUT", "/answer", body).status_code for body in variants({"value": 0, **target})}
    for path in ("/reveal", "/finish"):
        statuses |= {teacher.send("POST", path, body).status_code for body in variants(target)}
    assert statuses == {200, 400, 409}


@pytest.mark.parametrize(
    ("name", "more"),
    [("class", {"shown": None}), ("class-panel", {"step": "jump/nudge", "phase": "asking", "cause": "arrival"})],
)
def test_callbacks(teacher, name, more):
    def status(report):
        body = {
            "output": f"{name}-view.children",
            "outputs": {"id": f"{name}-view", "property": "children"},
            "inputs": [{"id": name, "property": "value", "value": report}],
            "changedPropIds": [f"{name}.value"],
        }
        return teacher.client.post("/_dash-update-component", json=body).status_code

    report = {"code": teacher.code, "key": teacher.token, "origin": "http://localhost", "stage": "", **more}
    assert (status(report), status(report | {"key": teacher.students(1)[0].token})) == (200, 403)
    assert max(map(status, variants(report))) < 500
