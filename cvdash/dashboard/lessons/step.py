"""One step of a lesson: its text on the left, and its controls and charts on the right.

A step that asks for a prediction goes through three phases, which assets/lessons/prediction.js reports: "asking";
"watching", while the run plays; and "explained". What a later phase shows is sent with the page, and waits in a
`dcc.Store`. So an answer needs no round trip, and until then there is nothing for a screen reader to find.
"""

from typing import Any

from dash import Dash, Input, Output, State, dcc, html
from typing_extensions import TypedDict

from cvdash.components import Control, Simulation
from cvdash.dashboard import presenting
from cvdash.dashboard.classroom import lesson_panel
from cvdash.dashboard.lessons import charts
from cvdash.dashboard.lessons.charts import RUN
from cvdash.dashboard.lessons.step_urls import Place, find, in_order, link, load
from cvdash.dashboard.page import href
from cvdash.dashboard.prose import markup
from cvdash.dashboard.widgets import Controller, aria, button, dataset
from cvdash.lessons.lesson import Prediction, Step
from cvdash.lessons.library import Library
from cvdash.lessons.prose import query
from cvdash.lessons.step_charts import Exhibit
from cvdash.scenario import InputError, Scenario
from cvdash.scenario.scenario import changes_from_default

_SHOWN_FROM = {"lesson-charts": ["watching", "explained"], "explanation": ["explained"]}
"""The id of each part that waits for the prediction, and the phases in which it is shown."""

_VERDICTS = {
    "watching": "Now watch the run.",
    "right": "Well predicted.",
    "wrong": "Something else happened.",
    "skipped": "Here is what happens.",
    "answer": "The answer: ",
    "rightMark": "what happens",
    "guessMark": "your guess",
}


def _heading(here: Place) -> html.Header:
    numbers = [
        link(
            str(number),
            Place(here.lesson, step),
            title=step.title,
            **aria(label=f"Step {number}: {step.title}"),
            **(aria(current="step") if step is here.step else {}),
        )
        for number, step in enumerate(here.lesson.steps, 1)
    ]
    trail = [
        html.P([link("Lessons"), " › ", here.lesson.title]),
        html.Nav(numbers, **aria(label="Steps of this lesson")),
    ]
    return html.Header([html.Div(trail, className="trail"), html.H2(here.step.title)])


def _pager(places: list[Place], here: Place) -> html.Nav:
    def neighbour(offset: int, rel: str, word: str) -> html.A:
        index = next(index for index, place in enumerate(places) if place.step is here.step) + offset
        place = places[index] if 0 <= index < len(places) else None
        if place is None:
            label, title = word, "All lessons"
        elif place.lesson is here.lesson:
            label, title = word, place.step.title
        else:
            label, title = f"{word} lesson", place.lesson.title
        return link([html.Small(label), " ", html.Span(title)], place, rel=rel, className="button")

    links = [neighbour(-1, "prev", "Previous"), neighbour(1, "next", "Next")]
    return html.Nav(links, className="pager", **aria(label="Previous and next"))


def _prediction(prediction: Prediction, exhibit: Exhibit, *, changed: bool) -> Controller:
    verdict = [
        html.Span([html.Strong(), " ", html.Span(className="visually-hidden")], role="status"),
        button("Show the answer", "quiet small", **dataset(does="explain")),
        button("Ask again", "quiet small", **dataset(does="forget")),
    ]
    parts = [
        html.P([html.Small("Predict"), " ", *markup(prediction.question)], className="question", id="question"),
        *(button([html.Span(markup(words)), html.Small()], "choice") for words in prediction.choices),
        button("Skip, and show me", "quiet small", **dataset(does="skip")),
        html.P(verdict, className="verdict", tabIndex=-1),
    ]
    card = html.Div(parts, className="prediction card", role="group", tabIndex=-1, **aria(labelledby="question"))
    options = {
        "answer": prediction.answer,
        "link": query(exhibit.scenario),
        "changed": changed,
        "plays": exhibit.plays,
        "words": _VERDICTS,
    }
    return Controller("prediction", card, simulation=RUN, options=options, id="prediction", value="asking")


def _after_prediction(step: Step, name: str, content: list[Any], until_then: Any = None, **more: Any) -> list[Any]:
    if step.prediction is None:
        return [html.Div(content, id=name, **more)]
    return [html.Div(until_then, id=name, **more), dcc.Store(id=f"{name}-waiting", data=content)]


