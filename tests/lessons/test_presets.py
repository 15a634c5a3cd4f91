"""Every preset does what its title says. Those beyond the paper stop doing it when their one term is switched off."""

import numpy as np
import pytest

from cvdash import Scenario, count, simulate
from cvdash.analysis import divisions
from cvdash.scenario.presets import PRESETS


def events(run):
    return [event.kind for event in run.events]


def united(run):
    return len(run.final.groups) == 1


def camps(run):
    return len(run.final.clusters)


def was_united(run):
    return (np.ptp(run.positions, axis=1) == 0).any()


def stood_still_together(run):
    together = run.positions[np.ptp(run.positions, axis=1) == 0]
    return len(together) > 10 and np.ptp(together) < 1e-9


def right_is_at_a_camp(run):
    nearest = min(run.final.clusters, key=lambda camp: abs(camp.position - run.final.positions[1]))
    return nearest.position > 0.3 and run.final.shares[1] == pytest.approx(nearest.weight, abs=0.01)


def division(run, **changes):
    return divisions.division(simulate(run.scenario.with_changes(changes)).final)


def changed(run, changes):
    return simulate(run.scenario.with_changes(changes)).final


TITLES = {
    "A scandal comes too late to part them": lambda run: (
        united(run) and len(changed(run, {"timeline.0.time": 23.5}).groups) == 2
    ),
    "A burst of propaganda leaves its mark": lambda run: (
        run.final.voter_mean == pytest.approx(changed(run, {"duration": 10}).voter_mean) and run.final.voter_mean > 0.1
    ),
    "A late entrant hands the win to Right": lambda run: (
        (run.final.winner, changed(run, {"duration": 35}).winner) == (1, 0)
    ),
    "After the primaries, a run to the centre": lambda run: (
        run.final.groups == [[0, 1]] and run.positions[:, 1].max() > 0.5 and abs(run.final.positions[1]) < 0.01
    ),
    "Two candidates find the median voter": lambda run: (
        np.allclose(run.final.positions, count(run).median_voter, atol=0.005) and count(run).median_voter < -0.3
    ),
    "A spoiler hands the win to Right": lambda run: (
        (run.final.winner, run.final.winners["runoff"], changed(run, {"candidates": 2}).winner) == (1, 0, 0)
    ),
    "The centre is squeezed out": lambda run: count(run).rounds[0].out == [count(run).beats_all] == [1],
    "Playing to win, three stay apart": lambda run: (
        np.ptp(run.final.positions) > 0.2 and np.abs(changed(run, {"system": "borda"}).positions).max() < 0.005
    ),
    "The hurdle makes a majority": lambda run: (
        run.final.seats[2:] == [0, 0] and changed(run, {"hurdle": 0}).seats[1] < 50 < run.final.seats[1]
    ),
    "Four camps, divided left from right": lambda run: camps(run) == 4 and division(run) == "x",
    "A little more loyalty, and the issue changes": lambda run: division(run, loyalty=0.55) + division(run) == "xy",
    "Three camps, and an endless chase": lambda run: division(run) == division(run, duration=600) == "cycling",
    "US voters of 2020, on jobs and abortion": lambda run: run.scenario.axes == ("Jobs", "Abortion"),
    "Five camps form, in coarse steps": lambda run: camps(run) == 5 and run.scenario.time_step == 2,
    "Five camps form, in finer steps": lambda run: camps(run) == 5 and run.scenario.time_step == 1,
    "Loyal voters: they stay together": lambda run: events(run) == ["meet"],
    "On the edge: they meet, then split": lambda run: events(run) == ["meet", "split"],
    "Less loyal: they never meet": lambda run: not run.events and not united(run),
    "Closed minds: they stay together": lambda run: events(run) == ["meet"],
    "A little more open: a brief meeting": lambda run: (
        events(run) == ["meet", "split"] and run.events[1].time - run.events[0].time < 2
    ),
    "More open still: they keep apart": lambda run: not run.events and not united(run),
    "An eager Right: together in the centre": lambda run: united(run) and abs(run.final.positions[0]) < 0.1,
    "They meet, split and meet again": lambda run: events(run) == ["meet", "split", "meet"],
    "A slower Right keeps a camp": lambda run: not run.events and right_is_at_a_camp(run),
    "Three unite, then fall apart": lambda run: was_united(run) and len(run.final.groups) == 3,
    "Three unite for good": lambda run: run.final.groups == [[0, 1, 2]],
    "Charisma wins it for the underdog": lambda run: run.final.winner == 1,
    "Two outlets tear the centre in half": lambda run: (
        [round(camp.weight, 2) for camp in run.final.clusters] == [0.5, 0.5]
    ),
    "Stubborn voters never split into camps": lambda run: camps(run) == 1,
    "Noise melts two camps into one": lambda run: len(run.scenario.electorate.camps) == 2 and camps(run) == 1,
    "Fixed voters: Left defects to the right": lambda run: (
        np.allclose(run.density[0], run.density[-1]) and run.final.positions[0] > 0.5
    ),
    "Frozen in place, they part after all": lambda run: stood_still_together(run) and not united(run),
    "An early election, as soon as they meet": lambda run: (
        run.final.time == pytest.approx(run.events[0].time) and run.final.time < run.scenario.duration
    ),
    "Free to pass, they tie in the centre": lambda run: (
        run.final.winner is None and np.abs(run.final.positions).max() < 0.01
    ),
    "A sharp cut-off, and they never meet": lambda run: not run.events and not united(run),
    "Nobody out of earshot: the camps merge": lambda run: (
        camps(run) == 1 and camps(simulate(run.scenario.with_changes({"duration": 50}))) > 1
    ),
    "The geometric mean draws voters left": lambda run: run.final.voter_mean < -0.03,
    "Right holds its ground, and wins": lambda run: np.ptp(run.positions[:, 1]) == 0 and run.final.winner == 1,
}

SWITCHED_OFF = {
    "charisma": {"candidates.1.charisma": 0},
    "media": {"media": 0},
    "stubborn": {"stubbornness": 0},
    "noise": {"noise": 0},
    # This model's jump is in loyalty: a little less, and Left stays.
    "centrism": {"loyalty": 1.6},
    "freeze": {"collision": "together"},
    "stop": {"collision": "together"},
    "pass": {"collision": "together"},
    "step": {"interaction": "tent"},
    "exponential": {"interaction": "tent"},
    "geometric": {"mean_power": 1},
    "fixed": {"candidates.1.fixed": False},
}


@pytest.mark.parametrize("name", PRESETS)
def test_a_preset_does_what_its_title_says(name):
    run = simulate(Scenario.from_preset(name))
    assert TITLES[PRESETS[name].title](run)
    assert not run.warnings


@pytest.mark.parametrize("name", [name for name, preset in PRESETS.items() if preset.group == "Beyond the paper"])
def test_the_new_term_is_what_does_it(name):
    without = Scenario.from_preset(name).with_changes(SWITCHED_OFF[name])
    assert not TITLES[PRESETS[name].title](simulate(without))


@pytest.mark.parametrize("name", PRESETS)
def test_a_presets_link_is_the_one_that_the_page_shows(name):
    assert PRESETS[name].link == Scenario.from_preset(name).to_link("").removeprefix("?")
