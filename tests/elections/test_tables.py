"""A user's table, in the forms in which people have one."""

import io
import json

import numpy as np
import pandas as pd
import pytest

from cvdash import ElectionError, Limits, SurveyError, fit_election
from cvdash.calibration.elections.table import TEMPLATE
from cvdash.calibration.from_votes import from_cells
from cvdash.cli import main
from cvdash.surveys.table import read_table

COUNTS = pd.DataFrame(
    {
        "position": [0, 1, 2, 3],
        "count": [2000, 4000, 3000, 1000],
        "Grüne": [1400, 1600, 300, 50],
        "Union": [100, 1200, 2100, 700],
        "other": [100, 200, 0, 50],
        "abstain": [400, 1000, 600, 200],
    }
)
CHOICES = list(COUNTS)[2:]
PLACES = {"Grüne": 0.5, "Union": 2.4}


def scaled(whole):
    """With shares for counts, and with each row's votes adding up to `whole`."""
    votes = COUNTS[CHOICES].div(COUNTS["count"], axis=0) * whole
    return pd.concat([COUNTS["position"], (COUNTS["count"] / 10_000).rename("share"), votes], axis=1)


def text(frame, **options):
    return frame.to_csv(index=False, **options)


def read(table):
    cells = read_table(table if isinstance(table, bytes) else table.encode())
    return from_cells(cells.header, cells.rows)


def workbook():
    file = io.BytesIO()
    COUNTS.to_excel(file, index=False, startrow=2)
    return file.getvalue()


FORMS = {
    "counts": text(COUNTS),
    "fractions": text(scaled(1)),
    "percentages": text(scaled(100)),
    "percent signs": text(scaled(100), float_format="%.2f%%"),
    "fractions beside a count": text(scaled(1).assign(share=COUNTS["count"]).rename(columns={"share": "count"})),
    "counts beside a share": text(COUNTS.assign(count=scaled(1)["share"]).rename(columns={"count": "share"})),
    "parts of the whole electorate": text(scaled(1).assign(**{name: COUNTS[name] / 10_000 for name in CHOICES})),
    "thousands marks": text(COUNTS.map("{:,}".format)),
    "decimal commas": text(scaled(100), sep=";", decimal=","),
    "from right to left": text(COUNTS[::-1]),
    "capitals, in another order": text(COUNTS[["abstain", *list(COUNTS)[:-1]]]).replace("abstain", "Abstain"),
    "a blank for nobody": text(COUNTS).replace(",0,", ",,"),
    "a title, a total and a note": f"Wahl\n\n{text(COUNTS)}Total,10000,3350,4100,350,2200\nSource: made up\n",
    "a year and a sample size": text(scaled(1).assign(year=2021, n=[20, 41, 33, 9])),
    "a Markdown fence": f"```csv\n{text(COUNTS)}```\n",
    "totals for counts": text(COUNTS.rename(columns={"count": "Total"})),
    "totals for shares": text(COUNTS.rename(columns={"count": "All"}) / [1, *[100] * 5]),
    "totals beside a share": text(scaled(100).assign(Total=100)),
    "labelled ends": text(COUNTS.assign(position=["0 Left", "1", "2", "3 Right"])),
    "labels of other kinds": text(COUNTS.assign(position=["Far left (0)", "1 - left", "2. centre-right", "Right=3"])),
    "UTF-16": text(COUNTS, sep="\t").encode("utf-16"),
    "Excel": workbook(),
}


@pytest.mark.parametrize("form", FORMS)
def test_each_form_is_the_same_election(form):
    election = read(FORMS[form])
    kept = COUNTS[["Grüne", "Union", "abstain"]].to_numpy()
    assert [party.name for party in election.parties] == list(PLACES)
    assert election.points == (0, 1, 2, 3)
    assert election.shares == pytest.approx([0.2, 0.4, 0.3, 0.1])
    assert election.votes == pytest.approx(kept / kept.sum(1, keepdims=True))
    assert not election.warnings


