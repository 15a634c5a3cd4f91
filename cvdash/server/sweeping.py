"""A whole sweep in one request. Its chunks take turns with everyone's maps, at low priority."""

import contextlib
import math
import random
from collections.abc import Iterable, Sequence
from functools import partial

from cvdash.analysis import axes, cells, sweeps
from cvdash.analysis.axes import Axis
from cvdash.analysis.sweeps import Place
from cvdash.model.engine import estimated_work, history_key
from cvdash.scenario import InputError, Scenario
from cvdash.server import client
from cvdash.server.pools import ClientLeft
from cvdash.server.service import Service, as_json

_SAMPLED_CELLS = 40
# Of making a cell's scenario, and writing its ending.
_CELL_WORK = 0.1
# A sweep that was admitted on a sample is stopped if its cells turn out to need this many times the limit.
_SAMPLING_MARGIN = 2


def _admitted(here: Service, scenario: Scenario, places: Iterable[Place]) -> list[Scenario]:
    """The cells that are valid. The others cost nothing, and fail one by one, as they do in Python."""
    valid = []
    for place in places:
        with contextlib.suppress(InputError):
            valid.append(scenario.with_changes(place.changes))
    for each in valid:
        here.admit(each)
    return valid


def _too_much(here: Service, needs: str) -> InputError:
    return InputError(
        "vary",
        f"That sweep needs {needs} units of work, but this server's limit is {here.settings.max_work:,} "
        "(CVDASH_MAX_WORK). Send it in parts, or use the command line, which has no such limit.",
    )


def admit(here: Service, scenario: Scenario, varied: Sequence[Axis]) -> Scenario:
    """Estimates the work from a sample of the cells, and returns the costliest of those."""
    sizes, chance = [len(axis.values) for axis in varied], random.Random(0)
    axes.check_size(sizes, here.settings.max_map_cells)
    picks = dict.fromkeys(tuple(map(chance.randrange, sizes)) for _ in range(_SAMPLED_CELLS))
    sample = _admitted(here, scenario, (sweeps.place(varied, indices) for indices in picks)) or [scenario]
    voters, candidates = (sum(works) / len(picks) for works in zip(*map(estimated_work, sample), strict=True))
    shared = cells.shared_axes(sample[0], varied)
    histories = math.prod(size for size, is_shared in zip(sizes, shared, strict=True) if not is_shared)
    work = histories * voters + math.prod(sizes) * (candidates + _CELL_WORK)
    if work > here.settings.max_work:
        raise _too_much(here, f"about {work:,.0f}")
    return max(sample, key=lambda each: sum(estimated_work(each)))


def as_text(here: Service, scenario: Scenario, varied: Sequence[Axis], costliest: Scenario) -> bytes:
    """The JSON of `Sweep.to_dict`. It is written a chunk at a time, since the encoder keeps the interpreter's lock."""
    written: dict[int, bytes] = {}
    allowance = float(_SAMPLING_MARGIN * here.settings.max_work)

    def compute(chunk: list[Place]) -> None:
        nonlocal allowance
        works = [(history_key(each), *estimated_work(each)) for each in _admitted(here, scenario, chunk)]
        allowance -= sum({key: voters for key, voters, _ in works}.values()) + sum(work for *_, work in works)
        if allowance < 0:
            raise _too_much(here, f"over {_SAMPLING_MARGIN * here.settings.max_work:,}")
        endings = cells.run_chunk(scenario, [place.changes for place in chunk], here.effort())
        written.update((place.number, as_json(cell.to_dict())) for place, cell in zip(chunk, endings, strict=True))

    for chunk in sweeps.chunks(costliest, varied, 1):
        if written and client.has_left():
            raise ClientLeft
        here.pools.slow.run(partial(compute, chunk))
    listed = b",".join(written[number] for number in range(len(written)))
    return b'{"axes":%b,"cells":[%b]}' % (as_json([axis._asdict() for axis in varied]), listed)
