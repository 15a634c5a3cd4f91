"""The fits, against an independent program's, against the engine, and against votes whose parameters are known."""

import csv
import json
import pickle
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

from cvdash import ElectionError, Scenario, fit_election, simulate
from cvdash.calibration.elections import Election, Parameters, bundled, findings, plane, procedure, search, votes
from cvdash.calibration.elections.election import Party
from cvdash.cli import main

with (Path(__file__).parents[1] / "reference" / "expected_fits.csv").open() as file:
    EXPECTED = {int(row["year"]): {key: float(row[key]) for key in row if row[key]} for row in csv.DictReader(file)}


@pytest.fixture(scope="module")
def fits():
    return {fit.year: fit for fit in procedure.fit_all()}


@pytest.mark.parametrize("year", EXPECTED)
def test_the_shipped_table_is_what_the_search_finds(fits, year):
    """If the search or the votes have changed, `python -m cvdash.calibration.elections` prints a new one."""
    found = procedure.recomputed(year)
    for name in ("parameters", "at_default_smoothing", "held_out"):
        assert getattr(fits[year], name) == pytest.approx(getattr(found, name), rel=0.002)


@pytest.mark.parametrize("year", EXPECTED)
def test_a_year_matches_the_independent_fit(fits, year):
    fit, expected = fits[year], EXPECTED[year]
    for name in ("error", "error_at_default_smoothing", "error_held_out", "error_previous"):
        assert getattr(fit, name) == pytest.approx(expected.get(name), abs=0.003)
    assert fit.parameters == pytest.approx((expected["loyalty"], expected["smoothing"]), rel=0.02)
    assert fit.gradients[:2] == pytest.approx([expected["dem_gradient"], expected["rep_gradient"]], abs=0.003)
    assert fit.next_moves[:2] == pytest.approx([expected.get(f"{each}_next_move") for each in ("dem", "rep")], abs=1e-4)
    for by_point, name in ((fit.election.votes, "survey"), (votes.modelled(fit.election, *fit.parameters), "model")):
        assert bundled.of_two(fit.election.shares @ by_point) == pytest.approx(
            expected[f"dem_of_two_{name}"], abs=0.003
        )


@pytest.mark.parametrize("parameters", [Parameters(0.44, 0.43), Parameters(0.06, 0.02), Parameters(100, 0.02)])
def test_the_votes_and_gradients_are_the_engines(parameters):
    election = bundled.election(1980)
    run = simulate(election.scenario(parameters).with_changes({"particles": 2800, "duration": 1e-5}))
    shares = election.shares @ votes.modelled(election, *parameters)
    assert shares[:-1] == pytest.approx(run.shares[0], abs=2e-5)
    assert votes.gradients(election, parameters) == pytest.approx(
        (run.positions[-1] - run.positions[0]) / 1e-5, abs=2e-3
    )


@pytest.mark.parametrize(
    ("points", "places", "known"),
    [
        (7, [2.5, 5.2], (0.7, 0.3)),
        (3, [2.6, 1.3], (0.25, 0.05)),
        (11, [9.5, 2, 6, 4.4], (3, 0.9)),
        (21, [2, 4, 7, 9.5, 11, 14, 17, 20], (0.12, 0.03)),
        (5, [1, 5], (12, 0.2)),
    ],
)
def test_known_parameters_are_recovered_from_the_models_own_votes(points, places, known):
    parties = tuple(Party(f"P{index}", f"P{index}", index, place) for index, place in enumerate(places))
    shares = np.random.default_rng(points).dirichlet([5] * points)
    made = votes.modelled(Election(tuple(range(1, points + 1)), shares, np.ones((points, 1)), parties), *known)
    columns = dict(zip([*(party.name for party in parties), "abstain"], made.T.tolist(), strict=True))
    fit = fit_election(
        {"position": range(1, points + 1), "share": shares, **columns}, {party.name: party.place for party in parties}
    )
    assert fit.parameters == pytest.approx(known, rel=0.005)
    assert fit.error < 1e-4


@pytest.mark.parametrize("known", [Parameters(0.7, 0.3), Parameters(0.3, 0.08), Parameters(2, 0.6)])
@pytest.mark.parametrize("given", ["turnout", "loyalty"])
def test_an_exit_poll_gives_back_the_electorate_that_it_came_from(known, given):
    whole = replace(bundled.election(1992), year=None)
    cast = whole.shares[:, None] * votes.modelled(whole, *known)[:, :-1]
    places = {party.name: party.place for party in whole.parties}
    poll = {"position": whole.points, "share": cast.sum(1) / cast.sum()}
    poll |= dict(zip(places, (cast / cast.sum(1, keepdims=True)).T, strict=True))
    fit = fit_election(poll, places, **{given: {"turnout": cast.sum(), "loyalty": known.loyalty}[given]})
    assert fit.parameters == pytest.approx(known, rel=0.005)
    assert fit.error < 1e-4
    assert fit.scenario.electorate.weights == pytest.approx(whole.shares, abs=1e-3)
    assert fit.gradients == pytest.approx(votes.gradients(whole, known), abs=1e-3)
    assert f"its turnout is {cast.sum():.0%}" in fit.notes[0]


def test_the_search_is_as_good_as_a_fine_grid_on_votes_that_fit_badly():
    chance = np.random.default_rng(1)
    for points, count in [(3, 2), (5, 4), (7, 2), (7, 3), (11, 5), (4, 8)]:
        parties = tuple(Party(str(k), str(k), k, chance.uniform(0, points - 1)) for k in range(count))
        seen = chance.dirichlet([0.6] * (count + 1), points)
        election = Election(tuple(range(points)), chance.dirichlet([3] * points), seen, parties)
        loyalties, smoothings = np.geomspace(search.LEAST, search.MOST, 50).T
        least = min(votes.misplaced(election, votes.modelled(election, loyalties, each)).min() for each in smoothings)
        assert votes.error(election, search.best([election])) <= least + 1e-4


