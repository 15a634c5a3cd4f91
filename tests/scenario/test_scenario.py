import json

import numpy as np
import pytest

from cvdash import Scenario, ScenarioError

BAD = [
    ({"loyalty": 0}, "loyalty", "loyalty is 0, but must be a number from 0.01 to 100"),
    ({"loyalty": float("nan")}, "loyalty", "nan"),
    ({"loyalty": True}, "loyalty", "True"),
    ({"loyalty": 10**400}, "loyalty", "must be a number"),
    ({"loyality": 1}, "loyality", "Did you mean loyalty?"),
    ({"opportunism": 1}, "opportunism", "candidates.0.opportunism"),
    ({"version": 2}, "version", "must be 1"),
    ({"particles": 100.5}, "particles", "whole number"),
    ({"duration": 0}, "duration", "over 0"),
    ({"time_step": 1e-9}, "time_step", "5,000,000"),
    ({"gradient": "steep"}, "gradient", "exact, published"),
    ({"candidates": [{"strat": 0}]}, "candidates.0.strat", "candidates.0.start"),
    ({"candidates": [{"start": 0, "job": ""}]}, "candidates.0.job", "Choose from: name, start"),
    ({"candidates": [{}]}, "candidates.0.start", "missing"),
    ({"candidates": [3]}, "candidates.0", "object"),
    ({"candidates": [{"start": 0}] * 9}, "candidates", "9 entries"),
    ({"candidates": [{"start": 0, "name": "x" * 41}]}, "candidates.0.name", "40 characters"),
    ({"candidates": [{"start": 0}] * 3, "collision": "pass"}, "collision", "two candidates"),
    ({"gradient": "published", "turnout": "exponential"}, "gradient", "gaussian"),
    ({"electorate": {"shape": "camps"}}, "electorate.camps", "required"),
    ({"electorate": {"edges": [0, 1]}}, "electorate.edges", "shape histogram"),
    ({"electorate": {"shape": "histogram", "edges": [1, 0], "weights": [1]}}, "electorate.edges", "rise"),
    ({"electorate": {"shape": "histogram", "edges": [0, 1], "weights": [0]}}, "electorate.weights", "all 0"),
    ({"electorate": {"shape": "histogram", "edges": [0, 1], "weights": [1, 2]}}, "electorate.weights", "need 1"),
]


@pytest.mark.parametrize(("data", "field", "words"), BAD)
def test_bad_input_is_named_on_one_line(data, field, words):
    with pytest.raises(ScenarioError) as caught:
        Scenario.from_dict(data)
    assert caught.value.field == field
    assert words in str(caught.value)
    assert field in str(caught.value)
    assert "\n" not in str(caught.value)


def test_numpy_numbers_are_numbers():
    assert Scenario(particles=np.int64(50), loyalty=np.float32(0.5)) == Scenario(particles=50, loyalty=0.5)


def test_names_follow_the_starting_place_and_avoid_each_other():
    def names(*candidates):
        return [candidate.name for candidate in Scenario(candidates=candidates).candidates]

    assert names({"start": 1}, {"start": -1}, {"start": 0}) == ["Right", "Left", "Middle"]
    assert names({"start": -1}, {"start": 1, "name": "Left"}) == ["A", "Left"]


@pytest.mark.parametrize(
    "link",
    [
        "/",
        "/?loyalty=1.12&candidates.1.opportunism=0.2",
        "/?candidates=0",
        "/?candidates=3",
        "/?candidates.0.name=%3Cb%3E%26%C3%A9%20%2B1&candidates.0.start=1.2",
        "/?electorate.shape=camps&electorate.camps=3&electorate.camps.2.spread=0.1",
        "/?electorate.shape=histogram&electorate.edges=-1,0,1&electorate.weights=1e-07,1e22",
        "/?time_step=0.1&media=1&media.0.reach=1",
    ],
)
def test_a_link_holds_only_the_changes(link):
    assert Scenario.from_link(link).to_link() == link


def test_a_link_keeps_names_that_are_out_of_place():
    scenario = Scenario(candidates=[{"start": -1, "name": "Right"}, {"start": 0, "name": "Left"}, {"start": 1}])
    assert Scenario.from_link(scenario.to_link()) == scenario


