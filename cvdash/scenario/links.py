"""The text of a link: a readable list of changes to the default scenario."""

from collections.abc import Mapping
from typing import Any
from urllib.parse import parse_qsl, quote

from cvdash.scenario.errors import ScenarioError, show
from cvdash.scenario.invisible import without_invisible

LONGEST_LINK = 32_000
PIN = "pin."

VIEW_KEYS = (
    "x",
    "y",
    "color",
    "landscape",
    "count",
    "compare",
    "polls",
    "title",
    "respondents",
    "t",
    "year",
    "theme",
    "present",
    "embed",
)
"""These say how a page shows the scenario, and are no part of it. The address bar lists them in this order."""
# The Elections page has a family of keys of its own.
ELECTION = "election."
# Mail programs and social sites append these to any link that passes through them.
_TRACKERS = ("utm_", "fbclid", "gclid")
# These hold the user's own words, in which a joiner or a no-break space may be meant.
_FREE_TEXT = frozenset({"name", "axes", "title"})


def _pairs(link: str) -> dict[str, str]:
    if len(link) > LONGEST_LINK:
        raise ScenarioError("link", f"The link has {len(link):,} characters; the limit is {LONGEST_LINK:,}.")
    # In a link that was typed by hand, a colour's # would otherwise cut off the rest.
    whole = link.strip().replace(".color=#", ".color=%23").partition("#")[0]
    address, mark, query = whole.partition("?")
    # A query that stands alone may hold a question mark of its own, in a name.
    is_address = without_invisible(address).strip().startswith(("/", "http://", "https://"))
    if not is_address and (not mark or "=" in address):
        query = whole
    try:
        pairs = parse_qsl(query, keep_blank_values=True, errors="strict")
    except UnicodeError:
        raise ScenarioError("link", f"The link {show(query)} is damaged: it is not valid UTF-8.") from None
    return {
        path: value if _FREE_TEXT.intersection(path.split(".")) else without_invisible(value)
        for key, value in pairs
        if (path := without_invisible(key).strip()) or value
    }


def changes_in(link: str) -> dict[str, str]:
    """The changes that a whole link, or its query alone, makes to the default scenario."""
    return {
        path: value
        for path, value in _pairs(link).items()
        if path not in VIEW_KEYS and not path.startswith((PIN, ELECTION, *_TRACKERS))
    }


def scenario_part(query: str) -> str:
    """An address's query without its view settings and pinned run, and otherwise just as it was written."""
    keyed = ((pair.partition("=")[0], pair) for pair in query.split("&") if pair)
    return "&".join(pair for key, pair in keyed if key not in VIEW_KEYS and not key.startswith((PIN, ELECTION)))


def settings_in(link: str) -> dict[str, str]:
    """The link's view settings."""
    return {key: value for key, value in _pairs(link).items() if key in VIEW_KEYS or key.startswith(ELECTION)}


def spell(value: Any) -> str:
    """A value as links and `--set` write it. Numbers keep every digit."""
    if isinstance(value, list):
        return ",".join(map(spell, value))
    if isinstance(value, float):
        return repr(value).removesuffix(".0").replace("e+", "e")
    if value is None or isinstance(value, bool):
        return {None: "null", True: "true", False: "false"}[value]
    return str(value)


def query_of(changes: Mapping[str, Any]) -> str:
    return "&".join(f"{path}={quote(spell(value), safe=',')}" for path, value in changes.items())
