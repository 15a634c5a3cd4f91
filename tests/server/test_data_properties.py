"""Seeded nonsense for the data page's routes: each request gets an answer or a refusal that names a cause."""

import encodings
import json
import pkgutil
import random

import pytest
import requests

from cvdash import Scenario
from cvdash.server.jobs import tasks

pytestmark = pytest.mark.slow

ODD = [
    None,
    True,
    0,
    -1,
    1e308,
    float("nan"),
    float("inf"),
    10**400,
    "",
    " ",
    "\0",
    "\ud800",
    "é" * 999,
    [],
    {},
    [[1]],
    {"a": 1},
]
CORRECTIONS = {
    **{role: ["year", "polviews", "n", "weight", "none", "column 1"] for role in ("column", "weight", "wave", "count")},
    "scale": ["1:7", "0:1e8", "-1:1", "7:1", [1, 7], [0.5, 0.6], ["a", None], [1e300, 1e301]],
    "reverse": [True, False],
    "missing": [[4], "1,7", ["left", None], ["1"] * 1001],
    "order": [["left", "right"], ["1", "4", "7"], "a;a", [{}, []]],
    "sheet": ["Data"],
    "separator": [",", ";", "tab", "space", "none", "\n", "\0", "\x1e", "1", "\\"],
    "encoding": ["cp1250", "utf-16", "utf-32", "utf-7"],
}
HEADINGS = ["year", "polviews", "n", "weight", "position", "share", "2004", "2014", "", "ideo"]
CELLS = [*"11447 ", "", "99", "-8", "2004", "2014", "left", "right", "1e300", "1e-320", "0", "0,5", '"', "é", "9" * 400]


@pytest.fixture(scope="module")
def post(dashboard):
    def not_a_number(name):
        raise AssertionError(f"{name} is not JSON")

    def checked(path, body):
        response = requests.post(dashboard.url + path, body, timeout=30)
        assert response.status_code in (200, 400, 413), body
        answer = response.json(parse_constant=not_a_number)
        assert response.ok or answer["error"]["message"]
        return answer

    return checked


def table(chance):
    width, separator = chance.randint(1, 4), chance.choice(",;\t")
    columns = [chance.sample(CELLS, chance.randint(1, 4)) for _ in range(width)]
    rows = [chance.sample(HEADINGS, width), *(map(chance.choice, columns) for _ in range(chance.randint(0, 12)))]
    return "\n".join(map(separator.join, rows)).encode(chance.choice(["utf-8", "utf-8", "cp1252", "utf-16"]))


def test_any_file_with_any_corrections(post):
    chance, outcomes = random.Random(0), set()
    for _ in range(700):
        names = chance.sample(sorted(CORRECTIONS), chance.choice([0, 1, 1, 2, 4]))
        corrections = {name: chance.choice(CORRECTIONS[name] if chance.random() < 0.8 else ODD) for name in names}
        answer = post("/ui/survey", json.dumps(corrections).encode() + b"\n" + table(chance))
        outcomes.add("read" if "error" not in answer else "asked" if "choices" in answer["error"] else "refused")
        for wave in answer.get("waves", ()):
            Scenario(electorate={"shape": "histogram", "edges": answer["edges"], "weights": wave["weights"]})
    assert outcomes == {"read", "asked", "refused"}


def test_every_codec_that_python_has(post):
    read = set()
    for codec in pkgutil.iter_modules(encodings.__path__):
        for data in (b"polviews\n1\n7\n", b"polviews,\\u12\xff+-\n1\n7\n"):
            if "error" not in post("/ui/survey", json.dumps({"encoding": codec.name}).encode() + b"\n" + data):
                read.add(codec.name)
    assert {"cp1250", "shift_jis"} <= read
    assert not {"punycode", "unicode_escape", "zlib_codec"} & read


@pytest.mark.parametrize("path", ["/ui/survey", "/ui/fit"])
def test_bodies_of_the_wrong_shape(post, path):
    chance = random.Random(1)
    bodies = [b"", b"{}", b"[" * 50_000 + b"\n", b"\xff\xfe\n", b'{"column": "' + b"a" * 600_000 + b'"}\n1\n7']
    bodies += [json.dumps(value).encode() + b"\n" for value in ODD] + [chance.randbytes(200) for _ in range(20)]
    assert all("error" in post(path, body) for body in bodies)


def test_a_fit_with_one_part_spoilt_is_refused(post):
    for value in ODD:
        good = {"time": 1, "weights": [1, 2]}
        spoilt = [{**good, "weights": value}, value]
        # Both at one time, should the time itself be allowed.
        surveys = [{"edges": [-1, 0, 1], "waves": [{"time": value or 1, "weights": [1, 2]}] * 2}]
        surveys += [{"edges": [-1, 0, 1], "waves": [{**good, "time": 0}, wave]} for wave in spoilt]
        surveys += [{"edges": value, "waves": [good, good]}, {"edges": [-1, 0, 1], "waves": value}, value]
        bodies = [{"survey": survey} for survey in surveys] + [{"dataset": value}, {"dataset": "gss", "until": value}]
        assert all("error" in post("/ui/fit", json.dumps(body)) for body in bodies)


@pytest.mark.parametrize(
    ("edges", "times", "weights"),
    [
        ([-10, 0, 10], [0, 1e-5, 9e11], [[1, 0], [0, 1], [1, 0]]),
        ([0, 1e-12, 2e-12], [None, None], [[1e300, 1e-300], [1, 1]]),
    ],
)
def test_an_extreme_survey_is_fitted_or_refused(edges, times, weights):
    survey = {
        "edges": edges,
        "waves": [{"time": time, "weights": each} for time, each in zip(times, weights, strict=True)],
    }
    outcome = tasks.outcome(lambda: tasks.fit(survey, most_work=5000))
    assert "fault" not in outcome
    json.dumps(outcome, allow_nan=False)


def test_a_bug_is_reported_without_the_file_s_words():
    cell = "zebra"
    outcome = tasks.outcome(lambda: float(cell))
    assert outcome["fault"].endswith("ValueError")
    assert cell not in json.dumps(outcome)
