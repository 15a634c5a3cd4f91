"""The voters over one of their steps, as candidates and charts see them at any moment within it."""

from typing import NamedTuple

import numpy as np

from cvdash.model.jit import Array, hot_loop, kernel


class Crowd(NamedTuple):
    """The voters at one moment."""

    x: Array
    weight: Array
    flow: Array
    """Weight times velocity."""


class Passage(NamedTuple):
    """Particles move along cubics; or, with noise, stay on their grid while their weights change."""

    span: Array
    """When the step begins and ends."""
    on_grid: bool
    x: Array
    velocity: Array
    next_x: Array
    next_velocity: Array
    weight: Array
    next_weight: Array


def starting(x: Array, weight: Array, on_grid: bool) -> tuple[Passage, Crowd]:
    passage = Passage(
        np.zeros(2), on_grid, x.copy(), np.zeros_like(x), x.copy(), np.zeros_like(x), weight.copy(), weight.copy()
    )
    return passage, Crowd(x.copy(), weight.copy(), np.zeros_like(x))


@hot_loop
def look(passage: Passage, time: float, crowd: Crowd) -> None:
    """Fill `crowd` with the voters at `time`."""
    length = passage.span[1] - passage.span[0]
    s = (time - passage.span[0]) / length
    x, weight, flow = crowd
    if passage.on_grid:
        rate, outflow = (x[1] - x[0]) / length, 0.0
        for i in range(len(x)):
            gain = passage.next_weight[i] - passage.weight[i]
            weight[i] = passage.weight[i] + s * gain
            flow[i] = (outflow - gain / 2) * rate
            outflow -= gain
        return
    start, end, first, last = passage.x, passage.next_x, passage.velocity, passage.next_velocity
    a, b, c = s * s * (3 - 2 * s), length * s * (1 - s) ** 2, length * s * s * (s - 1)
    for i in range(len(x)):
        x[i] = start[i] + a * (end[i] - start[i]) + b * first[i] + c * last[i]
    a, b, c = 6 * s * (1 - s) / length, (1 - s) * (1 - 3 * s), s * (3 * s - 2)
    for i in range(len(x)):
        flow[i] = weight[i] * (a * (end[i] - start[i]) + b * first[i] + c * last[i])


@kernel
def top_speed(passage: Passage) -> float:
    fastest = 0.0
    for i in range(len(passage.x)):
        fastest = max(fastest, abs(passage.velocity[i]))
    return fastest
