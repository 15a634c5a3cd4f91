"""The steps of all the lessons, and their addresses."""

from typing import Any, NamedTuple
from urllib.parse import quote, unquote

from dash import html

from cvdash.dashboard.widgets import link_to
from cvdash.lessons import library
from cvdash.lessons.lesson import Lesson, Step
from cvdash.lessons.library import Broken, Library
from cvdash.server.service import service


class Place(NamedTuple):
    lesson: Lesson
    step: Step


def load() -> Library:
    return library.load(service().settings.lessons_dir)


def in_order(lessons: Library) -> list[Place]:
    return [Place(lesson, step) for lesson in lessons.lessons.values() for step in lesson.steps]


def find(lessons: Library, rest: str) -> Place | Broken | None:
    """What is at a path under /lessons. A lesson's own link opens its first step."""
    name, _, step = unquote(rest).partition("/")
    places = (place for place in in_order(lessons) if place.lesson.name == name and step in ("", place.step.name))
    return next(places, None) or next((broken for broken in lessons.broken if name and broken.name == name), None)


def link(children: Any, place: Place | None = None, **more: Any) -> html.A:
    """A link to a step, or else to the list of lessons."""
    return link_to(children, quote(f"/lessons/{place.lesson.name}/{place.step.name}") if place else "/lessons", **more)
