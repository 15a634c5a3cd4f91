"""What the Systems page says of a scenario. Each panel is a request of its own, so a slow system holds up no other."""

import contextlib
from collections.abc import Iterator

from flask import Blueprint, Response, jsonify

from cvdash.analysis import comparison
from cvdash.analysis.comparison import Campaign
from cvdash.analysis.numbers import number
from cvdash.analysis.verdict import SYSTEM_LABELS, SYSTEM_NAMES, disagreement
from cvdash.analysis.words import listed, names
from cvdash.charts import labels, theme
from cvdash.dashboard.page import href
from cvdash.dashboard.systems.picture import badge, picture
from cvdash.dashboard.trees import Tree, as_html, tag
from cvdash.lessons.prose import query
from cvdash.model.outcome import Final, SoftFinal
from cvdash.scenario import InputError, Scenario
from cvdash.scenario.errors import show, suggest
from cvdash.server import first_start
from cvdash.server.service import as_json, given, json_body, scenario_in, service

routes = Blueprint("systems", __name__, url_prefix="/ui")

SUMMARY = "summary"

_MOTIONS = {"drifting": ", still moving", "cycling": ", circling"}


def _notes(scenario: Scenario) -> Iterator[str]:
    if len(scenario.candidates) < 3:
        yield "The systems differ most with three candidates or more. Add one, or try an example."
    held = [candidate.name for candidate in scenario.candidates if candidate.fixed]
    if comparison.nobody_moves(scenario):
        yield "In this scenario nobody can move, so all are set free to play to win."
    elif held:
        yield f"{listed(held)} will not move, even when the others play to win."


def _summary(scenario: Scenario, still: Scenario) -> Tree:
    final = comparison.campaign(still, service().effort()).final
    words = disagreement([candidate.name for candidate in scenario.candidates], final.winners)
    verdict = tag("strong", f"If the candidates stand still, {words[0].lower()}{words[1:]}")
    return tag("p", verdict, " ", tag("span.help", " ".join(_notes(scenario))))


def _winner(campaign: Campaign) -> Tree:
    scenario, winner = campaign.scenario, campaign.final.winner
    if not campaign.leaders:
        return tag("p.result", tag("strong", "No winner"), " ", tag("span.help", "nobody votes"))
    badges = [badge(theme.looks(scenario)[k]) for k in campaign.leaders]
    named = names(scenario, campaign.leaders)
    who = tag("strong", *badges, "A tie" if winner is None else named, title=named)
    how_far = f"{number('position', campaign.distance_from_median)} from median"
    return tag("p.result", who, " ", tag("span.help", how_far))


def _ending(final: Final) -> str:
    if sum(final.running) < 2:
        return ""
    spread = "together" if len(final.groups) == 1 else f"{number('position', comparison.gap(final))} apart"
    return f"They end {spread}{_MOTIONS.get(final.motion, '') if isinstance(final, SoftFinal) else ''}"


def _drawn(campaign: Campaign) -> Tree:
    ends = zip(campaign.scenario.candidates, campaign.final.positions, campaign.final.running, strict=True)
    places = [f"{each.name} ends at {number('position', place)}." for each, place, running in ends if running]
    places.append(f"The median voter is at {number('position', campaign.median_voter)}.")
    return picture(campaign, " ".join(places))


def _open(words: str, scenario: Scenario) -> Tree:
    link, label = query(scenario), f"{words}, under {SYSTEM_NAMES[scenario.system]}: open in Explore"
    return tag(
        "a.target", f"{words} ›", href=href("/", link), data_link=link, title="Open in Explore", aria_label=label
    )


def _still_half(scenario: Scenario) -> Tree:
    campaign = comparison.campaign(scenario, service().effort())
    seats = f"Seats: {', '.join(map(str, campaign.final.seats))}" if scenario.system == "proportional" else ""
    return tag("div.half", _open("Standing still", scenario), _winner(campaign), tag("p.help", seats))


def _playing_half(scenario: Scenario) -> list[Tree]:
    """With its picture; or else why this server cannot compute it."""
    try:
        service().admit(scenario)
        campaign = comparison.campaign(scenario, service().effort())
    except InputError as error:
        reason = tag("p.help", labels.in_page_words(error.message, error.field, scenario))
        return [tag("div.half.refused", tag("p", tag("strong", "Playing to win is not computed.")), reason)]
    half = tag("div.half", _open("Playing to win", scenario), _winner(campaign))
    return [half, _drawn(campaign), tag("p.help.ending", _ending(campaign.final))]


@routes.post("/systems")
def panel() -> Response:
    body = json_body()
    scenario, name = scenario_in(body), given(body, "panel", str)
    if name != SUMMARY and name not in SYSTEM_LABELS:
        raise InputError("panel", f"panel is {show(name)}. {suggest(name, [SUMMARY, *SYSTEM_LABELS])}")
    if not scenario.candidates:
        nobody = tag("p", tag("strong", "Nobody is running."), " Add a candidate, or try an example.")
        return jsonify(html=as_html(nobody) if name == SUMMARY else "")
    first_start.require_compiler()
    still = comparison.standing_still(scenario, scenario.system if name == SUMMARY else name)
    playing = None if name == SUMMARY else comparison.playing_to_win(scenario, name)
    pool = service().admit(still)
    # If the second run is too much, the panel still has its first half, and says so.
    with contextlib.suppress(InputError):
        pool = service().admit(playing or still)

    def compute() -> bytes:
        parts = [_still_half(still), *_playing_half(playing)] if playing else [_summary(scenario, still)]
        return as_json({"html": "".join(map(as_html, parts))})

    return service().answer(f"systems {name} {scenario.model_dump_json()}", pool, compute, "application/json")
