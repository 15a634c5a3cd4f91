"""The plain engine: it solves the model's equations with SciPy.

`equations` joins the right-hand sides. `voter_steps` solves for the voters, given the candidates' paths, and
`candidate_steps` for the candidates, given the voters. `fixed_step` is the paper's own method instead.
"""

from collections.abc import Iterator
from typing import Any

import numpy as np

from cvdash.arrays import Array
from cvdash.model import candidates as candidate_model
from cvdash.model import electorate, noise
from cvdash.model.campaign import Observer, Piece, Samples, Shares, Voters
from cvdash.model.effort import Effort
from cvdash.model.events import Candidates
from cvdash.model.geometry import as_rows
from cvdash.model.own_functions import OwnFunctions
from cvdash.model.solver import candidate_steps, fixed_step, voter_steps
from cvdash.model.solver.equations import Equations, Path, State, Work
from cvdash.model.timeline import Stage

_FIRST_WINDOW = 1.0
_MOST_PASSES = 4
# A window's solution is held in memory, so with more particles the windows are shorter.
_PARTICLES_TIMES_WINDOW = 200_000


def _in_windows(equations: Equations, state: State, candidates: Candidates) -> Iterator[tuple[State, Piece, Path]]:
    """With error control, by waveform relaxation.

    Over a window of time the voters are solved for a guess at the candidates' paths, and then the candidates for those
    voters. Unless a force depends on the candidates, the guess does not matter. If one does, this is repeated with the
    paths that were found, until they agree.
    """
    longest = max(_PARTICLES_TIMES_WINDOW / state.x.size, 2) / max(equations.fastest_rate, 0.1)
    window, velocity = _FIRST_WINDOW, 0 * candidates.positions
    while candidates.time < equations.stage.end and not candidates.stopped:
        end = min(candidates.time + min(window, longest), equations.stage.end)
        guess = Path.straight(candidates, end, candidates.positions + (end - candidates.time) * velocity)
        for passes in range(1, _MOST_PASSES + 1):
            after, piece = voter_steps.solve(equations, state, guess, candidates.time, end)
            trial = candidates.copy()
            path = candidate_steps.solve(equations, piece, trial)
            if voter_steps.misplacement(equations, state, piece, guess, path) <= equations.tolerance / 2:
                vars(candidates).update(vars(trial))
                state, window = after, window * (4 if passes == 1 else 1.5 if passes == 2 else 1)
                velocity = (candidates.positions - path.at(end - (end - piece.start) / 4)[0]) / (
                    (end - piece.start) / 4
                )
                yield state, piece, path
                break
            guess = path
        else:
            window = (end - candidates.time) / 2


class PlainSolver:
    name = "plain"

    def __init__(self, first: Stage, effort: Effort, own: OwnFunctions, observe: Observer | None) -> None:
        own.refuse_conflicts(first.scenario)
        self.shares: Shares = candidate_model.shares
        self._work, self._own, self._observe = Work(first.scenario, effort), own, observe
        x, w = electorate.particles(first.scenario)
        origin, bands = x, None
        if first.scenario.noise:
            x, bands, origin = noise.onto_grid(first, x, w)
            w = bands.sum(axis=1)
        self._state = State(x, w, origin, bands, np.column_stack([as_rows(x).min(axis=0), as_rows(x).max(axis=0)]))
        self.voters = Voters(x, w, self._state.reached)

    def advance(self, stage: Stage, candidates: Candidates, times: Array) -> tuple[Samples, list[float]]:
        equations, rows = Equations(stage, self._own, self._work), list[tuple[Any, ...]]()
        method = fixed_step.steps if stage.scenario.time_step else _in_windows
        for state, piece, path in method(equations, self._state, candidates):
            self._state = state
            for time in times[len(rows) : np.searchsorted(times, candidates.time, side="right")]:
                positions, running = path.at(time)
                rows.append(
                    (
                        np.array(running, np.int64),
                        positions[running],
                        equations.shares(*piece.at(time), positions, running),
                    )
                )
            if self._observe:
                self._observe(piece)
        x, w = piece.at(candidates.time)
        self.voters = Voters(x, w, self._state.reached)
        samples = Samples._make(np.array([row[column] for row in rows]) for column in range(3))
        return samples, equations.shares(x, w, candidates.positions, candidates.running).tolist()
