"""Picks the engine for a run: `model.solver`, which is plain, or `compiled`. They agree to the solvers' accuracy.

Compiled code is used whenever it is ready. Until then, a few runs are made by the plain engine, which answers sooner
than the compiler would. A program that wants many waits for the compiler, and a server has it work in the background.
"""

import os
import sys
from collections.abc import Callable, Hashable, Sequence
from functools import partial

import numpy as np

from cvdash.arrays import Array
from cvdash.compiled import code_cache, loading, scope
from cvdash.compiled import cost as compiled_cost
from cvdash.model import campaign, landscapes, timeline
from cvdash.model import candidates as candidate_model
from cvdash.model.campaign import Observer, Solution
from cvdash.model.effort import Effort
from cvdash.model.outcome import Final
from cvdash.model.own_functions import OwnFunctions
from cvdash.model.solver import PlainSolver
from cvdash.model.solver import cost as plain_cost
from cvdash.scenario import InputError, Scenario
from cvdash.scenario.errors import show

ENGINES = ("plain", "compiled")

VERSION = code_cache.SOURCE
"""It changes with any line of either engine."""

NO_FUNCTIONS = OwnFunctions()

# A program waits for the compiler once its plain runs have taken this much work, or if one run alone would take that.
_WORK_OF_A_FEW_RUNS, _WORK_OF_COMPILING = 5_000.0, 30_000.0
_WORK_OF_A_DRAW = 1e-4
_NO_TIMES = np.zeros(0)

_plain_work = 0.0
_never_waits = False


def requested(engine: str | None = None) -> str | None:
    """The engine that was asked for by name, here or in the environment."""
    field, name = (
        ("engine", engine) if engine is not None else ("CVDASH_ENGINE", os.environ.get("CVDASH_ENGINE") or None)
    )
    if name is not None and name not in ENGINES:
        raise InputError(field, f"{field} is {show(name)}, but must be plain or compiled.")
    return name


def _parts_for(scenario: Scenario) -> Sequence[str]:
    is_extended = scenario.choice == "soft" or timeline.voters_feel_candidates(scenario)
    return code_cache.PARTS if is_extended else code_cache.PARTS[:1]


def is_compiled(scenario: Scenario | None = None) -> bool:
    """Whether the code for this scenario, or all of it, is ready."""
    return all(map(loading.is_ready, _parts_for(scenario) if scenario else code_cache.PARTS))


def can_compile() -> bool:
    return requested() != "plain" and not loading.obstacle()


def current() -> str:
    """The engine that the default scenario would get now, with no waiting."""
    return "compiled" if can_compile() and loading.is_ready(code_cache.PARTS[0]) else "plain"


def wait_for_compiler(scenario: Scenario | None = None, *, required: bool = False) -> bool:
    """Returns whether there is now compiled code for this scenario, or for all."""
    if not is_compiled(scenario) and not loading.obstacle():
        print("Compiling the model. This takes about a minute, the first time only...", file=sys.stderr, flush=True)
    if (ready := loading.wait_for(_parts_for(scenario) if scenario else code_cache.PARTS)) or not required:
        return ready
    raise InputError("engine", f"The model cannot be compiled: {loading.obstacle()}. Use the plain engine.")


def serve_without_waiting() -> None:
    """For a server, before it forks. It loads what is on disk; each worker then calls `compile_in_background`."""
    global _never_waits
    if requested() == "compiled":
        wait_for_compiler(required=True)
    _never_waits = True
    if can_compile():
        is_compiled()


def compile_in_background() -> None:
    if can_compile():
        loading.start_in_background(os.getpid())


def choose(
    scenario: Scenario, engine: str | None = None, own: OwnFunctions = NO_FUNCTIONS, *, many: bool = False
) -> str:
    """The engine for this scenario, or for `many` like it. What only the plain engine can run always goes there."""
    global _plain_work
    wanted = requested(engine)
    if wanted == "plain" or own or not scope.covers(scenario):
        return "plain"
    if is_compiled(scenario):
        return "compiled"
    if wanted is None and not many and not _never_waits:
        before, work = _plain_work, sum(plain_cost.estimate(scenario))
        _plain_work, many = before + work, before > _WORK_OF_A_FEW_RUNS or work > _WORK_OF_COMPILING
    waits = wanted == "compiled" or (many and not _never_waits)
    return "compiled" if waits and wait_for_compiler(scenario, required=wanted == "compiled") else "plain"


def solve(
    scenario: Scenario,
    effort: Effort,
    times: Array = _NO_TIMES,
    own: OwnFunctions = NO_FUNCTIONS,
    observe: Observer | None = None,
    *,
    every_particle: bool = False,
) -> Solution:
    """With frames at the `times`. `observe` is shown the voters, a piece at a time."""
    if choose(scenario, effort.engine, own) == "plain":
        return campaign.solve(scenario, partial(PlainSolver, effort=effort, own=own, observe=observe), times)
    from cvdash.compiled.solver import CompiledSolver

    solver = partial(CompiledSolver, scenario, effort=effort, observe=observe, merge=not every_particle)
    return campaign.solve(scenario, solver, times)


def final(scenario: Scenario, effort: Effort, own: OwnFunctions = NO_FUNCTIONS) -> Final:
    return solve(scenario, effort, own=own).final


def shares_function(engine: str) -> campaign.Shares:
    if engine == "plain":
        return candidate_model.shares
    from cvdash.compiled import solver

    return solver.shares


def landscape_function(engine: str) -> Callable[..., Array]:
    if engine == "plain":
        return landscapes.heights
    from cvdash.compiled import solver

    return solver.landscapes


def voters_key(scenario: Scenario) -> Hashable:
    """Scenarios with equal keys have the same voters. A force that is only in `model/` may use the candidates."""
    return timeline.voters_key(scenario) if scope.covers(scenario) else scenario


def _is_plain(scenario: Scenario, engine: str | None) -> bool:
    return (engine == "plain" if engine else not can_compile()) or not scope.covers(scenario)


def estimated_work(scenario: Scenario, engine: str | None = None) -> tuple[float, float]:
    """Roughly what a run takes, in milliseconds of one core: the voters' part and the candidates'.

    By default, that is on the engine which this process has or is going to have.
    """
    voters, candidates = (plain_cost if _is_plain(scenario, engine) else compiled_cost).estimate(scenario)
    return voters + (scenario.sample or 0) * _WORK_OF_A_DRAW, candidates


def landscape_work(scenario: Scenario) -> float:
    """Of every candidate's landscape at one place and time, before any particles have merged."""
    if _is_plain(scenario, None):
        soft = scenario.choice == "soft"
        return (
            plain_cost.of_candidates(scenario) * len(scenario.candidates)
            if soft
            else plain_cost.of_shares(scenario) / 4
        )
    playing_to_win = sum(candidate.strategy == "win" for candidate in scenario.candidates)
    each = compiled_cost.of_particle_shares(scenario) + playing_to_win * compiled_cost.of_particle_chances(scenario)
    return (scenario.particles + 20) * each
