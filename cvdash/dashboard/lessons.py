"""The list of lessons at /lessons, and each step at /lessons/<lesson>/<step>."""

import json
from typing import Any, NamedTuple
from urllib.parse import quote, unquote

from dash import html

from cvdash.dashboard.page import Address, Page
from cvdash.dashboard.widgets import Controller
from cvdash.lessons import library
from cvdash.lessons.lesson import Lesson, Step
from cvdash.lessons.library import Broken, Library
from cvdash.server.service import service


class _Place(NamedTuple):
    lesson: Lesson
    step: Step


def _library() -> Library:
    return library.load(service().settings.lessons_dir)


def _places(shelf: Library) -> list[_Place]:
    return [_Place(lesson, step) for lesson in shelf.lessons.values() for step in lesson.steps]


def _find(shelf: Library, rest: str) -> _Place | Broken | None:
    """A lesson's own link opens its first step."""
    name, _, step = unquote(rest).partition("/")
    places = (place for place in _places(shelf) if place.lesson.name == name and step in ("", place.step.name))
    return next(places, None) or next((broken for broken in shelf.broken if broken.name == name), None)


def has(rest: str) -> bool:
    return not rest or _find(_library(), rest) is not None


def _link(children: Any, place: _Place | None = None, **more: Any) -> html.A:
    rest = quote(f"/{place.lesson.name}/{place.step.name}") if place else ""
    marks: dict[str, Any] = {"data-link": "", **more}
    return html.A(children, href=f"{service().settings.path_prefix}/lessons{rest}", **marks)


def _problems(broken: list[Broken]) -> html.Section:
    messages = html.Ul([html.Li(entry.message, className="problem") for entry in broken])
    return html.Section([html.H2("Lessons that could not be read"), messages], className="card unread")


def _card(lesson: Lesson) -> html.Li:
    steps = html.Ol([html.Li(_link(step.title, _Place(lesson, step))) for step in lesson.steps])
    title = html.H3(_link(lesson.title, _Place(lesson, lesson.steps[0])))
    return html.Li([title, html.P(lesson.summary), steps], className="card")


def _contents(shelf: Library) -> html.Main:
    first = _places(shelf)[0]
    welcome = [
        html.H2("Why would a candidate suddenly swerve?"),
        html.P(
            "Build the answer from two simple rules, one for voters and one for candidates. At each step you make a "
            "prediction, watch the model run, and then take the controls. You need no mathematics beyond a slope."
        ),
        _link("Start the first lesson", first, className="button primary"),
    ]
    cards = html.Ol([_card(lesson) for lesson in shelf.lessons.values()], className="shelf")
    return html.Main(
        [html.Div(welcome, className="welcome"), _problems(shelf.broken) if shelf.broken else None, cards],
        className="lessons",
    )


def _heading(here: _Place) -> html.Header:
    dots = []
    for number, step in enumerate(here.lesson.steps, 1):
        marks = {"aria-label": f"Step {number}: {step.title}", "title": step.title}
        marks |= {"aria-current": "step"} if step is here.step else {}
        dots.append(_link(str(number), _Place(here.lesson, step), **marks))
    named: dict[str, Any] = {"aria-label": "Steps of this lesson"}
    trail = html.P([_link("Lessons"), " › ", here.lesson.title])
    return html.Header([html.Div([trail, html.Nav(dots, **named)], className="trail"), html.H2(here.step.title)])


def _pager(places: list[_Place], here: _Place) -> html.Nav:
    def neighbour(offset: int, rel: str, word: str) -> html.A:
        index = next(index for index, place in enumerate(places) if place.step is here.step) + offset
        place = places[index] if 0 <= index < len(places) else None
        if place is None:
            label, title = word, "All lessons"
        elif place.lesson is here.lesson:
            label, title = word, place.step.title
        else:
            label, title = f"{word} lesson", place.lesson.title
        return _link([html.Small(label), " ", html.Span(title)], place, rel=rel, className="button")

    named: dict[str, Any] = {"aria-label": "Previous and next"}
    return html.Nav([neighbour(-1, "prev", "Previous"), neighbour(1, "next", "Next")], className="pager", **named)


def _step(shelf: Library, here: _Place) -> html.Main:
    content: dict[str, Any] = {"data-step": json.dumps(here.step.to_dict())}
    parts = [
        _heading(here),
        html.Div(id="opening", className="prose"),
        html.Div(id="exhibit", className="exhibit"),
        html.Div(id="explanation", className="prose"),
        _pager(_places(shelf), here),
    ]
    return html.Main([*parts, Controller("lesson")], className="lesson", **content)


def layout(address: Address) -> html.Main:
    shelf, rest = _library(), address.rest
    found = _find(shelf, rest) if rest else None
    if isinstance(found, Broken):
        return html.Main([_problems([found]), html.P(_link("All lessons"))], className="lessons")
    return _step(shelf, found) if found else _contents(shelf)


PAGE = Page("lessons", "/lessons", "Lessons", layout, has=has)