def _controls(step: Step) -> html.Div:
    exhibit = step.exhibit
    controls = [Control(RUN, path) for path in exhibit.block.controls]
    actions = [
        button("Reset", "quiet", title="Back to the values in the text", disabled=True, **dataset(resets="")),
        charts.explore_link("Open in Explore", RUN, exhibit.scenario, className="button"),
    ]
    parts = [
        html.Fieldset(controls, disabled=step.prediction is not None, **aria(label="Controls")),
        html.Div(actions, className="run-actions"),
    ]
    return html.Div(parts, className="lesson-controls card")


def _printed_scenario(scenario: Scenario) -> html.P:
    """On paper, the controls give their own values, and this line the rest."""
    changes = charts.in_words(scenario, changes_from_default(scenario))
    words = (
        f"The step’s scenario is the default one, with {changes}." if changes else "The step’s scenario is the default."
    )
    return html.P(words, className="printed-scenario help")


def _run_in_address(exhibit: Exhibit, given: str) -> tuple[str, str]:
    """The link of the run to open on, which is the step's own unless the address has another; and any fault in that."""
    try:
        scenario = Scenario.from_link(given) if given else exhibit.scenario
        if scenario.dimensions != exhibit.scenario.dimensions:
            raise InputError("dimensions", "The step’s charts are for another number of issues.")
    except InputError as error:
        return query(exhibit.scenario), f"This link’s changes to the step are left out. {error.message}"
    return query(scenario), ""


def _step(lessons: Library, here: Place, given: str = "", visit: int = 0) -> html.Div:
    step, exhibit = here.step, here.step.exhibit
    own = query(exhibit.scenario)
    shown, fault = _run_in_address(exhibit, given)
    question = _prediction(step.prediction, exhibit, changed=shown != own) if step.prediction else None
    opening = [*markup(step.opening), question]
    beside = [
        Simulation(RUN, link=shown),
        lesson_panel.panel(f"{here.lesson.name}/{step.name}") if step.prediction else None,
        html.P(fault, className="notice", role="alert") if fault else None,
        _controls(step),
        html.P(id=charts.PROBLEM, className="problem", role="alert"),
        *_after_prediction(step, "lesson-charts", charts.whole_run(step), charts.start(exhibit), className="charts"),
        _printed_scenario(exhibit.scenario),
        presenting.hint("N, P next and previous step"),
    ]
    parts = [
        _heading(here),
        html.Div(opening, id="opening", className="prose"),
        html.Div(beside, className="exhibit"),
        *_after_prediction(step, "explanation", markup(step.explanation), className="prose"),
        _pager(in_order(lessons), here),
        Controller("lesson", simulation=RUN, options={"link": own, "problem": charts.PROBLEM}),
    ]
    phase = dataset(phase="asking" if step.prediction and shown == own else "explained")
    # With an id of its own, a step that takes another's place is drawn afresh.
    return html.Div(parts, id=f"step/{here.lesson.name}/{step.name}/{visit}", className="lesson", **phase)


def layout(lessons: Library, here: Place, given: str = "") -> html.Main:
    onward = Controller("lesson-presenting", options={"steps": href("/lessons/")}, id="lesson-next-step")
    return html.Main([html.Div(_step(lessons, here, given), id="lesson-step"), onward])


class _Turn(TypedDict):
    rest: str
    """The step's path under /lessons."""
    visit: int
    """It counts up, so that a step can take its own place."""


def add_callbacks(app: Dash) -> None:
    @app.callback(Output("lesson-step", "children"), Input("lesson-next-step", "value"), prevent_initial_call=True)
    def turn(wanted: _Turn) -> Any:
        """Goes to another step, or begins this one again, without leaving the full screen."""
        lessons = load()
        found = find(lessons, wanted["rest"])
        if isinstance(found, Place):
            return _step(lessons, found, visit=wanted["visit"])
        return html.Div([html.H2("This step is no longer there"), link("All lessons")], className="lessons")

    for name, phases in _SHOWN_FROM.items():
        # The store is emptied, so that a later phase does not draw the charts afresh.
        app.clientside_callback(
            f"(phase, content) => (content && {phases}.includes(phase) ? [content, null] : dash_clientside.no_update)",
            Output(name, "children"),
            Output(f"{name}-waiting", "data"),
            Input("prediction", "value"),
            State(f"{name}-waiting", "data"),
        )
