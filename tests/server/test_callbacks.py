"""No callback crashes, whatever it is sent. They are found from the app, so a new one is tried with no change here.

Each starts from the values that the pages hold. Then each argument in turn is replaced, whole or in part.
A failure on a value of the wrong type is mended by annotating the argument exactly, or by raising `InputError`.
"""

import json

import pytest
from replies import layout_in

from cvdash.dashboard.app import create_server
from cvdash.dashboard.pages import PAGES
from cvdash.lessons import library
from cvdash.server.settings import Settings

pytestmark = pytest.mark.slow

ODD_VALUES = [
    *(None, True, 0, -1, 0.5, 10**30, 1e308),
    *("", "x", "7", "-1", "1e999", "nan", "²", "\x00<b>"),
    *([], [None], [0], [-1, 1], [10**30] * 3, ["x"], [[]], [["x", "y"]], [{}], {}, {"x": 1}),
]


def name_of(component_id):
    return component_id if isinstance(component_id, str) else json.dumps(component_id, sort_keys=True)


def components_in(tree):
    if isinstance(tree, dict):
        if "namespace" in tree and "id" in tree.get("props", ()):
            yield tree["props"]
        tree = list(tree.values())
    for part in tree if isinstance(tree, list) else []:
        yield from components_in(part)


def outputs_of(callback):
    names = callback["output"].removeprefix("..").removesuffix("..").split("...")
    pairs = [] if callback.get("no_output") else [name.rsplit(".", 1) for name in names]
    return [{"id": component_id, "property": name} for component_id, name in pairs]


def without_a_key(value, depth=3):
    """Each copy of `value` that lacks one key. Of a list, only the first entry is changed."""
    if isinstance(value, dict) and depth:
        for key, inner in value.items():
            yield {other: value[other] for other in value if other != key}
            yield from ({**value, key: changed} for changed in without_a_key(inner, depth - 1))
    elif isinstance(value, list) and value:
        yield from ([changed, *value[1:]] for changed in without_a_key(value[0], depth))


def with_an_odd_entry(value):
    keys = value if isinstance(value, dict) else ()
    return [{**value, key: odd} for key in keys for odd in (None, 1, "x", [], {})]


class Pages:
    """The components of every page at once, and the requests that Dash's renderer would make of them."""

    def __init__(self, client):
        self.client, self.components = client, {}
        self.callbacks = [each for each in client.get("/_dash-dependencies").json if not each["clientside_function"]]
        lesson = next(iter(library.load(None).lessons.values()))
        for path in [*(page.path for page in PAGES), f"/lessons/{lesson.name}/{lesson.steps[0].name}"]:
            if 'id="cvdash-start"' in (page := client.get(path).text):
                self.take_in(layout_in(page))

    def take_in(self, tree):
        for props in components_in(tree):
            self.components.setdefault(name_of(props["id"]), props)

    def _named(self, declared):
        """A wildcard stands for each component whose id has the same keys: ALL for the list, and MATCH for one."""
        if not declared["id"].startswith("{"):
            return dict(declared)
        pattern = json.loads(declared["id"])
        ids = [props["id"] for props in self.components.values() if isinstance(props["id"], dict)]
        found = [{**declared, "id": each} for each in ids if set(each) == set(pattern)]
        return found if ["ALL"] in pattern.values() else [*found, {**declared, "id": dict.fromkeys(pattern, 0)}][0]

    def body(self, callback):
        """The request, and the parts of it that each hold a value."""
        body = {kind: [self._named(each) for each in callback[kind]] for kind in ("inputs", "state")}
        arguments = [
            each for named in body["inputs"] + body["state"] for each in (named if isinstance(named, list) else [named])
        ]
        for each in arguments:
            each["value"] = self.components.get(name_of(each["id"]), {}).get(each["property"])
        outputs = [self._named(each) for each in outputs_of(callback)]
        single = outputs and not callback["output"].startswith("..")
        return {**body, "output": callback["output"], "outputs": outputs[0] if single else outputs}, arguments

    def post(self, body, changed):
        name = f"{name_of(changed['id']).replace(': ', ':').replace(', ', ',')}.{changed['property']}"
        answer = self.client.post("/_dash-update-component", json={**body, "changedPropIds": [name]})
        assert "not a callback" not in answer.text, body["output"]
        return answer

    def settle(self):
        """Calls each callback once, and keeps what it gives: some components and values come only from these."""
        for callback in self.callbacks:
            body, arguments = self.body(callback)
            answer = self.post(body, arguments[0])
            for name, props in (answer.json["response"] if answer.status_code == 200 else {}).items():
                self.take_in(props)
                values = {key: value for key, value in props.items() if "__dash_patch_update" not in str(value)}
                self.components.setdefault(name, {"id": name}).update(values)


@pytest.fixture(scope="module")
def pages():
    """A low limit on work keeps each request short."""
    found = Pages(create_server(Settings(max_work=150)).test_client())
    # What the browser's own scripts would report.
    survey = found.client.post("/ui/survey", data=b"{}\nyear,polviews\n" + b"2000,1\n2000,4\n2004,7\n2004,3\n" * 20)
    assert survey.status_code == 200, survey.text
    request = {"corrections": {}, "wave": "", "undoable": False}
    found.components["uploaded"]["value"] = {"serial": 1, "title": "a.csv", "request": request, "survey": survey.json}
    found.components["pin"]["value"] = {"pinned": "", "live": "loyalty=2", "ending": "They meet", "sideBySide": False}
    found.settle()
    return found


def test_no_callback_crashes(pages, caplog):
    crashes, statuses = {}, set()
    for callback in pages.callbacks:
        body, arguments = pages.body(callback)
        for argument in arguments:
            usual = argument["value"]
            for value in [usual, *ODD_VALUES, *without_a_key(usual), *with_an_odd_entry(usual)]:
                argument["value"] = value
                caplog.clear()
                statuses.add(status := pages.post(body, argument).status_code)
                if status >= 500:
                    sent = f"{argument['id']}.{argument['property']} = {value!r:.100}"
                    crashes.setdefault(f"{caplog.text[:100]} ... {caplog.text[-400:]}", sent)
            argument["value"] = usual
    assert not crashes, "\n".join(f"{sent}\n{place}" for place, sent in crashes.items())
    assert {200, 400} <= statuses, "the values must reach both sides of the checks"
