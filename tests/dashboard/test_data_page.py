"""What the Data page decides in Python."""

import json

import pytest

from cvdash import read_survey
from cvdash.dashboard.data.edits import replay
from cvdash.dashboard.data.next_steps import poll_size
from cvdash.dashboard.data.phrases import in_page_words


@pytest.mark.parametrize(
    ("message", "shown"),
    [
        ("Set --scale=LOW:HIGH; the rest is dropped.", "Set “Scale”; the rest is dropped."),
        ("Set --reverse or --no-reverse.", "Set “Direction”."),
        (
            "order has 3 answers, which does not fit --scale.",
            "“Order of answers” has 3 answers, which does not fit “Scale”.",
        ),
        ("'my --wave' has over 200 waves. Set --wave to none.", "'my --wave' has over 200 waves. Set “Waves” to none."),
    ],
)
def test_a_message_names_the_controls_but_leaves_the_users_words(message, shown):
    assert in_page_words(message) == shown


def test_advice_that_needs_an_absent_control_is_left_out():
    message = "'Q. A' has 3 points, which does not fit --scale. List them with --order. Or save it as CSV."
    assert in_page_words(message, []) == "'Q. A' has 3 points, which does not fit the scale. Or save it as CSV."


def reordered(data, change):
    """The survey, before and after “Use this order” with this change to its list."""
    before = read_survey(data)
    last = json.dumps(before.labels)
    return before, read_survey(data, **replay([("reorder", [*change(before.labels), last])])["corrections"])


@pytest.mark.parametrize("heading", ["0 (left) to 10 (right)", "0 (right) to 10 (left)"])
def test_an_order_that_is_unchanged_changes_nothing(heading):
    before, after = reordered("\n".join([heading, *map(str, [*range(11), 2, 2.5])]).encode(), list)
    assert after == before


def test_answers_keep_their_numbers_when_an_end_is_unticked():
    data = "\n".join(["lrscale", *map(str, range(11))]).encode()
    assert reordered(data, lambda labels: labels[1:])[1].scale == (1, 10)
    assert reordered(data, lambda labels: labels[:-1])[1].mean == 4.5
    assert reordered(data, lambda labels: labels[::-1])[1].scale == (0, 10)


def test_another_column_forgets_what_was_said_of_the_answers_until_it_is_undone():
    edits = [
        ("weight", ["w"]),
        ("scale", ["0", "10"]),
        ("reverse", ["false"]),
        ("shown wave", ["2004"]),
        ("column", ["q"]),
    ]
    assert replay(edits) == {"corrections": {"weight": "w", "column": "q"}, "wave": "2004", "undoable": True}
    assert replay([*edits, ("undo", [""])])["corrections"] == {"weight": "w", "scale": "0:10", "reverse": False}
    assert replay([*edits, *[("undo", [""])] * 9]) == {"corrections": {}, "wave": "2004", "undoable": False}


def test_an_emptied_control_gives_its_field_back_to_the_reader():
    edits = [("missing", ["8, 9"]), ("reverse", ["true"]), ("missing", [" "]), ("reverse", [""])]
    assert replay(edits)["corrections"] == {}


@pytest.mark.parametrize(
    ("source", "sizes"),
    [
        ("gss", ["at-most-1409", "at-most-3149"]),
        ("anes", ["1548", "at-most-7039"]),
        ("pew", ["unknown", "unknown"]),
        (b"Left: 7\nRight: 3", ["10", "10"]),
        (b"polviews,wtssps\n1,1\n1,3\n7,1\n7,3", ["3", "3"]),
    ],
)
def test_a_link_says_whether_its_size_is_exact(source, sizes):
    """The first wave and the last. ANES has no weights in 1972."""
    survey = read_survey(source).to_dict()
    assert [poll_size(survey, survey["waves"][end]) for end in (0, -1)] == sizes
