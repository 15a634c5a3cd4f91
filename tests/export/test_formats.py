import base64
import csv
import io
import json
import re
import struct
from html.parser import HTMLParser

import numpy as np
import pytest

from cvdash import Scenario, __version__, simulate, sweep
from cvdash.analysis import axes
from cvdash.analysis.sweeps import Place
from cvdash.export import scripts, tables
from cvdash.export.formats import FORMATS
from cvdash.frontend import bundles

FORMULAS = ["=1+1", "+SUM(A1)", "-2+3", "@A1", " =1", "\t=1", "\r=1"]
HOSTILE = ["</script><img src=x onerror=alert(1)>", "'''\"\"\"); raise SystemExit #", 'a,"b"\n\\', "Zoë\u2028\x00{x}"]
NAMES = [*HOSTILE, *FORMULAS[:4]]


@pytest.fixture(scope="module")
def run():
    candidates = [{"name": name, "start": index / 7 - 0.5} for index, name in enumerate(NAMES)]
    electorate = {"shape": "histogram", "edges": [-1, 1 / 3, 1], "weights": [1, 2 / 3]}
    return simulate(
        Scenario(loyalty=0.1 + 0.2, candidates=candidates, electorate=electorate, media=[{"position": 1}], duration=5)
    )


def written(name, run, density=False):
    return "".join(FORMATS[name].write(run, density))


def table(text):
    return list(csv.DictReader(io.StringIO(text, newline="")))


def column(rows, name):
    return [float(row[name]) for row in rows]


def test_csv_is_tidy_and_keeps_every_digit(run):
    rows = table(written("csv", run))
    assert column(rows, "time") == np.repeat(run.time, len(NAMES)).tolist()
    assert column(rows, "position") == run.positions.ravel().tolist()
    assert column(rows, "share") == run.shares.ravel().tolist()
    assert [row["name"] for row in rows[: len(NAMES)]] == [*HOSTILE, *("'" + name for name in FORMULAS[:4])]


def test_the_density_keeps_every_digit(run):
    rows = table(written("csv", run, density=True))
    assert column(rows, "density") == run.density.ravel().tolist()
    assert column(rows[: len(run.grid)], "opinion") == run.grid.tolist()
    assert json.loads(written("json", run, density=True))["density"] == run.density.tolist()


@pytest.mark.parametrize("name", FORMULAS)
def test_no_cell_of_a_sweep_begins_like_a_formula(name):
    scenario = Scenario.from_preset("fig6a").with_changes({"candidates.0.name": name, "duration": 4})
    (cell,) = sweep(scenario, {"candidates.0.start": [-1]}).cells
    rows = [tables.sweep_header(scenario, ["start"]), tables.sweep_row(scenario, Place(0, {"start": -1.0}), cell)]
    (row,) = table("".join(tables.csv_lines(rows)))
    assert (row["start"], row["outcome"]) == ("-1.0", f"'{name} and Middle together")


def test_json_keeps_every_digit(run):
    data = json.loads(written("json", run))
    assert data["positions"] == run.positions.tolist()
    assert data["final"]["shares"] == run.final.shares
    assert "density" not in data


@pytest.mark.parametrize(("name", "density"), [("scenario", False), ("json", False), ("json", True)])
def test_the_scenario_loads_again(run, name, density, tmp_path):
    (tmp_path / "saved").write_text(written(name, run, density), encoding="utf-8")
    assert Scenario.from_file(tmp_path / "saved") == run.scenario


def test_python_reproduces_the_run(run, capsys):
    names = {}
    exec(written("python", run).encode(), names)
    assert names["run"].to_dict() == run.to_dict()
    assert str(run.final.positions) in capsys.readouterr().out


class Page(HTMLParser):
    def __init__(self, text):
        super().__init__()
        self.tags = []
        self.feed(text)

    def handle_starttag(self, tag, attributes):
        self.tags.append((tag, dict(attributes)))


def test_html_holds_names_as_data_and_nothing_else_changes_with_them(run):
    text, plain = (written("html", each) for each in (run, simulate(Scenario())))
    (packed,) = (attributes["data-run"] for _, attributes in Page(text).tags if "data-run" in attributes)
    message = base64.b64decode(packed)
    header = json.loads(message[4 : 4 + struct.unpack_from("<I", message)[0]])
    assert [candidate["name"] for candidate in header["scenario"]["candidates"]] == NAMES
    same = text.replace(packed, "") == re.sub(r'(?<=data-run=")[^"]*', "", plain)
    assert same


def test_html_needs_no_other_file(run):
    page = Page(written("html", run))
    sources = [value for _, attributes in page.tags for name, value in attributes.items() if name in ("src", "href")]
    assert all(source.startswith("data:") for source in sources)
    assert base64.b64decode(sources[-1].partition(",")[2]) == bundles.content("player.js")


@pytest.mark.parametrize("name", ["json", "python", "html"])
def test_an_export_names_the_version(run, name):
    assert re.search(rf'cvdash(": "| ){re.escape(__version__)}', written(name, run))


def test_a_saved_scenario_holds_nothing_but_the_scenario(run):
    assert json.loads(written("scenario", run)) == run.scenario.to_dict()


@pytest.mark.parametrize("span", ["loyalty=0.9:1.3:5", "loyalty=1:2:4", "particles=100:102:5"])
def test_a_maps_script_has_its_scenario_and_its_very_values(run, span, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    axis, names = axes.parse_span(run.scenario, span).axis(run.scenario), {}
    exec(scripts.of_map(run.scenario, [axis], "grouping").encode(), names)
    assert (names["scenario"], names["sweep"].axes) == (run.scenario, [axis])
    assert (tmp_path / "cvdash-map.html").exists()