def test_a_table_in_memory_is_read_as_a_file_is():
    fit = fit_election(text(COUNTS).encode(), PLACES)
    for table in (COUNTS, COUNTS.set_index("position"), COUNTS.to_dict("list"), COUNTS.to_dict("records")):
        assert fit_election(table, PLACES).to_dict() == fit.to_dict()
    (entry,) = fit.to_dict()["elections"]
    assert (entry["year"], entry["error_held_out"], entry["error_previous"]) == (None, None, None)
    assert "nothing to hold out" in entry["notes"][-1]


@pytest.mark.parametrize(("first", "step"), [(0, 1), (1, 1), (-3, 2), (0, 0.25)])
def test_places_are_on_the_tables_own_scale(first, step):
    election = read(text(COUNTS.assign(position=first + step * COUNTS["position"])))
    placed = election.with_places({"grüne": first, "Union": first + 2.5 * step})
    assert placed.opinions == pytest.approx([-0.75, 0.5])


def test_parties_may_be_named_like_answers():
    names = ["Far left", "Left", "Liberal", "Moderate", "Conservative", "Right"]
    table = pd.DataFrame({"position": [1, 2, 3], "count": 70, **dict.fromkeys([*names, "abstain"], 10)})
    assert [party.name for party in read(text(table)).parties] == names


def test_what_was_passed_over_is_said():
    assert read(text(COUNTS.assign(Piraten=0))).warnings == ("'Piraten' has no votes, and was left out.",)
    assert read(text(COUNTS.assign(Remarks="checked"))).warnings == ("'Remarks' has no votes, and was left out.",)
    assert "adds up to 0.9," in read(text(scaled(1)[:3])).warnings[0]
    assert "could not be checked" in read(text(scaled(1000))).warnings[0]


def test_a_point_with_nobody_counts_for_nothing():
    election = read(text(COUNTS) + "4,0,0,0,0,0\n")
    assert election.shares[-1] == 0
    assert np.isfinite(election.votes).all()


def of_columns(frame):
    return frame.assign(**{name: 100 * frame[name] / frame[name].sum() for name in CHOICES if name in frame})


@pytest.mark.parametrize("sign", ["", "%"])
@pytest.mark.parametrize("people", ["share", "Total"])
def test_column_percentages_are_not_taken_for_counts(people, sign):
    rows = [(30, 40, 5, 25), (31, 35, 15, 35), (22, 20, 20, 30), (17, 5, 60, 10)]
    lines = [f"{point}," + ",".join(f"{cell}{sign}" for cell in row) for point, row in enumerate(rows)]
    election = read("\n".join([f"position,{people},A,B,abstain", *lines]))
    assert election.shares @ election.votes == pytest.approx([0.6, 0.2, 0.2], abs=0.01)
    assert "says where that party's voters stand" in election.warnings[0]


@pytest.mark.parametrize("people", ["count", "Total"])
def test_counts_that_are_mostly_100_are_not_taken_for_percentages(people):
    election = read(f"position,A,B,abstain,{people}\n1,80,5,15,100\n2,90,120,90,300\n3,5,70,25,100")
    assert election.shares @ election.votes == pytest.approx([0.35, 0.39, 0.26])


def test_a_scale_that_starts_on_the_right_is_pointed_out():
    election = read(text(COUNTS.assign(position=["-1 Right", "0", "+1", "+2 Left"])))
    assert election.points == (-1, 0, 1, 2)
    assert "left and right are swapped" in election.warnings[0]


EXIT_POLL = "position,share,Grüne,Union\n0,20,88,11\n1,40,55,42\n2,30,20,79\n3,10,6,93\n"


