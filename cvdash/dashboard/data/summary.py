"""What was read: the histogram, what to doubt, and every row that was left out."""

import re
from collections.abc import Mapping
from typing import Any

from dash import html

from cvdash.dashboard.data import histograms, next_steps
from cvdash.dashboard.data.corrections import controls
from cvdash.dashboard.data.edits import SHOWN_WAVE, Reading
from cvdash.dashboard.data.phrases import LABELS, counted, help_text, in_page_words, with_minus
from cvdash.dashboard.widgets import Markup, Select, aria, button, dataset
from cvdash.surveys.options import checked_answers

# The correction that can bring rows back, by the reader's reason for dropping them.
_REMEDIES = {
    r"(non-answer|outside the scale): [-\d.]+$": "scale",
    r"(non-answer|not in the order): ": "order",
    r"no weight": "weight",
    r"no wave": "wave",
    r"no count": "count",
    r"more cells": "separator",
}
_ASSUMED_DIRECTION = "Nothing says which end is the left"


def _remedy(reason: str, survey: Mapping[str, Any], reading: Reading) -> html.Button | None:
    named = checked_answers("missing", reading.corrections.get("missing")) or []
    by_reason = next((field for pattern, field in _REMEDIES.items() if re.match(pattern, reason)), None)
    field = "missing" if reason.removeprefix("non-answer: ") in named else by_reason
    if field is None or field not in controls(survey, reading):
        return None
    return button(
        "Change", "quiet small", **aria(label=f"Change {LABELS[field]}, for {reason}"), **dataset(leads_to=field)
    )


def _dropped_rows(survey: Mapping[str, Any], reading: Reading) -> Any:
    if survey["rows"] == survey["valid"]:
        return help_text("No row was dropped.")
    rows = [
        html.Tr([html.Td(f"{count:,}"), html.Td(reason), html.Td(_remedy(reason, survey, reading))])
        for reason, count in sorted(survey["dropped"].items(), key=lambda dropped: -dropped[1])
    ]
    caption = html.Caption(f"{counted(survey['rows'] - survey['valid'], 'row')} dropped")
    return html.Table([caption, html.Tbody(rows)], className="dropped")


def _warning(message: str, survey: Mapping[str, Any], reading: Reading) -> html.P:
    if not message.startswith(_ASSUMED_DIRECTION):
        return html.P(in_page_words(message, controls(survey, reading)), className="notice")
    keep = button("That is correct", "small", name="reverse", value="false")
    swap = button("Swap the ends", "small", name="reverse", value="true")
    return html.P([html.Span(message), keep, swap], className="notice row")


def _wave_menu(waves: list[dict[str, Any]], chosen: str, reading: Reading) -> Select:
    options = [("", f"All {len(waves)} waves together"), *((wave["label"], wave["label"]) for wave in waves)]
    attributes = {"name": SHOWN_WAVE, **aria(label="Wave to start from")}
    return Select(reading.id("shown-wave"), options, chosen, attributes=attributes)


def layout(survey: Mapping[str, Any], reading: Reading, fit_key: str | None) -> html.Div:
    edges, waves = survey["edges"], survey["waves"]
    shown = next((wave for wave in waves if wave["label"] == reading.wave), survey)
    label = shown.get("label", "")
    people = "Shares" if shown["respondents"] is None else counted(shown["respondents"], "answer")
    mean = with_minus(f"{shown['mean']:z.4f}")
    facts = help_text(f"{people}, {'weighted ' if survey['weight'] else ''}mean {mean}", "facts")
    heading = html.Div([html.H4("What was read", tabIndex=-1), facts], className="row")

    top = histograms.tallest(edges, [wave["weights"] for wave in waves])
    bars = histograms.labelled_bars(edges, survey["labels"], shown["weights"], top)
    link, title = next_steps.histogram_link(edges, shown["weights"]), ", ".join(filter(None, [reading.title, label]))
    ways_on = [
        next_steps.explore_button(link, title, next_steps.poll_size(survey, shown)),
        fit_key and next_steps.fit_button(fit_key),
    ]
    parts = [
        html.Div([heading, _wave_menu(waves, label, reading) if len(waves) > 1 else None], className="spread"),
        Markup(["div", {}, bars, histograms.ends("← Left", "Right →")]),
        *(_warning(message, survey, reading) for message in survey["warnings"]),
        html.Div(ways_on, className="row next-steps"),
        _dropped_rows(survey, reading),
    ]
    return html.Div(parts, className="stack summary")
