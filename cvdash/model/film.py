"""What is kept of a run as it goes: evenly spaced frames, and a bounded log of events.

Frames are read off the steps and never shorten one, so a run is the same with or without them.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from cvdash.model.density import Lens, add_density
from cvdash.model.groups import share_sides
from cvdash.model.jit import Array, Record, copy, copy_record, kernel
from cvdash.model.passage import Crowd, Passage, look
from cvdash.model.special import count_below
from cvdash.model.votes import poll, share_if_moved

MOST_EVENTS = 1000
MEET, SPLIT = 0, 1
# Two who part and rejoin without ever being this far apart have only been jostled by the step error.
_VISIBLE_GAP = 1e-7


class Film(NamedTuple):
    """Leave an array empty, and it is not recorded."""

    time: Array
    positions: Array
    """By frame, from the left; `who` says whose each is."""
    who: NDArray[np.int64]
    shares: Array
    lens: Lens
    density: Array
    places: Array
    landscapes: Array
    events: Array
    """Rows of time, kind, and the two candidates."""


def blank(time: Array, count: int, lens: Lens, points: int = 0, places: Array | None = None) -> Film:
    places = np.zeros(0) if places is None else places
    frames = len(time)
    return Film(
        time,
        np.zeros((frames, count)),
        np.zeros((frames, count), np.int64),
        np.zeros((frames, count)),
        lens,
        np.zeros((frames, points)),
        places,
        np.zeros((frames, count, len(places))),
        np.zeros((MOST_EVENTS if frames else 0, 4)),
    )


@kernel
def _log(film: Film, race: Record, time: float, kind: int, k: int) -> None:
    row = race.meets + race.splits
    if row < len(film.events):
        film.events[row, 0], film.events[row, 1] = time, kind
        film.events[row, 2], film.events[row, 3] = race.who[k], race.who[k + 1]
    race.meets += kind == MEET
    race.splits += kind == SPLIT
    race.seen_together[k] = kind == MEET


@kernel
def note_events(film: Film, race: Record) -> None:
    for k in range(race.count - 1):
        gap = race.position[k + 1] - race.position[k]
        if gap == 0:
            race.last_together[k] = race.time
        if gap == 0 and not race.seen_together[k]:
            _log(film, race, race.time, MEET, k)
        elif gap > _VISIBLE_GAP and race.seen_together[k]:
            _log(film, race, race.last_together[k], SPLIT, k)


@kernel
def _frames_within(film: Film, start: float, end: float) -> tuple[int, int]:
    first, last = count_below(film.time, start), count_below(film.time, end)
    return first, last + (last < len(film.time) and film.time[last] == end)


@kernel
def note_positions(film: Film, before: Record, after: Record, bend: Array) -> None:
    """Fill in the frames that a step passes. `bend` is each candidate's lead, halfway, over a straight line."""
    first, last = _frames_within(film, before.time, after.time)
    for frame in range(first, last):
        s = (film.time[frame] - before.time) / max(after.time - before.time, 1e-300)
        for k in range(before.count):
            place = (1 - s) * before.position[k] + s * after.position[k] + 4 * s * (1 - s) * bend[k]
            if before.position[k] == after.position[k]:
                place = before.position[k]
            film.positions[frame, k] = max(place, film.positions[frame, k - 1]) if k else place
            film.who[frame, k] = before.who[k]


@kernel
def note_voters(film: Film, race: Record, spare: Record, passage: Passage, crowd: Crowd) -> None:
    """Complete the frames that the voters' step passes, whose positions are already in."""
    first, last = _frames_within(film, passage.span[0], race.time)
    for frame in range(first, last):
        look(passage, film.time[frame], crowd)
        if film.density.shape[1]:
            add_density(film.lens, crowd.x, crowd.weight, film.density[frame])
        copy_record(spare, race)
        for k in range(race.count):
            spare.position[k], spare.bonded[k] = film.positions[frame, k], True
            for j in range(race.count):
                if race.who[j] == film.who[frame, k]:
                    spare.opportunism[k] = race.opportunism[j]
        poll(spare, crowd)
        share_sides(spare)
        copy(film.shares[frame], spare.share)
        for k in range(race.count):
            for p in range(len(film.places)):
                film.landscapes[frame, k, p] = share_if_moved(spare, crowd, k, film.places[p])
