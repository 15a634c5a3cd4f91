import json
import struct

import numpy as np
import plotly.graph_objects as go
import plotly.io
import pytest

from cvdash import Scenario, simulate
from cvdash.charts import view

MARKUP = '<a href="//x">A</a> & B'


def test_a_run_plots_its_paths_and_events_over_the_voters():
    run = simulate(Scenario())
    figure = run.plot()
    heat, left, right, meets, splits = figure.data
    assert isinstance(figure, go.Figure)
    assert np.column_stack([left.y, right.y]).tolist() == run.positions.tolist()
    assert [*meets.x, *splits.x] == [event.time for event in run.events]
    assert heat.y[heat.z[-1].argmax()] == pytest.approx(0, abs=0.01)
    assert figure.layout.title.text == "Left and Right meet at t = 24.5, then split"


def test_a_notebook_shows_the_figure(monkeypatch):
    monkeypatch.setattr(plotly.io.renderers, "default", "plotly_mimetype")
    shown = simulate(Scenario())._repr_mimebundle_(include=None, exclude=None)
    assert shown["application/vnd.plotly.v1+json"]["data"][1]["name"] == "Left"


def unpacked(run):
    message = view.packed(run)
    end = 4 + struct.unpack_from("<I", message)[0]

    def array(entry):
        if "packed" not in entry:
            return entry
        whole = entry["packed"] == "whole"
        flat = np.frombuffer(message, "<u2" if whole else "<f4", np.prod(entry["shape"]), end + entry["at"])
        return flat.reshape(entry["shape"]).cumsum(axis=0, dtype=np.uint16) if whole else flat.reshape(entry["shape"])

    return json.loads(message[4:end], object_hook=array)


def test_markup_in_a_name_stays_text_in_every_chart():
    run = simulate(Scenario().with_changes({"candidates.0.name": MARKUP}))
    figure, sent = run.plot(), unpacked(run)
    labels = [figure.data[1].name, *(sent[chart]["data"][1]["name"] for chart in ("pathsFigure", "sharesFigure"))]
    assert labels == ['&lt;a href="//x"&gt;A&lt;/a&gt; &amp; B'] * 3
    assert "<" not in figure.layout.title.text


@pytest.mark.parametrize(
    "link",
    ["", "candidates=0", "candidates=8", "collision=stop", "noise=0.001&media=1&media.0.position=9", "duration=1e-9"],
)
def test_the_browsers_message_holds_the_run_and_plotly_accepts_its_figures(link):
    run = simulate(Scenario.from_link(link))
    sent = unpacked(run)
    assert Scenario.from_link(sent["link"]) == run.scenario
    np.testing.assert_allclose(sent["positions"], run.positions, atol=1e-6)
    assert sent["order"].tolist() == run.order.tolist()
    np.testing.assert_allclose(sent["heights"] * sent["heightUnit"], np.sqrt(run.density), atol=sent["heightUnit"])
    low, high = go.Figure(sent["pathsFigure"]).layout.yaxis.range
    assert np.all((low < run.positions) & (run.positions < high))
    assert len(go.Figure(sent["sharesFigure"]).data) == 1 + len(run.scenario.candidates)
