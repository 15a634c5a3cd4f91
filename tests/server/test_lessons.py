"""Which addresses under /lessons exist, and what they hold."""

import re
from pathlib import Path

import pytest
from replies import layout_in

from cvdash.dashboard.app import create_server
from cvdash.lessons import library, model_page
from cvdash.server.settings import Settings

TESTS = Path(__file__).parents[1]
SAMPLE = (TESTS / "lessons" / "sample.md").read_text("utf-8")


def frame(client, path):
    return str(layout_in(client.get(path).text))


def test_every_step_has_a_link_and_the_list_gives_it(client):
    listing = frame(client, "/lessons")
    for lesson in library.load().lessons.values():
        assert frame(client, f"/lessons/{lesson.name}") == frame(
            client, f"/lessons/{lesson.name}/{lesson.steps[0].name}"
        )
        for step in lesson.steps:
            assert client.get(f"/lessons/{lesson.name}/{step.name}").status_code == 200
            assert f"'/lessons/{lesson.name}/{step.name}'" in listing


@pytest.mark.parametrize("path", ["nothing", "jump/nothing", "jump/race/more", "3-jump.md"])
def test_other_addresses_are_not_found(client, path):
    assert client.get(f"/lessons/{path}").status_code == 404


@pytest.mark.parametrize(
    "text",
    [(TESTS.parent / "docs" / "teaching.md").read_text("utf-8"), str(model_page.read().text)],
    ids=["guide", "model"],
)
def test_links_to_steps_lead_to_steps(client, text):
    found = re.findall(r"/lessons/[\w/-]+", text)
    assert found
    assert [path for path in found if client.get(path).status_code != 200] == []


def test_a_teachers_edits_show_without_a_restart_under_a_prefix(tmp_path):
    client = create_server(Settings(lessons_dir=tmp_path, path_prefix="/class")).test_client()
    step = "/class/lessons/mine/two-rivals"
    assert client.get(step).status_code == 404
    (tmp_path / "mine.md").write_text(SAMPLE, "utf-8")
    assert f"'{step}'" in frame(client, "/class/lessons")
    assert "Where do they end?" in frame(client, step)
    (tmp_path / "mine.md").write_text(SAMPLE.replace("loyalty", "loyal"), "utf-8")
    assert client.get(step).status_code == 200
    for page in (frame(client, step), frame(client, "/class/lessons")):
        assert "mine.md: Line 12" in page
        assert str(tmp_path) not in page


@pytest.mark.parametrize(("query", "cause"), [("loyalty=-3", "loyalty is -3"), ("dimensions=2", "number of issues")])
def test_a_step_says_why_it_leaves_out_the_changes_in_its_link(client, query, cause):
    assert cause in client.get(f"/lessons/jump/nudge?{query}").text
