"""What the Data page decides in Python."""

import pytest

from cvdash.dashboard.data.edits import replay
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
