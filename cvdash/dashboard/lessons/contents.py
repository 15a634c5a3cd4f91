"""The list of lessons."""

from dash import html

from cvdash.dashboard.lessons.step_urls import Place, in_order, link
from cvdash.lessons.lesson import Lesson
from cvdash.lessons.library import Broken, Library


def _problems(broken: list[Broken]) -> html.Section:
    messages = html.Ul([html.Li(entry.message, className="problem") for entry in broken])
    return html.Section([html.H2("Lessons that could not be read"), messages], className="card unread")


def _card(lesson: Lesson) -> html.Li:
    steps = html.Ol([html.Li(link(step.title, Place(lesson, step))) for step in lesson.steps])
    title = html.H3(link(lesson.title, Place(lesson, lesson.steps[0])))
    return html.Li([title, html.P(lesson.summary), steps], className="card")


def layout(lessons: Library) -> html.Main:
    welcome = [
        html.H2("Why would a candidate suddenly change position?"),
        html.P(
            "The answer comes from two simple rules, one for voters and one for candidates. At each step you make a "
            "prediction, watch the model run, and then change it yourself. You only need to know what a slope is."
        ),
        link("Start the first lesson", in_order(lessons)[0], className="button primary"),
    ]
    cards = html.Ol([_card(lesson) for lesson in lessons.lessons.values()], className="shelf")
    return html.Main(
        [html.Div(welcome, className="welcome"), _problems(lessons.broken) if lessons.broken else None, cards],
        className="lessons",
    )


def unreadable(lesson: Broken) -> html.Main:
    return html.Main([_problems([lesson]), html.P(link("All lessons"))], className="lessons")