def test_the_command_fits_an_exit_poll(tmp_path, capsys):
    (tmp_path / "poll.csv").write_text(EXIT_POLL, "utf-8")
    words = ["election", str(tmp_path / "poll.csv"), "--candidate", "Grüne=0.5", "--candidate", "Union=2.4"]
    assert main(words) == 2
    assert "--turnout" in capsys.readouterr().err
    for turnout in ("0.65", "65", "65%"):
        assert main([*words, "--turnout", turnout]) == 0
        said = capsys.readouterr().out
        assert "its turnout is 65%" in said
        assert "position 1 does not add up: its votes come to 97" in said
    assert main([*words, "--loyalty", "100", "--format", "json"]) == 0
    (entry,) = json.loads(capsys.readouterr().out)["elections"]
    assert entry["loyalty"] == 100
    assert not any("end of the range" in note for note in entry["notes"])


@pytest.mark.parametrize(
    ("table", "given", "cause"),
    [
        (EXIT_POLL, {"turnout": 0.6, "loyalty": 1}, "not both"),
        (EXIT_POLL, {"turnout": 0}, "over 0 and at most 100%"),
        (EXIT_POLL, {"turnout": "most"}, "The turnout is 'most'"),
        (EXIT_POLL, {"loyalty": float("nan")}, "from 0.05 to 100"),
        (EXIT_POLL.replace("20,79", "30,79"), {"turnout": 0.6}, "position 2 does not add up"),
        (text(COUNTS), {"turnout": 0.6}, "has its own abstainers"),
    ],
)
def test_a_bad_turnout_or_loyalty_is_refused(table, given, cause):
    with pytest.raises(ElectionError, match=cause):
        fit_election(table.encode(), PLACES, **given)


def with_cell(frame, row, column, value):
    changed = frame.astype(object)
    changed.loc[row, column] = value
    return changed


@pytest.mark.parametrize(
    ("table", "cause"),
    [
        (COUNTS.drop(columns="abstain"), "no column 'abstain'"),
        (COUNTS.assign(other=COUNTS["other"] + COUNTS["abstain"], abstain=0), "Nobody in the table abstains"),
        (COUNTS.drop(columns="position"), "no column 'position'"),
        (scaled(100).drop(columns="share"), "no column 'share' or 'count'"),
        (COUNTS.assign(Abstain=1), "two columns for abstain"),
        (COUNTS[:2], "has 2 rows"),
        (pd.concat([COUNTS] * 6).assign(position=range(24)), "has 24 rows"),
        (COUNTS.assign(position=[0, 1, 2, 4]), "4 follows 2"),
        (COUNTS.assign(position=[0, 1, 1, 2]), "position 1 has more than one row"),
        (COUNTS.assign(count=0), "count adds up to 0"),
        (
            with_cell(COUNTS, 1, "Union", "many"),
            "row for position 1, 'Union' is 'many', but must be a number, 0 or more",
        ),
        (with_cell(COUNTS, 1, "Union", -1), "row for position 1, 'Union' is '-1'"),
        (with_cell(COUNTS[::-1], 0, "Union", 10**13), "row for position 0, 'Union' is '10{13}', which is too large"),
        (with_cell(COUNTS * [1, *[1000] * 5], 1, "Union", 0), "come to 2,800,000, which is over 2% from 4,000,000"),
        (with_cell(COUNTS, 1, "position", "1 or 2"), "row 2 under the headings, the position is '1 or 2'"),
        (scaled(100).drop(columns="share").assign(Total=100), "Every row's total is 100"),
        (of_columns(COUNTS).assign(count=[1000, 1000, 1000, 7000]), "column percentages"),
        (of_columns(COUNTS).assign(abstain=COUNTS["abstain"]), "other columns do not"),
        (of_columns(COUNTS[:3]), "column percentages"),
        (with_cell(COUNTS, 1, "Union", 1290), r"position 1 does not add up.* 4,090, which is over 2% from 4,000"),
        (with_cell(scaled(1), 2, "Union", 0.67), "position 2 does not add up.* 0.97, which is over 2% from 1"),
        (with_cell(scaled(100), 3, "abstain", 23), "position 3 does not add up.* 103, which is over 2% from 100"),
        (with_cell(scaled(1), 1, "share", None), "row for position 1, the share is missing"),
        (scaled(0.9), "position 0 does not add up"),
        (scaled(90), "position 0 does not add up"),
        (scaled(75), "position 0 does not add up"),
        (COUNTS.assign(other=COUNTS["other"] + COUNTS["Union"]).drop(columns="Union"), "2 to 8 parties, but has 1"),
        (COUNTS.assign(**dict.fromkeys("ABCDEFG", 1)), "2 to 8 parties, but has 9"),
        ({"position": [1, 2, 3], "share": [1]}, "lists of one length"),
        ([[1, 2, 3]], "must be a dictionary"),
    ],
)
def test_a_bad_table_is_refused_with_its_cause(table, cause):
    with pytest.raises(ElectionError, match=cause):
        fit_election(table, PLACES)


