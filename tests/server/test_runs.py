"""The public API, and what a page asks about one run."""

import csv
import gzip
import io
import json
from urllib.parse import unquote

import numpy as np
import pytest
import segno
from replies import refusal, unpack

from cvdash import Scenario, simulate
from cvdash.export.formats import FORMATS

LINK = "loyalty=1.12&candidates.1.opportunism=0.2"


def test_health(client):
    assert client.get("/healthz").json["status"] == "ok"


@pytest.mark.parametrize("density", [False, True])
def test_the_api_gives_what_python_gives(client, density):
    fields = {"loyalty": 1.08, "duration": 20}
    answer = client.post("/api/v1/run", json=fields, query_string={"density": "true"} if density else {})
    assert answer.json == json.loads(json.dumps(simulate(Scenario(**fields)).to_dict(density=density)))


def test_the_api_takes_a_body_as_curl_sends_it(client):
    answer = client.post("/api/v1/run", data='{"loyalty": 1.2}', content_type="application/x-www-form-urlencoded")
    assert answer.json["scenario"]["loyalty"] == 1.2


@pytest.mark.parametrize(
    ("body", "field", "words"),
    [
        ('{"loyalty": -1}', "loyalty", "from 0.01 to 100"),
        ('{"loyalty": NaN}', "loyalty", "nan"),
        ('{"loyaltee": 1}', "loyaltee", "Did you mean loyalty?"),
        ('{"candidates": [{"name": "A"}]}', "candidates.0.start", "missing"),
        ('{"loyalty": 1, "loyalty": 2}', "loyalty", "twice"),
        ("[]", "body", "JSON object"),
        ("{", "body", "not valid JSON"),
        ("", "body", "not valid JSON"),
        (b'{"loyalty": "\xff"}', "body", "UTF-8"),
    ],
)
def test_the_api_names_what_is_wrong(client, body, field, words):
    named, message = refusal(client.post("/api/v1/run", data=body))
    assert named == field
    assert words in message


def test_a_bad_density_switch_is_named(client):
    assert refusal(client.post("/api/v1/run?density=lots", json={}))[0] == "density"


def test_a_run_that_fails_is_422(client):
    body = {"open_mindedness": 10, "time_step": 10, "stubbornness": 5}
    assert refusal(client.post("/api/v1/run", json=body), 422)[0] == "time_step"


def test_a_view_is_the_run_and_its_link(client):
    view = unpack(client.post("/ui/view", json={"link": LINK, "changes": {"loyalty": 1.08}}).data)
    run = simulate(Scenario.from_link(view["link"]))
    assert view["link"] == "loyalty=1.08&candidates.1.opportunism=0.2"
    assert view["final"] == json.loads(json.dumps(run.final.to_dict()))
    np.testing.assert_allclose(view["positions"], run.positions, atol=1e-6)
    np.testing.assert_allclose(view["heights"] * view["heightUnit"], np.sqrt(run.density), atol=view["heightUnit"])


@pytest.mark.parametrize(
    ("link", "changes", "same"),
    [
        ("", {"loyalty": 2}, True),
        ("noise=0.001&media=1", {"candidates.0.start": 3, "candidates.1.opportunism": 2}, True),
        ("", {"candidates": 4, "turnout": "exponential"}, True),
        ("", {"open_mindedness": 0.31}, False),
        ("", {"smoothing": 0.03}, False),
        ("", {"duration": 51}, False),
        ("candidates.0.charisma=0.1", {"loyalty": 2}, False),
        ("collision=stop", {"loyalty": 2}, False),
    ],
)
def test_voters_that_the_browser_has_are_not_sent_again(client, link, changes, same):
    before = unpack(client.post("/ui/view", json={"link": link}).data)
    whole, spared = (
        client.post("/ui/view", json={"link": link, "changes": changes, "voters": key}).data
        for key in ("another", before["voters"])
    )
    assert np.array_equal(unpack(whole)["heights"], before["heights"]) == same
    assert (len(spared) < len(whole) / 4) == same
    for name in ("final", "heightUnit", "tallest", "electorate"):
        assert unpack(spared)[name] == unpack(whole)[name]
    assert np.array_equal(unpack(spared)["grid"], unpack(whole)["grid"])


