"""Seeded random scenarios, over the sliders' ranges or over everything that is accepted."""

import math

import numpy as np

from cvdash.scenario import Scenario


def _log(rng, low, high):
    return min(max(math.exp(rng.uniform(math.log(low), math.log(high))), low), high)


def _electorate(rng, span, widest):
    shape = rng.choice(["paper", "uniform", "camps", "histogram"])
    if shape == "camps":
        camps = [
            {"center": rng.uniform(-span, span), "spread": _log(rng, 0.005, widest), "weight": _log(rng, 0.01, 10)}
            for _ in range(rng.integers(1, 9))
        ]
        return {"shape": "camps", "camps": camps}
    if shape == "histogram":
        bins = rng.integers(1, 12)
        weights = rng.uniform(size=bins) * (rng.uniform(size=bins) > 0.2)
        weights[rng.integers(bins)] = 1
        return {"shape": "histogram", "edges": np.sort(rng.uniform(-span, span, bins + 1)), "weights": weights}
    return {"shape": str(shape)}


def scenario(seed, *, wide=False, beyond=False):
    rng = np.random.default_rng(seed)
    span = rng.choice([1.5, 10]) if wide else 1.0

    def sometimes(value, chance=0.4):
        return value if beyond and rng.uniform() < chance else 0

    def pull():
        return _log(rng, 0.001, 5) if wide else rng.uniform(0, 0.5)

    candidates = [
        {
            "start": rng.uniform(-span, span),
            "opportunism": _log(rng, 0.01, 100) if wide else rng.uniform(0, 3),
            "charisma": sometimes(pull(), 0.2),
            "reach": sometimes(_log(rng, 0.01, 10)) or None,
            "fixed": bool(sometimes(1, 0.15)),
        }
        for _ in range(rng.integers(0, 9) if wide else rng.integers(1, 6))
    ]
    media = [
        {"position": rng.uniform(-span, span), "strength": pull(), "reach": _log(rng, 0.05, 10 if wide else 2)}
        for _ in range(sometimes(rng.integers(1, 9 if wide else 3)))
    ]
    rules = ["together", "freeze", "stop", *(["pass"] * 2 if len(candidates) <= 2 else [])]
    turnout = "exponential" if sometimes(1) else "gaussian"
    return Scenario(
        open_mindedness=rng.choice([0, _log(rng, 0.001, 10)], p=[0.1, 0.9]) if wide else rng.uniform(0, 1.5),
        loyalty=_log(rng, 0.01, 100) if wide else _log(rng, 0.05, 3),
        candidates=candidates,
        electorate=_electorate(rng, span, 5 if wide else 0.3),
        duration=_log(rng, 0.01, 5000 if wide and not beyond else 100) if wide else 50,
        particles=round(_log(rng, 10, 1000)) if wide else 200,
        smoothing=_log(rng, 0.001, 1) if wide else _log(rng, 0.01, 0.1),
        gradient="published" if turnout == "gaussian" and rng.uniform() < 0.2 else "exact",
        stubbornness=sometimes(pull() * 0.6),
        noise=sometimes(_log(rng, 1e-5, 0.1 if wide else 0.01), 0.2),
        media=media,
        turnout=turnout,
        collision=str(rng.choice(rules)) if beyond else "together",
    )
