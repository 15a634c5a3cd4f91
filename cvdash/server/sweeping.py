"""This server's limits on a sweep that is asked for in one request. Its chunks take turns with everyone's maps."""

import random
from collections.abc import Sequence
from functools import partial

from cvdash.analysis import axes, cells, driver, sweeps
from cvdash.analysis.axes import Axis
from cvdash.analysis.cells import Cell, Changes
from cvdash.analysis.workers import Workers
from cvdash.scenario import InputError, Scenario
from cvdash.server import client, first_start
from cvdash.server.pools import ClientLeft
from cvdash.server.service import Service

_SAMPLED_CELLS = 40
# A sweep that was admitted on a sample is stopped if its cells turn out to need this many times the limit.
_SAMPLING_MARGIN = 2


def _admitted(here: Service, scenario: Scenario, changes: Changes) -> list[Scenario]:
    valid = cells.valid(scenario, changes)
    for each in valid:
        here.admit(each)
    return valid


def _too_much(here: Service, needs: str) -> InputError:
    return InputError(
        "vary",
        f"That sweep needs {needs} units of work, but this server's limit is {here.max_work:,} "
        "(CVDASH_MAX_WORK). Send it in parts, or use the command line, which has no such limit.",
    )


def admit(here: Service, scenario: Scenario, varied: Sequence[Axis]) -> Scenario:
    """Estimates the work from a sample of the cells, and returns the costliest of those."""
    sizes, chance = [len(axis.values) for axis in varied], random.Random(0)
    axes.check_size(sizes, here.settings.max_map_cells)
    first_start.require_compiler()
    picks = dict.fromkeys(tuple(map(chance.randrange, sizes)) for _ in range(_SAMPLED_CELLS))
    sample = _admitted(here, scenario, [sweeps.place(varied, indices).changes for indices in picks]) or [scenario]
    work = cells.grid_cost(sample, varied) * len(sample) / len(picks)
    if work > here.max_work:
        raise _too_much(here, f"about {work:,.0f}")
    return max(sample, key=cells.cost)


def as_text(here: Service, scenario: Scenario, varied: Sequence[Axis], costliest: Scenario) -> bytes:
    """The sweep's JSON."""
    limit = _SAMPLING_MARGIN * here.max_work
    budget = cells.Budget(limit)

    def compute(scenario: Scenario, changes: Changes) -> list[Cell]:
        if not budget.spend(_admitted(here, scenario, changes)):
            raise _too_much(here, f"over {limit:,}")
        return cells.run_chunk(scenario, changes, here.effort())

    def in_turn(scenario: Scenario, changes: Changes) -> list[Cell]:
        if budget.spent and client.has_left():
            raise ClientLeft
        return here.pools.slow.run(partial(compute, scenario, changes))

    # A chunk joins the pool's queue only when it is waited for, so a sweep takes one place there.
    pool = Workers(1, lambda scenario, changes: partial(in_turn, scenario, changes))
    finished = driver.run(pool, scenario, sweeps.chunks(costliest, varied, pool.size))
    return "".join(sweeps.json_pieces(scenario, varied, finished)).encode()
