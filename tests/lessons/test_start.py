"""What a step shows before the prediction is made."""

from pathlib import Path

import pytest

from cvdash import Scenario
from cvdash.components import Simulation
from cvdash.dashboard.lessons import charts
from cvdash.lessons import lesson

SAMPLE = (Path(__file__).parent / "sample.md").read_text("utf-8")


def runs_in(part):
    if isinstance(part, Simulation):
        return [Scenario.from_link(part.link)]
    children = part if isinstance(part, list) else [getattr(part, "children", None)]
    return [run for child in children if child is not None for run in runs_in(child)]


@pytest.mark.parametrize(
    ("one", "other", "counts"),
    [
        ("loyalty=2", "loyalty=3", []),
        ("candidates=3&loyalty=2", "candidates=3", [3]),
        ("candidates=3", "candidates=1", [3, 1]),
        ("candidates.0.start=0", "", [2, 2]),
    ],
)
def test_panels_that_set_their_own_start_show_it(one, other, counts):
    text = SAMPLE.replace('controls = ["loyalty"]', f'panels.A = "{one}"\npanels.B = "{other}"')
    shown = runs_in(charts.start(lesson.read("mine", text).steps[0].exhibit))
    assert [len(run.candidates) for run in shown] == counts
