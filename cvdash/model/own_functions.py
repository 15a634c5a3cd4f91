"""A user's own forces and strategies, written in Python: calling them, and checking what they return."""

from collections.abc import Callable, Iterable, Mapping
from numbers import Integral
from typing import Any, NamedTuple

import numpy as np

from cvdash.arrays import Array
from cvdash.model.effort import SimulationError
from cvdash.scenario import Scenario
from cvdash.scenario.errors import show

Function = Callable[[float, Array, Array, Array], Any]
"""f(t, voters, weights, candidates). A force gives a velocity for each voter, and a strategy one for its candidate."""

FARTHEST = 1e4
_FASTEST = 1e12


class OwnFunctions(NamedTuple):
    forces: tuple[Function, ...] = ()
    strategies: tuple[tuple[int, Function], ...] = ()
    """Each with its candidate's index."""

    def __bool__(self) -> bool:
        return bool(self.forces or self.strategies)

    @classmethod
    def validated(cls, scenario: Scenario, forces: Any = None, strategies: Any = None) -> "OwnFunctions":
        """From what a user passed as `forces` and as `strategies`."""
        listed = () if forces is None else tuple(forces) if isinstance(forces, Iterable) else (None,)
        if not all(map(callable, listed)):
            raise SimulationError("forces", f"forces is {show(forces)}, but must be a list of functions, such as [f].")
        by_index = {} if strategies is None else strategies
        if not isinstance(by_index, Mapping) or not all(map(callable, by_index.values())):
            message = (
                f"strategies is {show(strategies)}, but must map candidates' indices to functions, as {{0: f}} does."
            )
            raise SimulationError("strategies", message)
        for index in by_index:
            if not isinstance(index, Integral) or not 0 <= int(index) < len(scenario.candidates):
                count = len(scenario.candidates)
                message = f"strategies has the key {show(index)}, but there are {count} candidates, counted from 0."
                raise SimulationError("strategies", message)
        return cls(listed, tuple((int(index), function) for index, function in by_index.items()))

    def refuse_conflicts(self, scenario: Scenario) -> None:
        if self.forces and scenario.noise:
            message = f"noise is {scenario.noise:g}, but must be 0 with forces, which follow single particles."
            raise SimulationError("noise", message)
        if self.strategies and scenario.collision == "pass":
            message = "collision is 'pass', which allows no strategy of your own. Set choice to soft instead."
            raise SimulationError("collision", message)

    def on_voters(self, time: float, x: Array, w: Array, positions: Array) -> Array | float:
        """The sum of the forces."""
        # Only a trial step goes this far. The sudden stop has it refused, before a force overflows.
        if not self.forces or np.abs(x).max() > 2 * FARTHEST:
            return 0.0
        calls = enumerate(self.forces)
        return sum(_call("forces", number, force, x.shape, time, x, w, positions) for number, force in calls)

    def on_candidate(self, k: int, time: float, x: Array, w: Array, positions: Array) -> Array:
        return _call("strategies", k, dict(self.strategies)[k], positions[k].shape, time, x, w, positions)


def _call(field: str, key: int, function: Function, shape: tuple[int, ...], time: float, *arrays: Array) -> Array:
    x, w, positions = (array.copy() for array in arrays)
    returned = function(float(time), x, w, positions)
    try:
        velocity = np.asarray(returned)
    except ValueError:
        velocity = np.asarray(None)
    if velocity.dtype.kind not in "biuf":
        fault = f"{show(returned)}, but must return {'an array of real numbers' if shape else 'a real number'}"
    elif velocity.shape != shape:
        wanted = "the voters have" if field == "forces" else "a candidate's position has"
        fault = f"an array of shape {velocity.shape}, but {wanted} the shape {shape}"
    elif not np.isfinite(velocity).all():
        fault = f"{'NaN' if np.isnan(velocity).any() else 'an infinite velocity'} at t = {time:.4g}"
    elif np.abs(velocity.astype(np.float64)).max() > _FASTEST:
        fault = f"a velocity over {_FASTEST:g} at t = {time:.4g}"
    else:
        return velocity.astype(np.float64)
    name = f"{field}[{key}]" + (f", {function.__name__}," if hasattr(function, "__name__") else "")
    raise SimulationError(field, f"{name} returned {fault}.")
