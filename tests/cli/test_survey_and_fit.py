import io
import json

import pytest

from cvdash import Scenario
from cvdash.cli import main


@pytest.fixture
def answers(tmp_path):
    path = tmp_path / "answers.csv"
    path.write_text("id,score\n1,-8\n2,3\n3,5\n4,5\n")
    return str(path)


def test_a_question_is_one_line_that_names_the_flag(answers, capsys):
    assert main(["survey", answers]) == 2
    out, err = capsys.readouterr()
    assert (out, err.count("\n"), "--scale" in err) == ("", 1, True)


def test_negative_values_need_no_equals_sign(answers, capsys):
    assert main(["survey", answers, "--scale", "-10:10", "--missing", "-8,-9", "--format", "json"]) == 0
    survey = json.loads(capsys.readouterr().out)
    assert (survey["scale"], survey["rows"], survey["valid"], survey["mean"]) == ([-10, 10], 4, 3, 13 / 3)
    assert Scenario(electorate=survey["electorate"]).electorate.weights[15] == pytest.approx(2 / 3, abs=1e-6)


def test_a_bundled_table_shows_its_credit_and_a_link(capsys):
    assert main(["survey", "pew", "--start", "2014"]) == 0
    out = capsys.readouterr().out
    assert "bears no responsibility" in out
    assert Scenario.from_link(out.split("'")[-2]).electorate.weights[0] == 0.12


@pytest.mark.parametrize(("form", "safe"), [("summary", "=A\\x1b[2J"), ("csv", "'=A")])
def test_text_from_a_file_stays_text(monkeypatch, capsys, form, safe):
    text = "wave,polviews\n" + "later,4\n" * 30 + "=A\x1b[2J,1\n"
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(text.encode())))
    assert main(["survey", "-", "--format", form]) == 0
    assert safe in capsys.readouterr().out


@pytest.mark.parametrize(
    ("form", "expected"), [("summary", "did not forecast"), ("json", '"no_forecast"'), ("csv", "2017,held out")]
)
def test_fit(capsys, form, expected):
    assert main(["fit", "pew", "--format", form]) == 0
    assert expected in capsys.readouterr().out


def test_one_wave_cannot_be_fitted(answers, capsys):
    assert main(["fit", answers, "--scale", "1:7"]) == 2
    assert "--wave" in capsys.readouterr().err
