"""A run as the browser receives it: figures, words and frames, in one compact message."""

import hashlib
import math
import struct
import threading
from collections.abc import Hashable
from functools import cache, lru_cache
from typing import Any

import numpy as np
from cachetools import LRUCache, cached
from pydantic_core import to_json

from cvdash import engine
from cvdash.analysis import divisions, story, verdict
from cvdash.arrays import Array
from cvdash.charts import aims, labels, paths, plane, theme, timeline
from cvdash.charts.wording import number
from cvdash.model import candidates
from cvdash.runs import Run, primaries
from cvdash.scenario import Scenario, links, lists, recent, scheduling, soft
from cvdash.scenario.paths import flatten
from cvdash.scenario.presets import PRESETS
from cvdash.scenario.scenario import changes_from_default, changes_to_reach

_TURNOUT_POINTS = 400
_density_scales: LRUCache[str, tuple[Array, float]] = LRUCache(4096)


def pack(message: dict[str, Any]) -> bytes:
    """The length of a JSON header, the header, then its arrays. `assets/shared/unpack.js` is the other half.

    Floats go as 32 bits. Tables of whole numbers go as each row's change from the last, which compresses well.
    """
    body = bytearray()
    placed: dict[int, dict[str, Any]] = {}

    def place(array: Any) -> dict[str, Any]:
        if id(array) not in placed:
            whole = array.dtype.kind != "f"
            placed[id(array)] = {"packed": "whole" if whole else "float", "at": len(body), "shape": array.shape}
            sent = array.astype("<u2" if whole else "<f4")
            if whole:
                sent[1:] = np.diff(sent, axis=0)
            body.extend(sent.tobytes())
            body.extend(bytes(-len(body) % 4))
        return placed[id(array)]

    # `json.dumps` takes twice as long, which is a tenth of a slider's whole request.
    header = to_json(message, fallback=place)
    header += b" " * (-len(header) % 4)
    return struct.pack("<I", len(header)) + header + body


def _electorate_layout(scenario: Scenario, opinions: tuple[float, float]) -> dict[str, Any]:
    """assets/stage/density.js scales each moment's density to fit this upright axis."""
    voters = theme.axis("Voters, scaled", (0, 1), tickvals=[], ticktext=[], fixedrange=True)
    issue = theme.text(divisions.axis_names(scenario)[0]) or "← left   Opinion   right →"
    return theme.layout(theme.axis(issue, opinions), voters)


@cache
def _presets_by_link() -> dict[str, str]:
    """A preset's own link may be spelt in other words than a run's."""
    return {links.query_of(changes_from_default(Scenario.from_preset(name))): name for name in PRESETS}


def _what_names_depend_on(scenario: Scenario, values: dict[str, Any]) -> tuple[Any, ...]:
    named = tuple((candidate.name, candidate.color) for candidate in scenario.candidates)
    symbols = tuple(story.opportunism_symbols(scenario))
    changed = tuple(change.path for change in scenario.timeline)
    return *values, scenario.dimensions, scenario.electorate.shape, scenario.axes, named, symbols, changed


@cached(LRUCache(256), key=_what_names_depend_on, lock=threading.Lock())
def _names(scenario: Scenario, _values: dict[str, Any]) -> dict[str, Any]:
    """No drag changes these, and they would take a fifth of its time on the server."""
    names = labels.all_names(scenario)
    return {
        "labels": names,
        "timing": {path: kind for path in names if (kind := scheduling.timing(path))},
        "colors": lists.colors(scenario),
        "looks": [look._asdict() for look in theme.looks(scenario)],
        "structure": lists.structure(scenario),
    }


def _for_controls(scenario: Scenario) -> dict[str, Any]:
    fields = scenario.to_dict()
    values = dict(flatten(fields))
    link = links.query_of(changes_to_reach(values))
    recent.keep(link, scenario)
    return {
        "link": link,
        "scenario": fields,
        "values": values,
        "fields": timeline.fields(scenario),
        "marks": [mark._asdict() for mark in timeline.marks(scenario)],
        "preset": _presets_by_link().get(link, ""),
        **_names(scenario, values),
    }


@lru_cache(256)
def _digest(key: Hashable) -> str:
    return hashlib.sha256(repr((engine.VERSION, key)).encode()).hexdigest()[:24]


