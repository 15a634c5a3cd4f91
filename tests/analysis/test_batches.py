import csv
import io
import json

import pytest

from cvdash import Failure, InputError, Scenario, simulate, simulate_many
from cvdash.cli import link_files, main

PLANE = Scenario(dimensions=2, particles=100, duration=5)
UNLIKE = [
    Scenario(loyalty=2),
    PLANE,
    Scenario.from_link("candidates=3&choice=soft&system=runoff&turnout=exponential&electorate.shape=camps"),
    Scenario(candidates=[]),
    Scenario(loyalty=1),
]


def test_each_ending_is_the_single_runs_in_the_order_given():
    told = []
    batch = simulate_many(iter(UNLIKE), workers=2, progress=lambda *both: told.append(both))
    assert list(batch) == [simulate(each).final for each in UNLIKE]
    assert (told[-1], batch.scenarios) == ((5, 5), UNLIKE)


def test_one_table_holds_scenarios_of_any_shape():
    batch = simulate_many(UNLIKE)
    table = batch.to_dataframe()
    assert table.columns.is_unique
    assert list(table["loyalty"]) == [each.loyalty for each in UNLIKE]
    assert "noise" not in table
    assert table["winner_borda"][0] == batch[0].winners["borda"]
    assert (table["scenario.turnout"][2], table["turnout"][2]) == ("exponential", batch[2].turnout)
    assert (table["position_y_1"][1], table["position_2"][2]) == (batch[1].positions[1][1], batch[2].positions[2])
    assert list(table["position_0"].isna()) == [False, True, False, True, False]
    assert list(map(Scenario.from_link, table["link"])) == UNLIKE


def test_a_failure_does_not_stop_the_rest():
    batch = simulate_many(["loyality=1", Scenario(time_step=5), {"loyalty": 2}, None])
    assert [isinstance(cell, Failure) for cell in batch] == [True, True, False, True]
    errors = batch.to_dataframe()["error"]
    assert ("Did you mean loyalty" in errors[0], "overtake" in errors[1]) == (True, True)
    pair, nobody = simulate_many([Scenario(duration=1), Scenario(candidates=[])], strategies={1: lambda *_: 0})
    assert (pair.positions[1], "no such candidate" in nobody.error) == (1, True)
    assert len(simulate_many([]).to_dataframe()) == 0


@pytest.mark.parametrize("given", [Scenario(), "/?loyalty=2", {"loyalty": 2}, None])
def test_a_single_scenario_is_not_taken_for_a_list(given):
    with pytest.raises(InputError, match="must be a list of scenarios"):
        simulate_many(given)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (
            "/?loyalty=2\n\n# A note\nfig2a\r\nloyalty=1",
            [(1, "", "/?loyalty=2"), (4, "", "fig2a"), (5, "", "loyalty=1")],
        ),
        ("Ana Li: <http://h/?axes=a,b>\nBen", [(1, "Ana Li", "http://h/?axes=a,b"), (2, "Ben", "")]),
        ("Ana,/?axes=a,b\nSee http://h/?noise=0.", [(1, "Ana", "/?axes=a,b"), (2, "See", "http://h/?noise=0")]),
        ("Link\n/", [(2, "", "/")]),
        (
            'When,Name,Link,Why\n1/2/2026,"Li, Ana","http://h/?axes=a,b","I set\nloyalty=2"\n3/2/2026,Ben,,\n',
            [(3, "1/2/2026, Li, Ana, I set\nloyalty=2", "http://h/?axes=a,b"), (4, "3/2/2026, Ben", "")],
        ),
        ("Name;Link;Mark\nAna;/?axes=a,b;7", [(2, "Ana, 7", "/?axes=a,b")]),
    ],
)
def test_links_are_found_as_teachers_collect_them(text, expected):
    assert link_files.entries(text) == expected


def test_the_command_gives_a_row_for_each_line(tmp_path, capsys):
    path = tmp_path / "homework.txt"
    path.write_text("=Ana http://127.0.0.1:8050/?loyalty=2&theme=dark\nBen /?loyalty=0\nZoë /\n", "utf-8-sig")

    def output(form):
        assert main(["batch", str(path), "--set", "duration=40", "--format", form]) == 0
        out, err = capsys.readouterr()
        assert "1 of 3 could not be run, starting with line 2" in err
        return out

    ana, ben, zoe = csv.DictReader(io.StringIO(output("csv")))
    assert (ana["label"], ana["loyalty"], ana["outcome"], ana["time"]) == ("'=Ana", "2.0", "together", "40.0")
    assert ("loyalty is 0" in ben["error"], zoe["label"], zoe["link"]) == (True, "Zoë", "/?duration=40")
    assert json.loads(output("json"))["cells"][2] == simulate(Scenario(duration=40)).final.to_dict()
    assert output("summary").splitlines()[1].split()[:3] == ["1", "=Ana", "together"]
    path.write_text("Nothing here\n")
    assert (main(["batch", str(path)]), main(["batch", str(tmp_path / "absent")])) == (2, 2)
