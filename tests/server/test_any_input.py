"""Whatever is sent, the answer is a result or a clear refusal. Seeded, and so the same on every run."""

import json
from urllib.parse import quote

import chance
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st
from replies import callback

from cvdash import Scenario
from cvdash.dashboard.app import create_server
from cvdash.export.formats import FORMATS
from cvdash.scenario.catalogue import FIELDS
from cvdash.server.settings import Settings

pytestmark = pytest.mark.slow

seeded = settings(
    max_examples=120, derandomize=True, database=None, deadline=None, suppress_health_check=list(HealthCheck)
)

TEXT = st.text(st.characters(exclude_categories=()), max_size=12) | st.sampled_from(
    ["", "null", "true", "nan", "1e999", "-0", "²", "٣", "1,2,3", "\ud800", "\x00", "<b>", "camps", "histogram", "stop"]
)
EDGES = st.sampled_from([0, 1, 2, 8, 9, 10, 100, -1, -10, 0.001, 0.01, 0.5, 5e-324, 1e-300, 1e308, 10**400])
NUMBERS = EDGES | st.floats(0, 1) | st.floats() | st.integers()
KNOWN_PATHS = st.builds(
    lambda path, index: path.replace("*", index), st.sampled_from(list(FIELDS)), st.sampled_from("0011279")
)
SLIDERS = st.sampled_from(
    [path.replace("*", "0") for path, field in FIELDS.items() if getattr(field.spec, "slider", None)]
)
PATHS = KNOWN_PATHS | TEXT | st.builds("{}.{}".format, KNOWN_PATHS, TEXT)
NAMES = st.sampled_from(sorted({part for path in FIELDS for part in path.split(".")})) | TEXT
ANYTHING = st.recursive(
    st.none() | st.booleans() | NUMBERS | TEXT,
    lambda inner: st.lists(inner, max_size=3) | st.dictionaries(NAMES, inner, max_size=3),
    max_leaves=6,
)
VALID = st.builds(chance.scenario, st.integers(0, 10**6), wide=st.booleans(), beyond=st.booleans())
CHANGES = st.dictionaries(SLIDERS, EDGES, max_size=3) | st.dictionaries(PATHS, NUMBERS | ANYTHING, max_size=2)
ADDITIONS = st.lists(
    st.builds(lambda *pair: "=".join(quote(str(x), errors="surrogatepass") for x in pair), PATHS, NUMBERS | TEXT),
    max_size=2,
)
LINKS = st.builds(
    lambda start, more: "&".join([start, *more]),
    st.just("") | VALID.map(Scenario.to_link) | TEXT,
    st.just([]) | ADDITIONS,
)
RANGES = SLIDERS.map(lambda path: "{}={}:{}:3".format(path, *FIELDS[path.replace("0", "*")].spec.slider)) | st.builds(
    lambda path, ends, count: f"{path}={min(ends)}:{max(ends)}:{count}",
    KNOWN_PATHS,
    st.tuples(EDGES | st.floats(0, 1), EDGES),
    st.integers(2, 5) | NUMBERS,
)
MAP = {"link": LINKS, "axes": st.lists(RANGES, min_size=1, max_size=2), "part": st.integers(0, 2)}
BODIES = {
    "/ui/view": {"link": LINKS, "changes": st.just({}) | CHANGES},
    "/ui/repair_link": {"link": LINKS},
    "/ui/landscape": {"link": LINKS},
    "/ui/export": {"link": LINKS, "format": st.sampled_from([name for name in FORMATS if name != "html"])},
    "/ui/qr": {"address": TEXT},
    "/ui/map": MAP,
    "/ui/jumps": MAP,
    "/ui/strip": {"link": LINKS, "path": SLIDERS | KNOWN_PATHS},
}


@st.composite
def spoiled(draw, value):
    """`value`, with one of its parts replaced, added or dropped."""
    if not isinstance(value, dict | list) or not value:
        return draw(ANYTHING)
    copy, key = value.copy(), draw(st.sampled_from(list(value) if isinstance(value, dict) else range(len(value))))
    match draw(st.sampled_from(["enter", "enter", "replace", "drop", "add"])):
        case "enter":
            copy[key] = draw(spoiled(value[key]))
        case "replace":
            copy[key] = draw(ANYTHING)
        case "drop":
            del copy[key]
        case "add":
            copy[draw(NAMES) if isinstance(copy, dict) else key] = draw(ANYTHING)
    return copy


@pytest.fixture(scope="module")
def small():
    """A low limit on work keeps each example short."""
    return create_server(Settings(max_work=150)).test_client()


def check(response):
    assert response.status_code < 500
    if response.status_code >= 400 and response.is_json and response.data:
        message = response.json["error"]["message"]
        assert 0 < len(message) < 1000
        assert "\n" not in message


def perhaps_spoiled(values):
    return (values | values.flatmap(spoiled)).map(json.dumps)


def answers_plainly(client, path, bodies):
    statuses = set()

    @seeded
    @given(bodies)
    def post(body):
        response = client.post(path, data=body, content_type="application/json")
        check(response)
        assert response.status_code < 400 or response.is_json
        statuses.add(response.status_code)

    post()
    assert {200, 400} <= statuses, "the examples must reach both sides of the checks"


@pytest.mark.parametrize("path", BODIES)
def test_a_pages_request(small, path):
    answers_plainly(small, path, perhaps_spoiled(st.fixed_dictionaries(BODIES[path])))


def test_a_whole_scenario_and_edits_to_its_lists(small):
    lists = st.sampled_from(["candidates", "media", "electorate.camps"]) | PATHS
    edits = {"add": lists, "remove": st.builds("{}.{}".format, lists, st.sampled_from("019") | TEXT)}
    bodies = st.fixed_dictionaries({"scenario": VALID.map(Scenario.to_dict)}, optional=edits)
    answers_plainly(small, "/ui/view", perhaps_spoiled(bodies))


def test_an_api_body(small):
    answers_plainly(small, "/api/v1/run", perhaps_spoiled(VALID.map(Scenario.to_dict)))


def test_a_callback(small):
    answers_plainly(small, "/_dash-update-component", perhaps_spoiled(LINKS.map(callback)))


def test_a_scenario_file(small):
    def toml(changes):
        return "".join(f"{path} = {json.dumps(value)}\n" for path, value in changes.items())

    texts = perhaps_spoiled(VALID.map(Scenario.to_dict)) | CHANGES.map(toml)
    encodings = st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "utf-32-be"])
    whole = st.builds(lambda text, encoding: text.encode(encoding, "surrogatepass"), texts, encodings)
    torn = st.builds(lambda raw, at, junk: raw[:at] + junk + raw[at + 3 :], whole, st.integers(0, 300), st.binary())
    answers_plainly(small, "/ui/open", whole | torn)


@seeded
@given(data=st.data(), body=st.binary(max_size=40), query=LINKS, ending=TEXT)
def test_any_method_on_any_route(small, data, body, query, ending):
    rule = data.draw(st.sampled_from(sorted(rule.rule for rule in small.application.url_map.iter_rules())))
    path = rule.partition("<")[0] + ("<" in rule) * quote(ending, errors="surrogatepass")
    method = data.draw(st.sampled_from(["GET", "POST", "POST", "HEAD", "PUT", "OPTIONS"]))
    check(small.open(path, method=method, data=body, query_string=quote(query, "&=%", errors="surrogatepass")))