def test_a_query_alone_may_hold_a_question_mark():
    assert Scenario.from_link("candidates.0.name=Who?&loyalty=2").candidates[0].name == "Who?"


def test_a_change_may_be_a_whole_list_or_electorate():
    other = Scenario.from_link("candidates=3&electorate.shape=camps&electorate.camps=1")
    for parts in (vars(other), other.to_dict()):
        assert Scenario().with_changes({name: parts[name] for name in ("candidates", "electorate")}) == other
    with pytest.raises(ScenarioError, match=r"candidates\.0 is 3, but must be an object"):
        Scenario().with_changes({"candidates": [3], "candidates.0.start": 1})


def test_a_link_may_come_in_any_order_and_with_other_baggage():
    link = "http://host/map?candidates.2.start=0.5&theme=dark&pin.loyalty=2&utm_source=mail&candidates=3#top"
    assert Scenario.from_link(link) == Scenario().with_changes({"candidates": 3, "candidates.2.start": 0.5})


@pytest.mark.parametrize(
    ("link", "words"),
    [
        ("candidates.2.start=0", "Set candidates=3"),
        ("candidates=x", "length from 0 to 8"),
        ("a=%ff", "damaged"),
        ("electorate=uniform", "Did you mean electorate.shape"),
        ("candidate.1.start=0", "Did you mean candidates.1.start"),
    ],
)
def test_a_bad_link_says_why(link, words):
    with pytest.raises(ScenarioError, match=words):
        Scenario.from_link(link)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le"])
@pytest.mark.parametrize(
    "text",
    [
        json.dumps({"candidates": [{"name": "Zoë", "start": 0.5}]}, ensure_ascii=False),
        json.dumps({"scenario": {"candidates": [{"name": "Zoë", "start": 0.5}]}, "time": [0]}),
        '[[candidates]]\r\nname = "Zoë"\r\nstart = 0.5\r\n',
    ],
)
def test_files_load_however_they_were_saved(text, encoding, tmp_path):
    (tmp_path / "saved").write_bytes(text.encode(encoding))
    assert Scenario.from_file(tmp_path / "saved") == Scenario(candidates=[{"name": "Zoë", "start": 0.5}])


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (b"", "empty"),
        (b'{"loyalty": 1,}', "not valid JSON.*line 1"),
        (b'{"loyalty": 1, "loyalty": 2}', "given twice"),
        (b"loyalty: 1", "neither JSON nor valid TOML"),
        (b"// mine\n{}", "line 1.*'// mine'"),
        (b"duration = 5\nloyalty =\xc2\xa01", r"line 2.*loyalty =\\xa01"),
        (b"[" * 5000 + b"]" * 5000, "TOML"),
        (b'{"a":' * 5000, "nested too deeply"),
        (b'{"candidates": [{"name": "Zo\xeb"}]}', "Save the file as UTF-8"),
    ],
)
def test_a_bad_file_says_why(content, words, tmp_path):
    (tmp_path / "saved").write_bytes(content)
    with pytest.raises(ScenarioError, match=words):
        Scenario.from_file(tmp_path / "saved")


@pytest.mark.parametrize(
    ("link", "changes"),
    [
        ("", {"candidates.0.start": "1.5", "candidates.0.opportunism": 2, "loyalty": 3}),
        ("candidates=3", {"candidates.2.start": -0.0}),
        ("dimensions=2", {"candidates.1.start": "0.1,-0.2"}),
    ],
)
def test_the_quick_way_of_changing_numbers_gives_what_a_full_check_gives(link, changes):
    scenario = Scenario.from_link(link)
    # A name is no number, so this takes the long way.
    checked = scenario.with_changes({**changes, "candidates.0.name": scenario.candidates[0].name})
    assert scenario.with_changes(changes).model_dump_json() == checked.model_dump_json()
    with pytest.raises(ScenarioError, match=r"candidates\.7\.start does not exist"):
        scenario.with_changes({"candidates.7.start": scenario.candidates[0].start})
