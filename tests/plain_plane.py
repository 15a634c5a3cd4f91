"""The plane written as plainly as possible, to check the engine against. Points are rows (x, y)."""

import numpy as np
from scipy.special import softmax


def shares(scenario, points, weight, places):
    sigma, gamma = scenario.smoothing, scenario.loyalty
    squares = np.sum((points - places[:, None]) ** 2, axis=2)
    r = np.sqrt(squares + sigma**2)
    turnout = np.exp((sigma - r) / gamma if scenario.turnout == "exponential" else -squares / (2 * gamma**2))
    return (softmax(-r / sigma, axis=0) * turnout) @ weight


def _pull(points, sources, strengths, eta):
    d = sources - points[:, None]
    return np.einsum("ij,j,ija->ia", eta(np.linalg.norm(d, axis=2)), strengths, d)


def midpoint(scenario, start, weight, spacing):
    """The voters and the candidates at the end. Gradients are taken by differences."""
    nu, step = scenario.open_mindedness, scenario.time_step
    eta = {
        "tent": lambda z: np.maximum(1 - z / nu, 0),
        "step": lambda z: np.clip((nu - z) / spacing + 0.5, 0, 1),
        "exponential": lambda z: np.exp(-z / nu),
    }[scenario.interaction]

    def rates(points, places):
        pulls = [(each.position, each.strength, each.reach) for each in scenario.media]
        pulls += [(at, each.charisma, each.reach or nu) for at, each in zip(places, scenario.candidates, strict=True)]
        sources, strengths, reaches = map(np.array, zip(*pulls, strict=True))
        voters = _pull(points, points, weight, eta) + scenario.stubbornness * (start - points)
        voters += _pull(points, sources, strengths, lambda z: np.maximum(1 - z / reaches, 0))
        moves = np.zeros_like(places)
        for k, axis in np.ndindex(places.shape):
            nudge = np.zeros_like(places)
            nudge[k, axis] = 1e-6
            up, down = (shares(scenario, points, weight, places + d)[k] for d in (nudge, -nudge))
            moves[k, axis] = scenario.candidates[k].opportunism * (up - down) / 2e-6
        return voters, moves

    points, places = start, np.array([each.start for each in scenario.candidates])
    for _ in range(round(scenario.duration / step)):
        dx, dc = rates(points, places)
        dx, dc = rates(points + step / 2 * dx, places + step / 2 * dc)
        points, places = points + step * dx, places + step * dc
    return points, places
