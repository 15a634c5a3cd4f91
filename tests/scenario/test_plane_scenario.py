"""Scenarios with two issues: pairs, defaults, links, and what is refused."""

import pickle

import numpy as np
import pytest

from cvdash import Scenario, ScenarioError, sweep
from cvdash.scenario import paths
from cvdash.scenario.catalogue import field_at

PLANE = Scenario(dimensions=2)
TABLE = "dimensions=2&electorate.shape=histogram&electorate.edges.0=-1,0,1&electorate.edges.1=0,1"


def test_the_plane_has_its_own_defaults_however_it_is_asked_for():
    assert (PLANE.open_mindedness, PLANE.loyalty, PLANE.smoothing) == (0.6, 0.55, 0.05)
    assert (PLANE.particles, PLANE.duration, PLANE.electorate.shape) == (1600, 100, "uniform")
    assert [(each.start, each.opportunism) for each in PLANE.candidates] == [((-1, -0.3), 1), ((1, 0.5), 0.1)]
    assert Scenario.from_link("dimensions=2") == Scenario().with_changes({"dimensions": 2}) == PLANE
    assert Scenario.from_dict(PLANE.to_dict()) == pickle.loads(pickle.dumps(PLANE)) == PLANE
    assert Scenario(dimensions="2", electorate={}, candidates=PLANE.candidates) == PLANE
    assert PLANE.with_changes({"dimensions": 1}) == Scenario()
    assert field_at("loyalty", 2).default == 0.55


def test_dimensions_is_applied_first_and_keeps_what_was_chosen():
    assert Scenario.from_link("loyalty=1.1&candidates.0.start.1=0&dimensions=2").loyalty == 1.1
    assert Scenario(loyalty=2).with_changes({"dimensions": 2}) == Scenario(dimensions=2, loyalty=2)


def test_positions_of_its_own_must_be_replaced_with_the_space():
    own = Scenario.from_link("candidates.0.start=0.2")
    with pytest.raises(ScenarioError, match=r"candidates.0.start is 0.2, but must be a pair .* dimensions is 2"):
        own.with_changes({"dimensions": 2})
    assert own.with_changes({"candidates.0.start": np.array([0, 1]), "dimensions": 2}).candidates[0].start == (0, 1)


@pytest.mark.parametrize(
    "link",
    [
        "/?dimensions=2",
        "/?axes.0=Tax,%20and%20spend",
        "/?dimensions=2&axes.0=Jobs&axes.1=Faith&loyalty=1.1&candidates=3&candidates.2.start=0.5,-1e-07&media=1",
        "/?dimensions=2&electorate.shape=paper&particles=400",
        "/?dimensions=2&electorate.shape=camps&electorate.camps=3&electorate.camps.0.center=0,1",
        f"/?{TABLE}&electorate.weights.0=1&electorate.weights.1=3",
    ],
)
def test_a_link_holds_only_the_changes_to_the_planes_defaults(link):
    assert Scenario.from_link(link).to_link() == link


def test_coordinates_rows_and_names_have_paths_in_any_order():
    scenario = Scenario.from_link(
        f"electorate.weights.1=3&candidates.0.start.1=0.4&candidates.0.start=0.1,0.2&{TABLE}&electorate.weights.0=1&axes.1=B"
    )
    assert (scenario.candidates[0].start, scenario.electorate.weights) == ((0.1, 0.4), ((1,), (3,)))
    assert scenario.axes == ("", "B")
    assert paths.value_at(scenario.to_dict(), "candidates.0.start.1") == 0.4
    assert Scenario.from_link(scenario.to_link()) == scenario


@pytest.mark.parametrize(
    ("link", "field", "words"),
    [
        ("dimensions=3", "dimensions", "from 1 to 2"),
        ("candidates.0.start=0,1", "candidates.0.start", "must be a number from -10 to 10, since dimensions is 1"),
        ("candidates.0.start.1=0", "candidates.0.start.1", "needs dimensions 2"),
        ("axes=A,B", "axes", "since dimensions is 1"),
        ("dimensions=2&media=1&media.0.position=0", "media.0.position", "must be a pair"),
        ("dimensions=2&candidates.0.start=0,1,2", "candidates.0.start", "must be a pair"),
        ("dimensions=2&candidates.0.start.1=11", "candidates.0.start", "-10 to 10"),
        ("dimensions=2&candidates.0.start.2=0", "candidates.0.start.2", "the last is candidates.0.start.1"),
        ("dimensions=2&particles=40001", "particles", "40,000, since dimensions is 2"),
        ("dimensions=2&gradient=published", "gradient", "needs dimensions 1"),
        ("dimensions=2&collision=pass", "collision", "needs dimensions 1"),
        ("dimensions=2&noise=0.001", "noise", "needs dimensions 1"),
        (f"{TABLE}&electorate.weights.1=1", "electorate.weights.1", "electorate.weights.0 is missing"),
        (f"{TABLE}&electorate.weights.0=1", "electorate.weights", "3 edges need 2"),
        (f"{TABLE}&electorate.weights.0=1&electorate.weights.1=1,2", "electorate.weights.1", "2 edges need 1"),
        (f"{TABLE}&electorate.weights.0=0&electorate.weights.1=0", "electorate.weights", "all 0"),
    ],
)
def test_what_does_not_fit_the_space_is_refused_by_name(link, field, words):
    with pytest.raises(ScenarioError, match=words) as caught:
        Scenario.from_link(link)
    assert caught.value.field == field


def test_another_spaces_candidates_are_refused():
    with pytest.raises(ScenarioError, match="since dimensions is 1"):
        Scenario(candidates=PLANE.candidates)


@pytest.mark.parametrize("path", ["dimensions", "candidates.0.color", "candidates.0.start", "noise"])
def test_some_paths_cannot_be_swept(path):
    with pytest.raises(ScenarioError, match=path):
        sweep(PLANE, {path: [1]})
