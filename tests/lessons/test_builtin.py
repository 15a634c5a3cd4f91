"""The built-in lessons are true, complete, and keep to their own plan."""

import re

import pytest

from cvdash import Scenario
from cvdash.lessons import library, model_page
from cvdash.scenario import paths
from cvdash.scenario.presets import PRESETS

LIBRARY = library.load()
STEPS = {f"{lesson.name}/{step.name}": step for lesson in LIBRARY.lessons.values() for step in lesson.steps}
FILES = sorted(library.BUILT_IN.iterdir(), key=lambda path: int(path.name.partition("-")[0]))
SOURCES = dict(
    zip(
        STEPS,
        (text for path in FILES for text in path.read_text("utf-8").split("\n## ")[1:]),
        strict=True,
    )
)
each_step = pytest.mark.parametrize("name", STEPS)


def scenarios_of(step):
    return [step.exhibit.scenario.with_changes(changes) for changes in step.exhibit.panels.values()]


def test_all_are_read():
    assert not LIBRARY.broken
    assert list(LIBRARY.lessons) == [
        *("camps", "candidates", "jump", "open-mindedness", "opportunism", "third-candidate", "influence"),
        *("two-issues", "other-voters", "elections", "median-voter", "electoral-systems", "playing-to-win"),
        *("timing", "primaries", "sampling"),
    ]


@each_step
def test_what_a_step_claims_is_what_the_model_does(name):
    assert len(STEPS[name].claims) >= 3
    assert [fault for claim in STEPS[name].claims if (fault := claim.fault())] == []


@each_step
def test_a_step_asks_offers_a_control_or_two_and_explains(name):
    step = STEPS[name]
    assert step.opening
    assert step.explanation
    assert 1 <= len(step.exhibit.block.controls) <= 2
    (answer,) = re.findall(r"^- \[x\] .*", SOURCES[name], re.MULTILINE)
    assert "(claim:" in answer


@each_step
def test_every_figure_in_the_text_is_a_claim_or_a_setting(name):
    step = STEPS[name]
    scenarios = [step.exhibit.scenario, *scenarios_of(step), *(claim.scenario for claim in step.claims)]
    values = [value for scenario in scenarios for _, value in paths.flatten(scenario.to_dict())]
    ends = step.exhibit.block.vary.partition("=")[2].split(":")[:2] if step.exhibit.block.vary else []
    settings = {abs(value) for value in values if isinstance(value, float)} | set(map(float, ends))
    unchecked = re.sub(r"```.*?```|^- \[ \][^\n]*|\[[^][]*\]\(claim:[^)]*\)", "", SOURCES[name], flags=re.S | re.M)
    words = re.sub(r"\]\([^)]*\)", "", unchecked)
    assert not re.findall(r"[\d.]+%", words)
    assert {float(number) for number in re.findall(r"\d+\.\d+", words)} <= settings


@pytest.mark.parametrize("figure", [1, 2, 4, 5, 6])
def test_a_figure_has_the_papers_panels_in_order(figure):
    (step,) = (step for step in STEPS.values() if step.name == f"figure-{figure}")
    panels = sorted(name for name in PRESETS if name.startswith(f"fig{figure}"))
    assert scenarios_of(step) == [Scenario.from_preset(name) for name in panels]


def test_figure_2_has_its_snapshots_and_figure_3_its_range():
    assert STEPS["jump/figure-2"].exhibit.block.snapshots == [15, 25, 35]
    assert STEPS["jump/figure-3"].exhibit.block.vary == "loyalty=0.9:1.3:40"
    assert STEPS["jump/figure-3"].exhibit.scenario == Scenario()


def test_the_two_gradients_differ_in_nothing_else():
    published, exact = scenarios_of(STEPS["third-candidate/gradient"])
    assert (published.gradient, exact.gradient) == ("published", "exact")
    assert published.with_changes({"gradient": "exact"}) == exact


def test_what_the_model_page_claims_is_what_the_model_does():
    claims = model_page.read().claims
    assert claims
    assert [fault for claim in claims if (fault := claim.fault())] == []


def test_the_model_page_gives_each_candidates_own_default():
    assert "Default: 1 for Left and 0.1 for Right." in str(model_page.read().text)
