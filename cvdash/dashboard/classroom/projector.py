"""What the projector shows of each activity, with the teacher's next step."""

from typing import Any
from urllib.parse import quote

from dash import html

from cvdash.classroom.campaign import Campaign
from cvdash.classroom.opinions import MIN_ANSWERS, Opinions
from cvdash.classroom.prediction import Prediction, plain
from cvdash.classroom.room import AnyActivity
from cvdash.classroom.rooms import Teacher
from cvdash.components import Simulation, Stage
from cvdash.dashboard.classroom import drawings
from cvdash.dashboard.classroom.parts import action, answer_count, step_link
from cvdash.dashboard.classroom.phone import CAMPAIGN_RULES
from cvdash.dashboard.prose import markup
from cvdash.dashboard.widgets import Markup, link_to


def title(activity: AnyActivity) -> str:
    if isinstance(activity, Opinions):
        return " ".join(issue.question for issue in activity.issues)
    return plain(activity.question) if isinstance(activity, Prediction) else f"A campaign, in races of {activity.size}"


def _buttons(*parts: Any) -> html.Div:
    return html.Div(list(parts), className="next-step")


def _opinions(teacher: Teacher, activity: Opinions) -> list[Any]:
    if activity.phase == "open":
        asked = [[html.H2(issue.question), Markup(drawings.ends(issue))] for issue in activity.issues]
        hint = html.P(f"Reveal needs {MIN_ANSWERS} answers or more.", className="help")
        steps = _buttons(action("Reveal", "/reveal", activity), hint)
        return [*(part for issue in asked for part in issue), answer_count(teacher, activity), steps]
    name = "A rehearsal, with simulated students" if teacher.room.simulated else "The class’s opinions"
    link = f"{activity.link}&title={quote(name)}&respondents={activity.answers}"
    explore = link_to("Open in Explore", "/", link, className="button")
    # If the server was stopped in the middle of Reveal, the phones still wait for their dots.
    again = action("Show the phones their dots", "/reveal", activity) if activity.phase == "revealed" else None
    count = html.Div([html.H3(f"{activity.answers} answers"), again or explore], className="section-head")
    answers = [count, Markup(drawings.histogram(activity))]
    run = f"class-run-{activity.id}"
    stage = Stage(run, ["sentence", "electorate", "transport"], draggable=False)
    playing = html.Div([Simulation(run, link=activity.link, playing=True), stage])
    return [html.H2(title(activity)), html.Div([html.Div(answers), playing], className="beside with-run")]


def _prediction(teacher: Teacher, activity: Prediction) -> list[Any]:
    question = html.H2(markup(activity.question))
    step = step_link("Go to the lesson’s step", activity.step, className="button")
    if activity.phase == "open":
        choices = html.Ul([html.Li(markup(words)) for words in activity.choices], className="choices")
        return [
            question,
            choices,
            answer_count(teacher, activity),
            _buttons(action("Reveal", "/reveal", activity), step),
        ]
    finish = action("Show the answer", "/finish", activity) if activity.phase == "revealed" else None
    return [question, Markup(drawings.tally(activity)), _buttons(finish, step)]


def _campaign(teacher: Teacher, activity: Campaign) -> list[Any]:
    places = html.Div([html.H3("The class, round by round"), Markup(drawings.class_places(activity))])
    if activity.phase == "finished":
        model = html.Div([html.H3("The model’s candidates"), Markup(drawings.model_places(activity))])
        median = drawings.number(activity.secret.medians[len(activity.places) - 1])
        explore = link_to("Open in Explore", "/", activity.link, className="button")
        heading = html.H2(f"The hidden voters’ median was at {median}")
        return [html.Div([heading, explore], className="section-head"), html.Div([places, model], className="beside")]
    stop = action("Finish now", "/finish", activity, "") if activity.places else None
    steps = [answer_count(teacher, activity), _buttons(action("End the round", "/reveal", activity), stop)]
    heading = html.H2(f"Round {activity.round} of {activity.rounds}: choose where to stand")
    rules = html.Div(html.P(CAMPAIGN_RULES))
    return [heading, html.Div([places if activity.places else rules, html.Div(steps)], className="beside with-count")]


def view(teacher: Teacher, activity: AnyActivity) -> list[Any]:
    if isinstance(activity, Opinions):
        return _opinions(teacher, activity)
    return _prediction(teacher, activity) if isinstance(activity, Prediction) else _campaign(teacher, activity)
