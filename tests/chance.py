"""Seeded random scenarios, over the sliders' ranges or over everything that is accepted."""

import math

import numpy as np

from cvdash.model.systems import SYSTEMS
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


def plane_scenario(seed, *, wide=False, particles=400):
    """The same, with two issues."""
    rng = np.random.default_rng(seed)
    span = rng.choice([1.5, 10]) if wide else 0.9

    def point():
        return rng.uniform(-span, span, 2).tolist()

    def sometimes(value, chance=0.25):
        return value if rng.uniform() < chance else 0

    electorate = {"shape": str(rng.choice(["paper", "uniform", "camps", "histogram"]))}
    if electorate["shape"] == "camps":
        electorate["camps"] = [
            {
                "center": np.multiply(point(), 0.6).tolist(),
                "spread": _log(rng, 0.005, 5) if wide else rng.uniform(0.1, 0.25),
                "weight": rng.uniform(0.5, 1.5),
            }
            for _ in range(rng.integers(1, 4))
        ]
    elif electorate["shape"] == "histogram":
        electorate["edges"] = [[-span, *np.sort(rng.uniform(-span, span, inner)), span] for inner in (2, 3)]
        electorate["weights"] = (rng.uniform(size=(3, 4)) * (rng.uniform(size=(3, 4)) > 0.2)).tolist()
    candidates = [
        {
            "start": point(),
            "opportunism": _log(rng, 0.01, 100) if wide else rng.uniform(0.1, 2),
            "charisma": sometimes(_log(rng, 0.001, 5) if wide else rng.uniform(0, 0.1), 0.1),
            "fixed": bool(sometimes(1, 0.1)),
        }
        for _ in range(rng.integers(0, 9) if wide else rng.integers(1, 5))
    ]
    return Scenario(
        dimensions=2,
        open_mindedness=sometimes(_log(rng, 0.001, 10), 0.9) if wide else rng.uniform(0.35, 0.9),
        loyalty=_log(rng, 0.01, 100) if wide else rng.uniform(0.4, 1.3),
        candidates=candidates,
        electorate=electorate,
        duration=_log(rng, 0.01, 100) if wide else rng.choice([30, 60]),
        particles=round(_log(rng, 10, particles)) if wide else particles,
        smoothing=_log(rng, 0.001, 1) if wide else 0.05,
        stubbornness=sometimes(_log(rng, 0.001, 3) if wide else rng.uniform(0, 0.05)),
        media=[{"position": point(), "reach": rng.uniform(0.3, 1)} for _ in range(sometimes(rng.integers(1, 3)))],
        turnout="exponential" if sometimes(1) else "gaussian",
        interaction=str(rng.choice(["tent", "tent", "step", "exponential"])),
    )


def lumpy(seed, n=40):
    """Rising opinions, of which some are in tight camps, and their weights."""
    rng = np.random.default_rng(seed)
    x = np.sort(rng.choice([-0.6, 0, 0.5], n) + rng.normal(size=n) * rng.choice([0, 1e-9, 0.2], n))
    return x, rng.dirichlet(np.ones(n))


def _timeline(rng, base):
    values = {"loyalty": _log(rng, 0.3, 2), "open_mindedness": rng.uniform(0, 0.8), "stubbornness": rng.uniform(0, 0.2)}
    values |= {"candidates.0.opportunism": rng.uniform(0, 2), "candidates.*.charisma": rng.uniform(0, 0.1)}
    values |= {"noise": base.noise * 2} if base.noise else {}
    values |= {"media.0.strength": rng.uniform(0, 0.3)} if base.media else {}
    values |= {"candidates.0.valence": rng.uniform(-0.1, 0.1), "poll_error": 0.1} if base.choice == "soft" else {}
    paths = rng.choice(list(values), 3, replace=False).tolist()
    return [{"time": rng.uniform(0, base.duration), "path": path, "value": values[path]} for path in paths]


def any_field(seed, dimensions=1):
    """A small, short scenario in which every field may differ from its default."""
    rng = np.random.default_rng([seed, dimensions])
    base = scenario(seed, beyond=True) if dimensions == 1 else plane_scenario(seed)
    changes = {"duration": 6, "particles": 100, "smoothing": max(base.smoothing, 0.04 * dimensions)}
    changes |= {"interaction": rng.choice(["tent", "tent", "step", "exponential"]), "system": rng.choice(list(SYSTEMS))}

    def sometimes(path, value, chance=0.3):
        if rng.uniform() < chance:
            changes[path] = value

    if base.noise:
        # Weaker noise is not resolved by so few particles, and a run warns of that.
        changes["noise"] = max(base.noise, 1e-3)
    sometimes("time_step", 0.07, 0.2)
    sometimes("sample", 500, 0.2)
    if dimensions == 1 and not base.noise:
        sometimes("mean_power", rng.uniform(-1, 4), 0.2)
    soft = dimensions == 2 or rng.uniform() < 0.4
    if soft:
        changes |= {"choice": "soft", "collision": "together", "gradient": "exact", "poll_error": _log(rng, 0.02, 0.2)}
        sometimes("primary", 3)
    for k in range(len(base.candidates)):
        sometimes(f"candidates.{k}.enters", rng.uniform(0, 3), 0.15)
        sometimes(f"candidates.{k}.leaves", rng.uniform(3, 7), 0.15)
        if soft:
            sometimes(f"candidates.{k}.strategy", rng.choice(["win", "win", "base", "leader"]), 0.5)
            sometimes(f"candidates.{k}.valence", rng.uniform(-0.1, 0.1))
            sometimes(f"candidates.{k}.conviction", rng.uniform(0, 0.5))
            sometimes(f"candidates.{k}.party", rng.choice(["left", "right"]), 0.7)
    base = base.with_changes(changes)
    return base.with_changes({"timeline": _timeline(rng, base)}) if rng.uniform() < 0.4 else base
