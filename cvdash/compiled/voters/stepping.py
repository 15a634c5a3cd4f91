"""One explicit step of the voters: Bogacki and Shampine's 3(2) pair, or the midpoint rule, its first two stages."""

import math

from cvdash.arrays import Array
from cvdash.compiled.cost import OVERHEAD_PARTICLES
from cvdash.compiled.jit import Record, compiled
from cvdash.compiled.special import copy
from cvdash.compiled.steps import ON_GRID, Steps, table_of
from cvdash.compiled.voters import merging, noise
from cvdash.compiled.voters.arrays import (
    DRIFTING_WEIGHT,
    K2,
    K3,
    MOST_PULLS,
    NEXT_VELOCITY,
    NEXT_WEIGHT,
    NEXT_X,
    ORIGIN,
    STAGE,
    VELOCITY,
    WEIGHT,
    Arrays,
    Peers,
    X,
)
from cvdash.model.noise import nodes_moved
from cvdash.model.solver.fixed_step import ROUNDING

compiled(nodes_moved)


@compiled
def _velocities(peers: Peers, settings: Record, rows: Array, x: Array, s: float, velocity: Array) -> None:
    """dX/dt for voters at `x`, when the fraction s of the step has passed: their peers, and `model.forces`."""
    n, origin = settings.count, rows[ORIGIN]
    w = rows[DRIFTING_WEIGHT if settings.noise else WEIGHT]
    if settings.reach == 0:
        for i in range(len(x)):
            velocity[i] = 0.0
    else:
        peers(settings, x.ctypes, w.ctypes, velocity.ctypes)

    for k in range(MOST_PULLS):
        strength, reach, path = settings.pull_strength[k], settings.pull_reach[k], settings.pull_path[k]
        toward_x, toward_y = (
            path[0, 0] + s * (path[0, 1] + s * path[0, 2]),
            path[1, 0] + s * (path[1, 1] + s * path[1, 2]),
        )
        if strength and settings.dimensions == 1:
            for i in range(len(x)):
                velocity[i] += strength * max(1 - abs(toward_x - x[i]) / reach, 0.0) * (toward_x - x[i])
        elif strength:
            y, velocity_y = x[n:], velocity[n:]
            for i in range(len(y)):
                dx, dy = toward_x - x[i], toward_y - y[i]
                pull = strength * max(1 - math.sqrt(dx * dx + dy * dy) / reach, 0.0)
                velocity[i] += pull * dx
                velocity_y[i] += pull * dy
    rate = settings.stubbornness
    if rate > 0:
        for i in range(len(x)):
            velocity[i] += rate * (origin[i] - x[i])


@compiled
def _restore_order(x: Array) -> float:
    """On the line. Returns the worst overtaking that it undid."""
    disordered, worst = False, 0.0
    for i in range(len(x) - 1):
        disordered |= x[i] > x[i + 1]
    for i in range(len(x) - 1 if disordered else 0):
        if x[i] > x[i + 1]:
            worst, x[i + 1] = max(worst, x[i] - x[i + 1]), x[i]
    return worst


@compiled
def _is_too_long(settings: Record, rows: Array, step: float, overtaking: float) -> bool:
    """As in `model.solver.fixed_step`."""
    n, agreement = settings.count, 0.0
    if settings.dimensions == 1:
        return bool(max(overtaking, _restore_order(rows[STAGE])) > ROUNDING)
    for i in range(n):
        agreement += rows[WEIGHT, i] * (rows[VELOCITY, i] * rows[K2, i] + rows[VELOCITY, n + i] * rows[K2, n + i])
    rate = settings.stubbornness + (settings.reach > 0)
    for k in range(MOST_PULLS):
        rate += settings.pull_strength[k]
    return bool((step**2 * agreement < -1e-10 and step * rate > 2) or step * settings.stubbornness > 2)


@compiled
def _largest_square(values: Array, others: Array) -> float:
    """Of values[i]² + others[i]². Four maxima are kept, so that the processor can work on them at once."""
    a = b = c = d = 0.0
    for i in range(len(values)):
        a, b, c, d = b, c, d, max(a, values[i] * values[i] + others[i] * others[i])
    return max(max(a, b), max(c, d))