def test_the_density_of_voters_that_the_browser_has_is_not_computed_again(client, monkeypatch):
    before = unpack(client.post("/ui/view", json={"link": "open_mindedness=0.321"}).data)
    monkeypatch.delattr("cvdash.runs.voter_record.VoterRecord.density")
    change = {"link": before["link"], "changes": {"loyalty": 0.876}, "voters": before["voters"]}
    assert unpack(client.post("/ui/view", json=change).data)["tallest"] == before["tallest"]


def test_an_answer_is_compressed_only_for_those_who_ask(client):
    plain = client.post("/ui/view", json={"link": ""})
    packed = client.post("/ui/view", json={"link": ""}, headers={"Accept-Encoding": "gzip, br"})
    assert (plain.content_encoding, packed.content_encoding) == (None, "gzip")
    assert gzip.decompress(packed.data) == plain.data
    assert len(packed.data) < len(plain.data) / 3


def test_scenarios_that_differ_only_in_a_name_have_their_own_answers(client):
    for name in ("Ada", "Bo"):
        view = unpack(client.post("/ui/view", json={"link": f"candidates.0.name={name}"}).data)
        assert name in str(view["sentence"])


@pytest.mark.parametrize(
    ("body", "field"),
    [
        ({}, "link"),
        ({"link": 3}, "link"),
        ({"link": "loyalty=soon"}, "loyalty"),
        ({"link": "%ff=1"}, "link"),
        ({"link": "", "changes": []}, "changes"),
        ({"link": "", "changes": {"candidates.5.start": 0}}, "candidates.5.start"),
    ],
)
def test_a_bad_view_names_its_field(client, body, field):
    assert refusal(client.post("/ui/view", json=body))[0] == field


def test_a_landscape_passes_through_each_candidates_share(client):
    hills = unpack(client.post("/ui/landscape", json={"link": "loyalty=1"}).data)
    run = simulate(Scenario(loyalty=1))
    shares = hills["levels"].reshape(len(run.time), 2, -1)[-1] * hills["unit"]
    for position, share, hill in zip(run.final.positions, run.final.shares, shares, strict=True):
        assert np.interp(position, hills["places"], hill) == pytest.approx(share, abs=0.01)


@pytest.mark.parametrize("name", FORMATS)
def test_an_export_is_a_download_under_a_fixed_name(client, name):
    link = "candidates.0.name=%22%3Cx%3E.exe&duration=5"
    answer = client.post("/ui/export", json={"link": link, "format": name})
    assert answer.headers["Content-Disposition"] == f"attachment; filename={FORMATS[name].file_name}"
    assert answer.mimetype == FORMATS[name].media_type
    assert answer.text == "".join(FORMATS[name].write(simulate(Scenario.from_link(link)), False))


def test_an_export_can_hold_the_density(client):
    answer = client.post("/ui/export", json={"link": "smoothing=0.5", "format": "csv", "density": True})
    assert next(csv.reader(io.StringIO(answer.text))) == ["time", "opinion", "density"]


def test_an_unknown_format_gets_a_suggestion(client):
    assert "Did you mean csv?" in refusal(client.post("/ui/export", json={"link": "", "format": "cvs"}))[1]


@pytest.mark.parametrize(("name", "density"), [("scenario", False), ("json", False), ("json", True)])
def test_an_export_opens_again(client, name, density):
    link = Scenario.from_link(LINK).with_changes({"candidates.0.name": '}, "time": ['}).to_link("")[1:]
    saved = client.post("/ui/export", json={"link": link, "format": name, "density": density}).data
    assert (len(saved) > 1_000_000) == density
    assert client.post("/ui/open", data=saved).json == {"link": link}


def test_toml_opens_and_a_bad_file_is_named(client):
    assert client.post("/ui/open", data="loyalty = 1.3\n".encode("utf-16")).json == {"link": "loyalty=1.3"}
    assert refusal(client.post("/ui/open", data=b"loyalty = -1"))[0] == "loyalty"
    assert refusal(client.post("/ui/open", data=b"\x89PNG\r\n"))[0] == "file"


def test_a_qr_code_holds_the_address(client):
    address = "http://127.0.0.1/?" + LINK
    image = client.post("/ui/qr", json={"address": address}).json["image"]
    assert unquote(image) == unquote(segno.make_qr(address, error="L").svg_data_uri(light="white", omitsize=True))


def test_the_longest_qr_code_and_one_byte_more(client):
    assert client.post("/ui/qr", json={"address": "x" * 2953}).status_code == 200
    assert "2,953 bytes" in refusal(client.post("/ui/qr", json={"address": "x" * 2954}))[1]
