"""What a student's phone shows at each point of an activity. assets/classroom/phone.js puts it on the page."""

from typing import NamedTuple

from cvdash.classroom.campaign import SYSTEMS, Campaign
from cvdash.classroom.opinions import BINS, Dot, Ending, Issue, Opinions
from cvdash.classroom.prediction import Prediction
from cvdash.classroom.rooms import Member
from cvdash.dashboard.classroom import drawings
from cvdash.dashboard.classroom.drawings import number
from cvdash.dashboard.trees import Tree, tag
from cvdash.lessons.equations import Node

PRIVACY = (
    "Answering is optional. Your name and network address are not stored. Opinions are shown only as totals for "
    "the class. The room is deleted within a day of its last use."
)
CAMPAIGN_RULES = "Try to win your race. The voters are hidden along the line, and each prefers the nearest candidate."
_SENT = "Your answer is saved. You can still change it."


class Screen(NamedTuple):
    parts: list[Node | None]
    when_answered: str = ""
    """What to say once the student has answered. The parts stay as they are, so that a slider is not disturbed."""


def heading(*words: Node) -> Tree:
    return tag("h1", *words, tabindex=-1)


def _message(title: str, words: str) -> Screen:
    return Screen([heading(title), tag("p", words)])


def _slider(label: str, issue: Issue, step: float, value: float = 0) -> Tree:
    name = f"{label} From {issue.low}, at minus 1, to {issue.high}, at 1."
    slider = tag("input", type="range", min=-1, max=1, step=step, value=value, aria_label=name)
    return tag("div.place", tag("p.value", aria_hidden="true"), slider, drawings.ends(issue))


def _answer_form(*parts: Node | None, can_withdraw: bool = False) -> Tree:
    withdraw = tag("button.quiet", "Withdraw my answer", type="button", data_withdraws="") if can_withdraw else None
    return tag("form", *parts, tag("button.primary", "Send", type="submit"), tag("p.sent", role="status"), withdraw)


def _fate(ending: Ending, dot: Dot) -> Tree:
    end = ", ".join(map(number, dot.path[-1]))
    words: list[Node] = [f"Your dot ends at ({end})" if len(dot.path[-1]) == 2 else f"Your dot ends at {end}"]
    if dot.nearest:
        names = " and ".join(ending.names[index] for index in dot.nearest)
        words += [", ", tag("strong", f"{'nearest' if len(dot.nearest) == 1 else 'equally near'} to {names}")]
    return tag("p.verdict", *words, ".", **drawings.own(dot))


def _opinions(activity: Opinions) -> Screen:
    if activity.phase == "open":
        # The slider has one stop in each bin.
        first, *second = issues = activity.issues
        sliders = [_slider(issue.question, issue, 2 / (BINS - 1)) for issue in issues]
        more = [tag("h2", second[0].question), sliders[1]] if second else []
        form = _answer_form(sliders[0], *more, can_withdraw=True)
        return Screen([heading(first.question), form, tag("p.help", PRIVACY)], _SENT)
    if activity.ending is None:
        return _message("The answers are closed", "Watch the screen.")
    return Screen(
        [
            heading("Your class as the voters"),
            *(_fate(activity.ending, dot) for dot in activity.ending.dots),
            tag("div", drawings.dot_paths(activity), data_if_answered=""),
            tag("p", "You have no dot, because this phone has no saved answer.", data_unless_answered=""),
            tag("h2", "How the class answered"),
            drawings.histogram(activity),
        ]
    )


def _prediction(activity: Prediction, answer: int | None) -> Screen:
    if activity.phase == "open":
        choices = (
            tag("button.choice", tag("span", *words), type="button", data_choice=index)
            for index, words in enumerate(activity.choices)
        )
        return Screen([heading(*activity.question), tag("form", *choices, tag("p.sent", role="status"))], _SENT)
    if activity.phase != "finished":
        title = "Now watch the run"
    elif answer is None:
        title = "Here is what happens"
    else:
        title = "You were right" if answer == activity.right else "Something else happened"
    yours = ["You made no prediction."] if answer is None else ["You chose: ", tag("strong", *activity.choices[answer])]
    return Screen([heading(title), tag("p", *activity.question), tag("p.verdict", *yours), drawings.tally(activity)])


def _campaign(activity: Campaign, member: Member) -> Screen:
    race = member.race()
    if race is None or member.seat is None:
        return _message("You are watching this campaign", "Every race was full when you joined. Watch the screen.")
    seat = member.seat[1]
    so_far = [drawings.race_table(race, seat), drawings.race_places(activity, race)] if race.rounds else []
    if activity.phase == "finished":
        wins = sum(outcome.winner == seat and not outcome.robots[seat] for outcome in race.rounds)
        median = number(activity.secret.medians[len(activity.places) - 1])
        rounds = f"{wins} of {len(race.rounds)} round" + "s" * (len(race.rounds) > 1)
        words = f"As {race.name(seat)}, you won {rounds}. The median voter was at {median}."
        return Screen([heading("The campaign is over"), tag("p.verdict", words), *so_far])
    title = heading(f"Round {activity.round} of {activity.rounds}: where will you stand?")
    if activity.phase != "open":
        return Screen([heading(f"Round {activity.round} is being counted"), *so_far])
    who = tag("p", "You are ", tag("strong", race.name(seat)), f", one of {activity.size} candidates.")
    system = None if activity.system == "plurality" else tag("p.help", f"Electoral system: {SYSTEMS[activity.system]}.")
    axis = Issue(question="", low="Left", high="Right")
    form = _answer_form(_slider("Your place.", axis, 0.01, race.places[seat]))
    rules = None if race.rounds else tag("p", CAMPAIGN_RULES)
    stay = tag("p.help", f"If you send nothing, you stay at {number(race.places[seat])}.")
    return Screen(
        [title, who, rules, system, *so_far[:1], form, stay, *so_far[1:]],
        "Your place is saved. You can still change it.",
    )


def screen(member: Member) -> Screen:
    match activity := member.room.activity:
        case Opinions():
            return _opinions(activity)
        case Prediction():
            return _prediction(activity, member.answer)
        case Campaign():
            return _campaign(activity, member)
    return _message("You are in", "Keep this page open. It will change when your teacher asks something.")
