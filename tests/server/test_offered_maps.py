"""Every map that the page itself offers is within the default limits, for every preset."""

import pytest

from cvdash import Scenario
from cvdash.dashboard.maps.choice import IDEAS, Choice, variable_paths
from cvdash.dashboard.page import Address
from cvdash.scenario.presets import PRESETS

pytestmark = pytest.mark.slow
LINKS = {name: preset.link for name, preset in PRESETS.items()}


def offered(scenario):
    ideas = [Choice.of_idea(idea) for idea in IDEAS if idea.dimensions == scenario.dimensions]
    present = set(variable_paths(scenario))
    choices = [Choice.at(Address(), scenario), *ideas]
    return {tuple(choice.spans) for choice in choices if all(each.path in present for each in choice.ranges)}


@pytest.mark.parametrize("name", LINKS)
def test_every_idea_finishes(client, name):
    for spans in offered(Scenario.from_link(LINKS[name])):
        body = {"link": LINKS[name], "axes": spans}
        # A map's chunks are all admitted by the same corners, so one that is answered stands for the rest.
        first = client.post("/ui/map", json={**body, "part": 0}).json
        assert "error" not in first, spans
        assert not [cell["error"] for cell in first["cells"] if "error" in cell]
        # How much a search for jumps needs is known only by making it.
        for part in range(8 if len(spans) == 1 else 0):
            answer = client.post("/ui/jumps", json={**body, "part": part}).json
            assert (answer.get("error"), answer.get("unlocated"), answer.get("parts")) == (None, "", 8), spans