def voters_key(scenario: Scenario, engine_name: str) -> str:
    """Runs with equal keys have the same voters in every frame. A browser says which it has, and is spared them."""
    return _digest((engine_name, engine.voters_key(scenario)))


def known(name: str) -> dict[str, str]:
    """Stands in a message for the entry of this name in the one that the browser already has."""
    return {"packed": "known", "name": name}


def _camps_in_words(run: Run) -> str:
    camps = (f"{number('share', each.weight)} near {number('position', each.position)}" for each in run.final.clusters)
    return f"The electorate along the opinion axis. At the end its camps are: {', '.join(camps)}."


def _turnout(scenario: Scenario, longest_distance: float) -> dict[str, Any]:
    # Under the soft choice, exponential turnout starts to fall only beyond the smoothing.
    farthest = min(longest_distance, 10 * scenario.loyalty + scenario.smoothing * (scenario.choice == "soft"))
    return {"farthest": farthest, "chance": candidates.turnout(scenario, np.linspace(0, farthest, _TURNOUT_POINTS))}


def _stages(run: Run, longest_distance: float) -> list[dict[str, Any]]:
    stages = timeline.stage_messages(run)
    by_loyalty = {settings.loyalty: settings for settings, _ in stages}
    turnouts = {loyalty: _turnout(settings, longest_distance) for loyalty, settings in by_loyalty.items()}
    return [{**message, "turnout": turnouts[settings.loyalty]} for settings, message in stages]


@cached(_density_scales, key=lambda run: voters_key(run.scenario, run.engine), lock=threading.Lock())
def _density_scale(run: Run) -> tuple[Array, float]:
    return paths.occupied(run), paths.height_unit(run)


@cached(LRUCache(1024), key=lambda run: voters_key(run.scenario, run.engine), lock=threading.Lock())
def _median_path(run: Run) -> Array:
    return aims.median_path(run)


def _on_the_line(run: Run, has_voters: bool, shares: dict[str, Any]) -> dict[str, Any]:
    occupied, unit = _density_scale(run)
    opinions = paths.opinion_range(run, occupied)
    levels = known("heights") if has_voters else paths.heights(run)
    return {
        "description": _camps_in_words(run),
        "positions": run.positions,
        "order": run.order,
        "grid": run.grid,
        "heights": levels,
        "heightUnit": unit,
        "tallest": (unit * paths.HEIGHT_LEVELS) ** 2,
        "stages": _stages(run, opinions[1] - opinions[0]),
        "electorate": _electorate_layout(run.scenario, opinions),
        "pathsFigure": paths.paths(run, levels, opinions),
        "sharesFigure": shares,
    }


def _in_the_plane(run: Run, has_voters: bool, shares: dict[str, Any]) -> dict[str, Any]:
    voters = {name: known(name) for name in plane.VOTERS} if has_voters else plane.voters(run)
    entries = plane.entries(run, voters, shares)
    low, high = entries["electorate"]["xaxis"]["range"]
    return {**entries, "stages": _stages(run, math.sqrt(2) * (high - low))}


def packed(run: Run, *, has_voters: bool = False, softened: bool = False) -> bytes:
    """`softened` is whether the soft choice has just been set for the user, who is then told."""
    in_its_space = _on_the_line if run.scenario.dimensions == 1 else _in_the_plane
    in_parties = primaries.shares(run)
    return pack(
        {
            **_for_controls(run.scenario),
            "voters": voters_key(run.scenario, run.engine),
            "engine": run.engine,
            "speedingUp": run.engine == "plain" and engine.current() == "plain" and engine.can_compile(),
            "sentence": story.sentences(run),
            "comparison": verdict.comparison(run.scenario, run.final),
            "adjusted": soft.ADJUSTMENT if softened else None,
            "climbs": aims.landscape_words(run.scenario),
            "median": _median_path(run) if aims.is_median_marked(run.scenario) else None,
            "warnings": [
                {"field": field, "message": labels.in_page_words(message, field, run.scenario)}
                for field, message in run.warnings
            ],
            "events": [event.to_dict() for event in run.events],
            "final": run.final.to_dict(),
            "time": run.time,
            "shares": run.shares,
            "primaryShares": in_parties,
            **in_its_space(run, has_voters, paths.shares(run, in_parties)),
        }
    )
