"""Words and number formats for what the browser redraws by itself, at every frame or with no server."""

from typing import NamedTuple

MINUS = "\N{MINUS SIGN}"


class NumberFormat(NamedTuple):
    decimals: int
    factor: int = 1
    suffix: str = ""


FORMATS = {
    "time": NumberFormat(1),
    "position": NumberFormat(2),
    "edge": NumberFormat(1),
    "share": NumberFormat(1, 100, "%"),
}


def number(kind: str, value: float) -> str:
    """A time, a position or a share, as every chart and table writes it."""
    decimals, factor, suffix = FORMATS[kind]
    return f"{factor * value:z.{decimals}f}{suffix}".replace("-", MINUS)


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
