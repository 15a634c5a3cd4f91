"""Words and number formats for what the browser redraws by itself, at every frame or with no server."""

from cvdash.analysis.numbers import FORMATS, MINUS, number

__all__ = ["FORMATS", "MINUS", "WORDS", "number"]

WORDS = {
    "busy": "The server is busy. Trying again…",
    "lost": "The connection to the server is lost. Trying again…",
    "status": "The server answered with error {status}.",
    "close": "Close",
    "table": "Table",
    "table_of": "Table: {title}",
    "zoom_out": "Zoom out",
    "typed": "{name}, typed",
    "electorate": "The electorate",
    "electorate_at": "The electorate at t = {time}",
    "by_vote": "coloured by whom they vote for; grey stay at home",
    "by_landscape": "lines: the share that each would get by moving",
    "share_if_here": "Share if here",
    "ghost": "faint: the pinned run",
    "pinned": "{name} (pinned)",
    "pinned_run": "The pinned run",
    "opinion": "Opinion",
    "of_all_voters": "Of all voters",
    "from_to": "{low} to {high}",
    "drag": "Drag to move {name}",
    "on_the_chart": "{name}, on the chart",
    "start": "start",
    "outlet_initial": "M{number}",
    "votes": "Votes now",
    "votes_note": "of all voters",
    "votes_at": "Share of all voters at t = {time}",
    "at_home": "Stay at home",
    "paths": "Positions over time",
    "paths_note": "shaded where the voters are",
    "shares": "Shares over time",
    "at_the_end": "{title}. At the end: {ending}.",
    "playback": "Playback",
    "play": "Play",
    "pause": "Pause",
    "to_start": "Back to the start",
    "step_back": "Step back",
    "step_forward": "Step forward",
    "time": "Time",
    "time_is": "t = {time}",
    "speed": "Speed",
}
"""`say` in assets/shared/words.js fills in the braces."""
