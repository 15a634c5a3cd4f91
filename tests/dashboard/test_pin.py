import pytest

from cvdash import Scenario
from cvdash.dashboard.explore.pin import differences
from cvdash.scenario import lists

OUTLETS = Scenario.from_link("media=2&media.0.position=-0.5&media.1.position=0.5")
CAMPS = Scenario.from_link("electorate.shape=camps")
THREE = Scenario.from_link("candidates=3")
LAST_OUTLET = lists.without(OUTLETS, "media.0")


@pytest.mark.parametrize(
    ("pinned", "live", "said"),
    [
        (OUTLETS, LAST_OUTLET, ["removed the outlet at −0.5"]),
        (LAST_OUTLET, OUTLETS, ["added the outlet at −0.5"]),
        (
            OUTLETS,
            LAST_OUTLET.with_changes({"media.0.position": 0.6}),
            ["removed the outlet at −0.5", "Outlet 1’s position 0.5 → 0.6"],
        ),
        (OUTLETS, lists.with_one_more(LAST_OUTLET, "media"), ["removed the outlet at −0.5", "added the outlet at 0"]),
        (OUTLETS, OUTLETS.with_changes({"media.0.position": 0.5}), ["Outlet 1’s position −0.5 → 0.5"]),
        (CAMPS, lists.without(CAMPS, "electorate.camps.0"), ["removed the camp at −0.5"]),
        (THREE, lists.without(THREE, "candidates.0"), ["removed Left"]),
        (lists.without(THREE, "candidates.0"), THREE, ["added Left"]),
        (THREE, THREE.with_changes({"candidates.1.name": "Tory"}), ["renamed Right to Tory"]),
        (
            Scenario(),
            lists.with_one_more(lists.without(Scenario(), "candidates.0"), "candidates").with_changes(
                {"candidates.1.name": "New"}
            ),
            ["removed Left", "added New"],
        ),
    ],
)
def test_an_entry_keeps_its_identity_when_its_list_changes(pinned, live, said):
    assert list(differences(pinned, live)) == said
