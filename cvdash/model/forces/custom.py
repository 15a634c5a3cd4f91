"""A user's own forces, written in Python. Compiled code calls them through a C function pointer."""

import ctypes
from collections.abc import Callable, Iterable, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from cvdash.model.jit import Array, call_back, compiled, copy
from cvdash.model.outcome import SimulationError
from cvdash.scenario import Scenario
from cvdash.scenario.errors import show

Force = Callable[[float, Array, Array, Array], Any]
"""f(t, voters, weights, candidates): the velocity to add to each voter."""

_FARTHEST, _FASTEST = 1e4, 1e12
_SIGNATURE = ctypes.CFUNCTYPE(ctypes.c_int32, ctypes.c_double)


class Custom(NamedTuple):
    address: int
    """Of the function to call; 0 when there are no such forces."""
    stiffness: float
    """It is not known, so it is taken to be that of the peers, and the error control sees to the rest."""
    arguments: Array
    """The time, and then the voters' positions."""
    velocity: Array
    flags: NDArray[np.bool_]
    """By `FAILED` and `OVERTAKEN`."""
    stop: NDArray[np.bool_]
    """The time loop's flag."""


FAILED, OVERTAKEN = range(2)
NONE = Custom(0, 0.0, np.zeros(0), np.zeros(0), np.zeros(2, np.bool_), np.zeros(1, np.bool_))


@compiled
def add(custom: Custom, span: Array, fraction: float, x: Array, velocity: Array) -> None:
    """dX_i/dt += the user's forces, when `fraction` of the step over `span` has passed."""
    if custom.address == 0 or custom.stop[0]:
        return
    custom.arguments[0] = span[0] + fraction * (span[1] - span[0])
    copy(custom.arguments[1:], x)
    # Python clears this flag last of all, so an interruption at any moment leaves it set.
    custom.flags[FAILED] = True
    call_back(custom.address, fraction)
    if custom.flags[FAILED]:
        custom.stop[0] = True
        return
    for i in range(len(x)):
        velocity[i] += custom.velocity[i]


@compiled
def check_order(custom: Custom, overtaking: float, error: float) -> None:
    """Stop if voters on the line overtook each other by much more than the error of a fair step could explain."""
    if custom.address != 0 and error < 1e-4 and overtaking > 20 * error + 1e-7:
        custom.flags[OVERTAKEN] = custom.stop[0] = True


def listed(forces: Any) -> tuple[Force, ...]:
    """What a user passed as `forces`, checked."""
    given = () if forces is None else tuple(forces) if isinstance(forces, Iterable) else (None,)
    if not all(map(callable, given)):
        raise SimulationError("forces", f"forces is {show(forces)}, but must be a list of functions, such as [f].")
    return given


class Caller:
    """The Python side of `Custom`, for one scenario: it calls the forces and checks what they return."""

    def __init__(self, scenario: Scenario, forces: Sequence[Force]) -> None:
        if scenario.noise:
            raise SimulationError(
                "noise", f"noise is {scenario.noise:g}, but must be 0 with forces, which follow single particles."
            )
        self._forces, self._dimensions = list(forces), scenario.dimensions
        self._fixed_step = scenario.time_step is not None
        self.low, self.high = np.full(self._dimensions, np.inf), np.full(self._dimensions, -np.inf)
        """On each axis, the range that the voters have visited."""

    def points(self, flat: Array) -> Array:
        """A copy, shaped as users see it: (n,) on the line, and (n, 2) in the plane."""
        return flat.copy() if self._dimensions == 1 else flat.reshape(2, -1).T.copy()

    def visit(self, x: Array) -> None:
        by_axis = x.reshape(self._dimensions, -1)
        self.low, self.high = np.minimum(self.low, by_axis.min(axis=1)), np.maximum(self.high, by_axis.max(axis=1))

    def velocity(self, time: float, x: Array, weight: Array, candidates: Array, at_start: bool) -> Array:
        """The forces' sum. The start of a step is on the solution; under error control, a later stage may not be."""
        total, farthest = np.zeros(len(x)), np.abs(x).max()
        if at_start:
            self.visit(x)
        if farthest > _FARTHEST and (at_start or self._fixed_step):
            raise SimulationError("forces", f"forces drive voters beyond ±{_FARTHEST:,.0f} by t = {time:.4g}.")
        if farthest > 2 * _FARTHEST:
            # The sudden stop makes the error control refuse this step, before a force overflows.
            return total
        for number, force in enumerate(self._forces):
            voters = self.points(x)
            name = f"forces[{number}]" + (f", {force.__name__}," if hasattr(force, "__name__") else "")
            returned = force(time, voters, weight.copy(), self.points(candidates))
            total += _checked(name, returned, voters.shape, time).T.ravel()
        return total


def _checked(name: str, returned: Any, shape: tuple[int, ...], time: float) -> Array:
    try:
        velocity = np.asarray(returned)
    except ValueError:
        velocity = np.asarray(None)
    if velocity.dtype.kind not in "biuf":
        raise SimulationError("forces", f"{name} returned {show(returned)}, but must return an array of real numbers.")
    if velocity.shape != shape:
        raise SimulationError(
            "forces", f"{name} returned an array of shape {velocity.shape}, but the voters have the shape {shape}."
        )
    if not np.isfinite(velocity).all():
        kind = "NaN" if np.isnan(velocity).any() else "an infinite velocity"
        raise SimulationError("forces", f"{name} returned {kind} at t = {time:.4g}.")
    if np.abs(velocity).max() > _FASTEST:
        raise SimulationError("forces", f"{name} returned a velocity over {_FASTEST:g} at t = {time:.4g}.")
    return velocity


class Connection:
    """One pass of the time loop. An exception cannot cross compiled code, so it waits here until the loop has ended."""

    def __init__(self, caller: Caller, weight: Array, candidates: Array, stop: NDArray[np.bool_]) -> None:
        arguments = np.zeros(1 + weight.size * len(caller.low))
        velocity, flags = np.zeros(len(arguments) - 1), np.zeros(2, np.bool_)
        errors: list[BaseException] = []

        def call(fraction: float) -> int:
            try:
                time, x = float(arguments[0]), arguments[1:]
                velocity[:] = caller.velocity(time, x, weight, candidates, at_start=fraction == 0)
                flags[FAILED] = False
            except BaseException as error:
                errors.append(error)
            return 0

        self._errors, self._pointer = errors, _SIGNATURE(call)
        address = ctypes.cast(self._pointer, ctypes.c_void_p).value
        self.custom = Custom(address or 0, 1.0, arguments, velocity, flags, stop)

    def raise_any_error(self) -> None:
        if self.custom.flags[FAILED]:
            raise self._errors[0] if self._errors else KeyboardInterrupt
        if self.custom.flags[OVERTAKEN]:
            raise SimulationError(
                "forces",
                f"forces make voters overtake each other near t = {self.custom.arguments[0]:.4g}. On the line they "
                "must keep their order, as they do if a force is a continuous function of a voter's position.",
            )