@compiled
def try_step(peers: Peers, voters: Arrays) -> float:
    """Find the voters at `next_time`. Returns the error estimate; for a fixed step, 0, or ∞ if it is far too long."""
    settings, rows = voters.settings[0], voters.rows
    n, size, h = settings.count, settings.count * settings.dimensions, settings.next_time - settings.time
    x, stage, next_x = rows[X][:size], rows[STAGE][:size], rows[NEXT_X][:size]
    k1, k2, k3, k4 = rows[VELOCITY][:size], rows[K2][:size], rows[K3][:size], rows[NEXT_VELOCITY][:size]
    settings.work += (n + OVERHEAD_PARTICLES) * settings.particle_cost
    if settings.noise:
        noise.before_drift(voters, h)
    if settings.noise or not settings.velocity_is_known:
        _velocities(peers, settings, rows, x, 0.0, k1)
        settings.velocity_is_known = True

    for i in range(size):
        stage[i] = x[i] + h / 2 * k1[i]
    _velocities(peers, settings, rows, stage, 0.5, k2)
    if settings.time_step:
        for i in range(size):
            next_x[i] = x[i] + h * k2[i]
    else:
        for i in range(size):
            stage[i] = x[i] + 0.75 * h * k2[i]
        _velocities(peers, settings, rows, stage, 0.75, k3)
        for i in range(size):
            next_x[i] = x[i] + h * (2 / 9 * k1[i] + 1 / 3 * k2[i] + 4 / 9 * k3[i])
    overtaking = _restore_order(next_x) if settings.dimensions == 1 else 0.0
    _velocities(peers, settings, rows, next_x, 1.0, k4)

    speed = math.sqrt(_largest_square(k1[:n], k1[size - n :]) / (3 - settings.dimensions))
    if settings.noise:
        noise.after_drift(voters, h)
        speed = min(speed, nodes_moved(rows[WEIGHT], rows[NEXT_WEIGHT]) * (x[1] - x[0]) / h)
    settings.speed = speed
    if settings.time_step:
        return math.inf if _is_too_long(settings, rows, h, overtaking) else 0.0
    # The difference from the pair's second-order result.
    for i in range(size):
        stage[i] = -5 / 72 * k1[i] + k2[i] / 12 + k3[i] / 9 - k4[i] / 8
    return float(h * math.sqrt(_largest_square(stage, stage) / 2))


@compiled
def choose_next_time(voters: Arrays) -> None:
    settings = voters.settings[0]
    if settings.time_step:
        is_last = settings.fixed_step == settings.last_fixed_step
        settings.next_time = settings.end if is_last else (settings.fixed_step + 1) * settings.time_step
        return
    step, sigma, remaining = min(settings.step, settings.longest_step), settings.smoothing, settings.end - settings.time
    if settings.noise:
        # Weights are interpolated linearly over a step, so neither drift nor diffusion may change them much.
        drifting = max(sigma, voters.rows[X, 1] - voters.rows[X, 0]) / (settings.speed + 1e-100)
        step = min(step, drifting, sigma**2 / (2 * settings.noise) + settings.time / 5)
    # Two even steps do better than a full one and a tiny one.
    settings.next_time = settings.end if step >= remaining else settings.time + min(step, remaining / 2)


@compiled
def store(voters: Arrays, steps: Steps, number: int) -> None:
    settings, rows = voters.settings[0], voters.rows
    n = settings.count
    merged, columns = rows, n
    merges = settings.merging_cell > 0 and settings.dimensions == 1 and not settings.noise
    if merges:
        merged, columns = merging.on_the_line(rows, settings.merging_cell)
    steps.time[number], steps.time[number + 1], steps.speed[number] = settings.time, settings.next_time, settings.speed
    steps.offset[number + 1] = steps.offset[number] + steps.rows * columns
    table = table_of(steps, number)
    for row in range(steps.rows):
        if merges:
            copy(table[row], merged[row])
        elif row == 0 or (steps.rows == ON_GRID and row == 2):
            copy(table[row], rows[NEXT_WEIGHT if row else WEIGHT])
        else:
            # For each axis: X, VELOCITY, NEXT_X and NEXT_VELOCITY.
            copy(table[row], rows[X + (row - 1) % 4][(row - 1) // 4 * n :])
    for i in range(len(voters.merged_into)):
        steps.merged_into[number, i] = voters.merged_into[i]


@compiled
def accept(voters: Arrays) -> None:
    """Make the end of the step the start of the next."""
    settings, rows = voters.settings[0], voters.rows
    n, size = settings.count, settings.count * settings.dimensions
    settings.time, settings.fixed_step = settings.next_time, settings.fixed_step + 1
    if settings.noise:
        noise.accept(voters)
        copy(rows[WEIGHT], rows[NEXT_WEIGHT])
        return
    copy(rows[X][:size], rows[NEXT_X])
    copy(rows[VELOCITY][:size], rows[NEXT_VELOCITY])
    for axis in range(settings.dimensions):
        low, high = settings.reached[axis, 0], settings.reached[axis, 1]
        # On the line, the first and the last particle are the extremes.
        for i in range(axis * n, (axis + 1) * n, n - 1 if settings.dimensions == 1 else 1):
            low, high = min(low, rows[X, i]), max(high, rows[X, i])
        settings.reached[axis, 0], settings.reached[axis, 1] = low, high
    if settings.dimensions == 2 and settings.merging_cell:
        merging.in_the_plane(voters)
