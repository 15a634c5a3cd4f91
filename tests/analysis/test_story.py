import re
from dataclasses import replace

import pytest

from cvdash import Scenario, simulate
from cvdash.analysis import jump_words, story

PASSING = "candidates.0.start=-0.85&candidates.0.opportunism=3&candidates.1.start=-0.8&candidates.1.opportunism=0.01"
TOGETHER = "candidates.0.start=0&candidates.1.start=0"


def run(link):
    return simulate(Scenario.from_link(link))


def test_the_sentence_says_that_shares_are_of_all_voters():
    assert story.sentence(run("")) == (
        "Left and Right meet at t = 24.5, then split; Left wins 85.0% to 13.8% of all voters, and 1.2% stay at home."
    )


@pytest.mark.parametrize(
    ("link", "words"),
    [
        ("loyalty=1.08", "Left and Right never meet;"),
        ("loyalty=1.12", "and stay together;"),
        ("loyalty=1&candidates.1.opportunism=0.19", ", split, and meet again at t = "),
        ("collision=stop", "meet at t = 24.5, which ends the run;"),
        ("candidates.0.start=1.2&loyalty=0.3", "Right and Left "),
        (f"{TOGETHER}&loyalty=0.1&duration=5", "start together and split at t = 0.0;"),
        (f"{TOGETHER}&loyalty=0.1", "split, then meet again at t = 13.5;"),
        (f"{TOGETHER}&candidates.1.opportunism=1", "stay together; it is a tie, at "),
        (f"{PASSING}&collision=pass&duration=5", "and swap sides;"),
        ("candidates=1", "Candidate ends at 0.00; Candidate gets 97.4% of all voters"),
        ("candidates=1&candidates.0.start=9&loyalty=0.1", "ends at 9.00; all voters stay at home."),
        ("loyalty=100", "of all voters, and 0.0% stay at home."),
        ("candidates=3&duration=0.1", "The three candidates have not met by t = 0.1, when time runs out;"),
        ("duration=10", "Left and Right have not met by t = 10, when time runs out;"),
        ("loyalty=2&duration=10", "Left and Right have not met by t = 10, when time runs out;"),
        ("duration=24", "Left and Right have not met by t = 24, when time runs out;"),
        ("loyalty=0.5&candidates.0.start=-0.6", "Left and Right never meet;"),
        ("loyalty=0.3", "Left and Right never meet;"),
        ("candidates=3&loyalty=0.05", "Left and Middle end together, while Right ends alone;"),
        ("candidates=3&loyalty=5&candidates.1.opportunism=1&duration=10", "All three end together;"),
        ("candidates=0", "The voters end in three camps; the largest holds 72% of all voters."),
        ("candidates=0&open_mindedness=0", "The voters end in one broad spread; no separate camps have formed."),
        ("candidates=0&open_mindedness=0.75", "The voters end in one camp; it holds 99.8% of all voters."),
    ],
)
def test_each_kind_of_ending_has_its_words(link, words):
    assert words in story.sentence(run(link))


@pytest.mark.parametrize(
    ("meets", "splits", "words"), [(1, 2, "meet once and"), (2, 2, "meet twice and"), (3, 3, "meet three times and")]
)
def test_meetings_are_counted_in_plain_words(meets, splits, words):
    usual = run("")
    assert words in story.sentence(replace(usual, final=replace(usual.final, meets=meets, splits=splits)))


def test_a_narrow_win_gets_the_digits_that_show_it():
    usual = run("")
    assert "wins by 0.02 points, 45.0% to 45.0%" in story.sentence(
        replace(usual, final=replace(usual.final, shares=[0.4503, 0.4501]))
    )


@pytest.mark.parametrize(
    ("path", "value", "below", "above", "words"),
    [
        ("loyalty", 1.10243, "", "loyalty=1.2", "they end together above γ = 1.102"),
        ("noise", 5.2e-5, "loyalty=1.2", "", "they end together below D = 0.000052"),
        ("candidates.1.opportunism", 0.18, "", "loyalty=1.2", "they end together above β = 0.18"),
        ("candidates.1.start", -0.5, "loyalty=1", "", "Right jumps by 0.08 at Right’s start = −0.5"),
    ],
)
def test_a_jump_is_labelled(path, value, below, above, words):
    jump = story.summarise_jump(Scenario(), value, run(below).final, run(above).final)
    assert story.jumps(Scenario(), path, [jump]) == [words]


@pytest.mark.parametrize(
    ("endings", "words"),
    [
        (["01 2", "0 1 2", "01 2"], ["A and B end together below γ = 1", "A and B end together above γ = 2"]),
        (["0 1 2", "012", "0 1 2"], ["they all end together from γ = 1 up to 2", "from γ = 2 down to 1"]),
        (["0 1 2", "01 2", "012"], ["A and B end together from γ = 1 up to 2", "they all end together above γ = 2"]),
        (["0 1 2", "01 2", "01 2", "0 12"], ["together from γ = 1 up to 3", "by 0.10 at γ = 2", "regroup at γ = 3"]),
    ],
)
def test_an_ending_is_claimed_only_as_far_as_it_holds(endings, words):
    scenario = Scenario(candidates=[{"name": name, "start": 0} for name in "ABC"])
    finals = [
        replace(run("").final, groups=[list(map(int, group)) for group in ending.split()], positions=[k / 10] * 3)
        for k, ending in enumerate(endings)
    ]
    found = [story.summarise_jump(scenario, k, finals[k - 1], finals[k]) for k in range(1, len(finals))]
    assert [
        said[-len(end) :] for said, end in zip(story.jumps(scenario, "loyalty", found), words, strict=True)
    ] == words


@pytest.mark.parametrize(
    ("particles", "smoothing", "first", "second"),
    [
        (-4.6e-5, 0.0405001, "moves by −0.00005", "moves by +0.041"),
        (0.0, None, "stays put", "could not be located"),
    ],
)
def test_sensitivity_is_written_out(particles, smoothing, first, second):
    words = jump_words.sensitivity({"particles": particles, "smoothing": smoothing})
    assert words == f"With twice the particles it {first}; with half the smoothing it {second}."


def test_a_sentence_about_alliances_names_every_candidate():
    starts = (-1, -0.9, -0.45, -0.02, 0.02, 0.9, 1, 5)
    run = simulate(Scenario(candidates=[{"start": start} for start in starts], loyalty=0.2))
    assert 1 < len(run.final.groups) < 8
    assert [7] in run.final.groups
    assert set(re.findall(r"\b[A-H]\b", story.sentences(run)[0])) == set("ABCDEFGH")


def test_a_headline_that_long_names_would_swell_counts_the_groups_instead():
    names = "&".join(f"candidates.{index}.name={letter * 40}" for index, letter in enumerate("ABCD"))
    ended = run(f"candidates=4&loyalty=0.05&{names}")
    assert 1 < len(ended.final.groups) < 4
    assert (
        story.sentences(ended)[0]
        == f"The four candidates end in {('two', 'three')[len(ended.final.groups) - 2]} groups"
    )