def test_the_findings_follow_from_the_fits(fits):
    said = findings.findings(list(fits.values()))
    assert [each.headline for each in said] == [
        "It gets the broad shape.",
        "It loses to “the same as last time”.",
        "It does not predict which way candidates move.",
        "It has the wrong people staying at home.",
        "It overrates 2 of the 3 third candidates.",
    ]
    evidence = " ".join(each.evidence for each in said)
    for figure in ("12.9%", "27.5%", "14.9%", "9.4%", "3 of 12: 1976, 1992 and 2000", "11 of 24", "always"):
        assert figure in evidence

    def as_modelled(fit):
        election = replace(fit.election, votes=votes.modelled(fit.election, *fit.parameters))
        return replace(fit, election=election, held_out=fit.parameters)

    perfect = [each.headline for each in findings.findings([as_modelled(fit) for fit in fits.values()])]
    assert perfect[1] == "It beats “the same as last time”."
    assert perfect[3:] == ["It has the right people staying at home.", "It fits third candidates."]


def test_the_caveats_have_the_sources_figures():
    caveats = " ".join(bundled.caveats())
    assert all(figure in caveats for figure in ("22 points", "8% to 37%", "52%"))


def test_a_years_scenario_lets_its_candidates_climb(fits):
    fit = fit_election(np.int64(1992))
    assert fit.to_dict() == fit_election("1992").to_dict() == pickle.loads(pickle.dumps(fits[1992])).to_dict()
    scenario = Scenario.from_link(fit.to_dict()["elections"][0]["link"])
    assert scenario == fit.scenario
    assert (scenario.open_mindedness, scenario.loyalty, scenario.smoothing) == (0, fit.loyalty, fit.smoothing)
    assert [(each.name, each.opportunism) for each in scenario.candidates] == [
        ("Clinton", 1),
        ("Bush", 1),
        ("Perot", 1),
    ]
    assert scenario.candidates[0].start == pytest.approx((2 * 3.17182 - 8) / 7, abs=1e-6)


def test_the_years_that_open_in_the_plane():
    scenarios = {year: plane.scenario(bundled.election(year), 0.8) for year in bundled.years()}
    assert [year for year, scenario in scenarios.items() if scenario] == [1980, *range(1992, 2021, 4)]
    assert [plane.left_out(bundled.election(year)) for year in (1980, 1992, 1996)] == [[], ["Perot"], []]
    assert [each.name for each in scenarios[1992].candidates] == ["Clinton", "Bush"]
    carter, scenario = scenarios[1980].candidates[0], Scenario.from_link(scenarios[1980].to_link())
    assert carter.start == pytest.approx([(2 * 3.21917 - 8) / 7, (2 * 2.34289 - 5) / 4], abs=1e-6)
    assert (scenario.loyalty, scenario.open_mindedness, scenario.smoothing) == (0.8, 0, 0.05)
    assert [each.opportunism for each in scenario.candidates] == [1, 1, 1]
    for year, expected in ((1980, -0.06), (2020, 0.34)):
        covariance = np.cov(np.indices((7, 4)).reshape(2, -1), aweights=np.ravel(scenarios[year].electorate.weights))
        assert covariance[0, 1] / np.sqrt(covariance.diagonal().prod()) == pytest.approx(expected, abs=0.005)


def test_a_bundled_candidate_can_be_moved_by_name_or_by_party(fits):
    moved = fit_election(2000, {"gore": 2})
    assert moved.to_dict() == fit_election(2000, {"dem": 2}).to_dict()
    assert moved.error != fits[2000].error
    assert moved.held_out == fits[2000].held_out
    with pytest.raises(ElectionError, match="'Nader' is not a party in this election, which has 'Gore', 'Bush'"):
        fit_election(2000, {"Nader": 2})


def test_the_command_gives_all_the_years(capsys, fits):
    assert main(["election", "--format", "json"]) == 0
    printed = json.loads(capsys.readouterr().out)
    assert [each["year"] for each in printed["elections"]] == list(EXPECTED)
    assert printed["elections"][0]["error_previous"] is None
    assert printed["overall"]["better_than_previous"] == [1976, 1992, 2000]
    assert main(["election", "--format", "csv"]) == 0
    rows = list(csv.DictReader(capsys.readouterr().out.splitlines()))
    assert [float(row["error_held_out"]) for row in rows] == [fit.error_held_out for fit in fits.values()]
    for words in (["election"], ["election", "1980"]):
        assert main(words) == 0
        summary = capsys.readouterr().out
        assert all(text in summary for text in ("22.1%", "13.1%", bundled.CREDIT, *bundled.caveats()))


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("1981", "no election for 1981"),
        ("2000 --candidate Gore", "must be NAME=PLACE"),
        ("2000 --candidate Gore=left", "The place of 'Gore' is 'left', but must be a number from 1 to 7"),
        ("2000 --candidate Gore=2 --candidate dem=3", "two places"),
        ("2000 --candidate Gore=2 --candidate Gore=3", "two places"),
        ("--candidate Gore=2", "give a year or a file"),
        ("absent.csv", "absent.csv"),
    ],
)
def test_the_command_names_what_is_wrong(capsys, words, cause):
    assert main(["election", *words.split()]) == 2
    assert cause in capsys.readouterr().err
