"""Calls each entry of a part once, which loads its machine code, or else compiles it."""

from functools import partial
from typing import Any

import numpy as np

from cvdash.compiled import solver
from cvdash.compiled.entries import paper
from cvdash.model import campaign
from cvdash.model.density import Grid
from cvdash.model.effort import Effort
from cvdash.scenario import Scenario

_LINKS = {"paper": "", "extensions": "choice=soft&candidates.0.charisma=1"}


def warm_up(part: str) -> None:
    scenario, pieces = Scenario.from_link(f"particles=10&duration=0.1&{_LINKS[part]}"), list[campaign.Piece]()
    make_solver = partial(solver.CompiledSolver, scenario, effort=Effort(), observe=pieces.append, merge=True)
    positions, voters = campaign.solve(scenario, make_solver).candidates.positions, pieces[0].at(0)
    grid = Grid.spanning(-1, 1, 0.5, 10)
    pieces[0].densities(np.zeros(1), grid, np.zeros((1, len(grid.points))))
    solver.shares(scenario, *voters, positions, [0])
    solver.landscapes(scenario, *voters, positions, [0], positions)
    loaded: Any = paper if part == "paper" else solver.extensions()
    for function in vars(loaded).values():
        # An argument of another type is a bug. It should not cost a user half a minute, in silence.
        if hasattr(function, "disable_compile"):
            function.disable_compile()