def test_a_row_just_within_two_percent_is_taken():
    assert read(text(with_cell(scaled(100), 3, "abstain", 22))).votes[3].sum() == pytest.approx(1)


@pytest.mark.parametrize(
    ("places", "cause"),
    [
        (None, "'Grüne' has no place on the scale. Give it a number from 0 to 3"),
        ({"Grüne": 1}, "'Union' has no place"),
        (PLACES | {"Union": 3.01}, "'Union' is off the scale: 3.01 is not a number from 0 to 3"),
        (PLACES | {"Union": float("nan")}, "'Union' is off the scale"),
        (PLACES | {"Union": None}, "The place of 'Union' is None"),
        (PLACES | {"SPD": 1}, "'SPD' is not a party"),
        ([0.5, 2.4], "must map each party to its place"),
    ],
)
def test_a_bad_place_is_refused_with_its_cause(places, cause):
    with pytest.raises(ElectionError, match=cause):
        fit_election(COUNTS, places)


def test_the_survey_readers_limits_hold():
    with pytest.raises(SurveyError, match="limit"):
        fit_election(text(COUNTS).encode(), PLACES, limits=Limits(file_bytes=50))


def test_the_command_fits_the_template(tmp_path, capsys):
    (tmp_path / "table.csv").write_text(TEMPLATE.replace("Centre", "=Centre"))
    words = ["election", str(tmp_path / "table.csv")]
    words += ["--candidate", "Left=1,6", "--candidate", "=Centre=3", "--candidate", "Right=4.3"]
    assert main([*words, "--format", "json"]) == 0
    (entry,) = json.loads(capsys.readouterr().out)["elections"]
    assert [each["place"] for each in entry["candidates"]] == [1.6, 3, 4.3]
    assert main(words) == 0
    assert "nothing to hold out" in capsys.readouterr().out
    assert main([*words, "--format", "csv"]) == 0
    assert ",'=Centre," in capsys.readouterr().out


@pytest.mark.parametrize("heading", ["Gesamt", "Row total", "合計"])
@pytest.mark.parametrize("summed", [CHOICES, CHOICES[:3], CHOICES[:2]])
@pytest.mark.parametrize("table", [COUNTS, scaled(100), COUNTS.drop(columns="count")])
def test_a_column_that_sums_the_others_is_no_party(table, summed, heading):
    election, wanted = read(text(table.assign(**{heading: table[summed].sum(axis=1)}))), read(text(COUNTS))
    assert [party.name for party in election.parties] == list(PLACES)
    np.testing.assert_allclose(election.shares, wanted.shares)
    np.testing.assert_allclose(election.votes, wanted.votes)


def test_counts_need_no_column_of_their_sums():
    np.testing.assert_allclose(read(text(COUNTS.drop(columns="count"))).shares, [0.2, 0.4, 0.3, 0.1])


def test_an_exit_poll_may_name_its_points_in_words_alone():
    election = read("Ideology,Share,A,B\nConservative,40%,15%,85%\nModerate,35%,60%,40%\nLiberal,25%,90%,10%")
    np.testing.assert_allclose(election.shares, [0.25, 0.35, 0.4])
    np.testing.assert_allclose(election.votes[:, 0], [0.9, 0.6, 0.15])
    assert "1 Liberal, 2 Moderate, 3 Conservative" in election.warnings[0]
