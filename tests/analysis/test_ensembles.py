import csv
import io
import json

import pytest
from scipy.stats import binomtest

import cvdash
from cvdash import InputError, Scenario, ensemble, simulate
from cvdash.analysis import ensembles
from cvdash.analysis.cells import Failure
from cvdash.cli import main


@pytest.fixture(scope="module")
def found():
    return ensemble(Scenario(seed=99), sample=1000, draws=20)


def test_each_draw_is_the_single_run_with_its_seed(found):
    assert [found.cells[seed] for seed in (0, 19)] == [simulate(Scenario(sample=1000, seed=s)).final for s in (0, 19)]
    assert found.scenario == Scenario(sample=1000)
    assert list(found.to_dataframe()["seed"]) == list(range(20))
    assert list(found.to_dataframe()) == list(cvdash.sweep(Scenario(), {"seed": [0]}).to_dataframe())


def test_the_shares_are_those_of_the_draws(found):
    together = sum(len(cell.groups) == 1 for cell in found.cells)
    assert 0 < together < 20
    assert found.endings["together"][:2] == (together, together / 20)
    assert {k: each.draws for k, each in found.winners.items()} == {
        k: sum(cell.winner == k for cell in found.cells) for k in (0, 1)
    }
    assert f"together in {together}" in found.sentence
    assert "of 20 polls of 1,000 people" in found.sentence
    (bars,) = found.plot().data
    assert dict(zip(bars.y, bars.x, strict=True)) == {name: each.share for name, each in found.endings.items()}


@pytest.mark.parametrize(("count", "total"), [(0, 1), (0, 40), (1, 7), (61, 100), (100, 100)])
def test_the_interval_is_wilsons(count, total):
    expected = binomtest(count, total).proportion_ci(method="wilson")
    assert ensembles.chance(count, total)[2:] == pytest.approx(tuple(expected))


def test_failed_draws_are_counted_apart(found):
    some = ensembles.from_cells(found.scenario, [found.cells[0], Failure("No.")])
    assert [each.share for each in some.endings.values()] == [1]
    assert some.sentence.endswith("in 1 of 2 polls of 1,000 people; the run failed in 1")
    none = ensemble(Scenario(time_step=5), draws=2).to_dict()
    assert (none["failed"], none["endings"], none["winners"], none["engine"]) == (2, [], [], None)


def test_the_sample_is_the_scenarios_own_unless_it_is_given():
    assert [ensemble(Scenario(sample=50), given, 1).sample for given in (None, 70)] == [50, 70]


@pytest.mark.parametrize("given", [{"draws": 0}, {"draws": 2.5}, {"draws": None}, {"sample": 0}, {"sample": "many"}])
def test_bad_sizes_are_refused_by_name(given):
    with pytest.raises(InputError) as caught:
        ensemble(Scenario(), **given)
    assert {caught.value.field} == given.keys()


def test_the_command(found, capsys):
    def output(form):
        assert main(["ensemble", "--sample", "1000", "--draws", "20", "--format", form]) == 0
        return capsys.readouterr().out

    assert json.loads(output("json")) == found.to_dict()
    rows = list(csv.DictReader(io.StringIO(output("csv"))))
    assert [(int(row["seed"]), float(row["position_0"])) for row in rows] == [
        (seed, cell.positions[0]) for seed, cell in enumerate(found.cells)
    ]
    summary, left = output("summary"), found.winners[0]
    assert found.sentence in summary
    assert f"{left.low:.1%} to {left.high:.1%}" in next(line for line in summary.splitlines() if line[:4] == "Left")


def test_every_result_says_what_made_it(found):
    scenario = Scenario(sample=1000)
    results = [simulate(scenario), cvdash.sweep(scenario, {"loyalty": [1]}), found]
    for result in results:
        data = result.to_dict()
        assert (data["cvdash"], Scenario.from_dict(data["scenario"])) == (cvdash.__version__, scenario)
        assert data["engine"] == result.engine in ("plain", "compiled")
