"""A link accepts invisible characters, and a file names them."""

import json

import pytest

from cvdash import Scenario, ScenarioError

pytestmark = pytest.mark.parametrize("mark", "\xa0\u202f\u200b\u200e\u2060\ufeff\xad\u2028\u3164\ufe0f\x7f")


def test_a_link_accepts_them(mark):
    link = "~https://example.org/?~loyalty~=~1.2~&candidates=3~&electorate.shape=camps~&theme~=dark&~"
    assert Scenario.from_link(link.replace("~", mark)) == Scenario.from_link(link.replace("~", ""))
    assert Scenario.from_link(f"{mark}https://example.org/{mark}") == Scenario()


def test_a_name_keeps_them(mark):
    scenario = Scenario().with_changes({"candidates.0.name": f"De{mark}Gaulle"})
    assert Scenario.from_link(scenario.to_link()).candidates[0].name == f"De{mark}Gaulle"


@pytest.mark.parametrize(
    "text",
    [
        '{\n~"loyalty": 1.2}',
        '{"loyalty~": 1.2}',
        '{"collision": "st~op"}',
        '{"candidates": [{"st~art": 0}]}',
        json.dumps(Scenario().to_dict()).replace('"loyalty": ', '"loyalty":~'),
        "loyalty~= 1.2",
        "loyalty = 1.2~\n",
    ],
    ids=range(7),
)
def test_a_file_names_them(tmp_path, mark, text):
    (tmp_path / "scenario").write_text(text.replace("~", mark), encoding="utf-8")
    with pytest.raises(ScenarioError, match=f"invisible character U\\+{ord(mark):04X}"):
        Scenario.from_file(tmp_path / "scenario")
