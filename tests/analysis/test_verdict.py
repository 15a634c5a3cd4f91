"""The sentence under each electoral system and under the soft choice, and the text and tables that repeat it."""

import csv
import io
import re
from dataclasses import replace

import pytest

from cvdash import Scenario, count, simulate, sweep
from cvdash.analysis import story, verdict
from cvdash.cli import main
from cvdash.export.formats import FORMATS

# With flat, still voters who all turn out, every share is the length of an interval, halved.
FLAT = {"electorate": {"shape": "uniform"}, "open_mindedness": 0, "loyalty": 100, "duration": 1}
SQUEEZE = (-0.4, 0, 0.3)
DOWNS = (
    "choice=soft&open_mindedness=0&loyalty=100&candidates.1.opportunism=1&electorate.shape=camps"
    "&electorate.camps.0.weight=0.6&electorate.camps.1.weight=0.4"
)


def standing(starts, **fields):
    return Scenario(candidates=[{"start": start, "fixed": True} for start in starts], **FLAT | fields)


@pytest.mark.parametrize(
    ("system", "starts", "words"),
    [
        (
            "plurality",
            SQUEEZE,
            "Right wins 42.5% to 40.0% of all voters, 17.5% vote for the rest, and 0.0% stay at home",
        ),
        ("runoff", SQUEEZE, "Right beats Left in the run-off, 52.5% to 47.5% of all voters"),
        (
            "instant_runoff",
            (-0.1, 0.3, 0.6),
            "Left beats Right in the last round, 62.5% to 37.5% of all voters",
        ),
        (
            "runoff",
            (-0.4, 0.2, 0.8),
            "Middle beats Left in the run-off, 55.0% to 45.0% of all voters, though Left has the most first choices",
        ),
        (
            "borda",
            SQUEEZE,
            "Middle beats Right on Borda scores, 58.7% to 47.5%, though Right has the most first choices",
        ),
        (
            "condorcet",
            SQUEEZE,
            "Middle wins by beating every rival head to head, though Right has the most first choices",
        ),
        (
            "proportional",
            (-0.4, 0, 0.32),
            "Right wins 42 of the 100 seats, short of a majority, and Middle holds the middle seat",
        ),
        ("proportional", (-0.1, 0.5), "Left wins 60 of the 100 seats, which is a majority"),
        ("proportional", (-0.5, 0.5), "Left and Right tie for the most votes, and get 50 and 50 of the 100 seats"),
        ("runoff", (-0.5, 0, 0.5), "Left and Right tie in the run-off, at 50.0% each of all voters"),
        ("approval", (-0.5, 0.5), "Left and Right tie on approvals, at 100.0% each of all voters"),
        ("condorcet", (-0.5, 0.5), "nobody beats all the others head to head, and it is a tie between Left and Right"),
        ("borda", (0.2,), "Candidate gets 100.0% of all voters, and 0.0% stay at home"),
    ],
)
def test_the_result_is_told_by_the_system(system, starts, words):
    assert story.sentences(simulate(standing(starts, system=system)))[1] == words


@pytest.mark.parametrize("system", verdict.SYSTEM_NAMES)
def test_an_election_with_no_voters_or_no_runners_has_no_winner(system):
    assert verdict.sentence(simulate(standing((8, 9), system=system, loyalty=0.1))) == "all voters stay at home"
    late = standing((0, 1), system=system).with_changes({"candidates.*.enters": 5})
    assert verdict.sentence(simulate(late)) == "nobody is running"


@pytest.mark.parametrize("choice", ["nearest", "soft"])
def test_candidates_who_cannot_move_are_said_to_stand_still(choice):
    assert story.sentences(simulate(standing(SQUEEZE, choice=choice)))[0] == "The three candidates stand still"


def test_a_cycle_is_said_to_have_nobody_who_beats_all():
    counted = replace(count(simulate(standing(SQUEEZE)), "condorcet"), beats_all=None)
    assert verdict.of_count(counted).startswith("nobody beats all the others head to head, and Middle wins")


@pytest.mark.parametrize(
    ("starts", "words"),
    [
        (
            SQUEEZE,
            "The systems disagree: under approval, the Borda count and Condorcet’s rule, Middle wins; "
            "under the other four, Right wins.",
        ),
        ((-0.9, 0, 0.8), "All seven systems agree that Middle wins."),
        ((-0.9, 0), ""),
    ],
)
def test_the_systems_are_compared_except_in_the_papers_own_case(starts, words):
    scenario = standing(starts, loyalty=3)
    assert verdict.comparison(scenario, simulate(scenario).final) == words


@pytest.mark.parametrize(
    ("link", "words", "label"),
    [
        (DOWNS, "Left and Right end together at −0.30, beside the median voter", "together"),
        ("choice=soft&duration=2", r"Left and Right end apart, at −0\.\d\d and \d\.\d\d, still on the move", "apart"),
        (
            "choice=soft&candidates=3&candidates.*.fixed=true&candidates.2.start=-1&candidates.2.name=Twin",
            r"\w+ and Twin end together, while \w+ ends alone",
            r"\w+ and Twin together",
        ),
    ],
)
def test_the_soft_choice_on_the_line_is_told_by_where_it_ends(link, words, label):
    run = simulate(Scenario.from_link(link))
    assert re.fullmatch(words, story.sentences(run)[0])
    assert re.fullmatch(label, story.grouping(run.scenario, run.final))


def test_candidates_who_go_round_on_the_line_never_settle():
    run = simulate(Scenario(choice="soft", duration=2))
    cycling = replace(run.final, motion="cycling")
    assert story.sentences(replace(run, final=cycling))[0] == "Left and Right never settle"
    jump = story.summarise_jump(run.scenario, 1, run.final, cycling)
    assert jump.what == "the ending changes from “apart” to “never settle”"


def test_the_command_prints_the_rounds(capsys, tmp_path):
    run = simulate(standing(SQUEEZE, system="instant_runoff", loyalty=100))
    (tmp_path / "three.json").write_text("".join(FORMATS["scenario"].write(run, False)))
    assert main(["run", str(tmp_path / "three.json")]) == 0
    rows = [line.split() for line in capsys.readouterr().out.splitlines()]
    assert ["Middle", "17.50%", "17.50%", "out"] in rows
    assert ["Right", "42.50%", "42.50%", "52.50%"] in rows


def test_the_count_is_exported():
    text = "".join(FORMATS["count"].write(simulate(standing(SQUEEZE, system="runoff")), False))
    rows = [(row["round"], row["name"], row["out"], row["winner"]) for row in csv.DictReader(io.StringIO(text))]
    assert ("1", "Middle", "True", "False") in rows
    assert rows[-1] == ("2", "Right", "False", "True")


def test_a_sweeps_table_gains_columns_only_for_the_rules_in_use():
    usual = sweep(standing(SQUEEZE), {"loyalty": [3]}).to_dataframe()
    ruled = sweep(standing(SQUEEZE, system="condorcet", choice="soft"), {"loyalty": [3]}).to_dataframe()
    assert not {"motion", "seats_0", "winner_borda"} & set(usual.columns)
    assert set(usual.columns) < set(ruled.columns)
    row = ruled.iloc[0]
    assert (row["winner"], row["winner_plurality"], row["motion"]) == (1, 2, "settled")
    assert row["seats_0"] + row["seats_1"] + row["seats_2"] == 100


def test_all_who_tie_are_left_out_of_the_rest():
    told = story.sentences(simulate(standing((-2 / 3, 0, 2 / 3))))[1]
    assert told == "it is a tie, at 33.3% each of all voters, and 0.0% stay at home"
