"""A small drawing of each interaction function η, of which the chosen one is shown."""

from functools import cache

import numpy as np

from cvdash.dashboard.widgets import Controller, Markup, shown_while
from cvdash.model.voters import interaction
from cvdash.scenario import Scenario
from cvdash.scenario.catalogue import FIELDS
from cvdash.scenario.specs import Choice

_FARTHEST = 2.5
"""In units of ν, so that the drawing holds for every open-mindedness."""
_LEFT, _WIDTH, _FOOT, _HEIGHT = 16, 300, 50, 44


def _across(distance: float) -> float:
    return round(_LEFT + _WIDTH * distance / _FARTHEST, 1)


@cache
def _drawing(name: str, label: str) -> Markup:
    distances = np.linspace(0, _FARTHEST, 151)
    sways = interaction(Scenario(interaction=name, open_mindedness=1)).at(distances)
    curve = " ".join(f"{_across(z)},{_FOOT - _HEIGHT * eta:.1f}" for z, eta in zip(distances, sways, strict=True))
    ticks = [(0, "0"), (1, "ν"), (2, "2ν")]
    about = {"role": "img", "aria-label": f"{label}: one voter's sway over another, against their distance"}
    return Markup(
        [
            "svg",
            {"viewBox": "0 0 320 66", "class": "interaction-curve", **about},
            ["polygon", {"points": f"{_LEFT},{_FOOT} {curve} {_across(_FARTHEST)},{_FOOT}"}],
            ["path", {"d": f"M{_LEFT},{_FOOT - _HEIGHT}V{_FOOT}h{_WIDTH}"}],
            ["polyline", {"points": curve}],
            ["text", {"x": _LEFT - 9, "y": _FOOT - _HEIGHT + 4}, "1"],
            *(["text", {"x": _across(z), "y": _FOOT + 13}, text] for z, text in ticks),
            ["text", {"x": _across(_FARTHEST) - 22, "y": _FOOT + 13}, "distance"],
        ]
    )


def curves(simulation: str) -> list[Controller]:
    spec = FIELDS["interaction"].spec
    assert isinstance(spec, Choice)
    return [shown_while(simulation, name, _drawing(name, label), path="interaction") for name, label in spec.options]
