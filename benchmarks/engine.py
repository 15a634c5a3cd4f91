"""Whole runs, frames and density included, beside plain NumPy."""

import statistics
import subprocess
import sys
from collections.abc import Callable
from functools import partial

import numpy as np
from scipy.special import ndtr

from benchmarks import released
from benchmarks.report import milliseconds, ratio, row
from cvdash import Scenario, engine, simulate
from cvdash.arrays import Array
from cvdash.compiled import voter_cache
from cvdash.model import electorate
from cvdash.model.systems import SYSTEMS
from tests.servers import ROOT

STIFF = "open_mindedness=0.27&loyalty=0.13&candidates.0.opportunism=2&candidates.1.opportunism=0.3"
FORCES = "candidates.0.charisma=0.1&stubbornness=0.05&media=2&media.0.position=-0.8&media.1.position=0.8"
FIVE_CHANGES = {
    "loyalty": 1.3,
    "open_mindedness": 0.35,
    "candidates.1.opportunism": 0.3,
    "stubbornness": 0.01,
    "candidates.0.opportunism": 0.5,
}

# For each line that it reads, this prints the median time of a call. The two commits name their caches differently.
_TIMER = """
import statistics, sys, time
import numpy as np
import cvdash
for repeats in sys.stdin:
    times = []
    for _ in range(int(repeats)):
        for name in {{"cvdash.model.history", "cvdash.compiled.voter_cache"}} & set(sys.modules):
            sys.modules[name].clear()
        start = time.perf_counter()
        {call}
        times.append(time.perf_counter() - start)
    print(1000 * statistics.median(times), flush=True)
"""


def plain_numpy(particles: int = 100, step: float = 0.1) -> Array:
    """The default scenario by all-pairs midpoint steps, keeping no frames."""
    scenario = Scenario()
    x, weight = electorate.particles(Scenario(particles=particles))
    c = np.array([each.start for each in scenario.candidates])
    opportunism = np.array([each.opportunism for each in scenario.candidates])
    gamma, sigma, side = scenario.loyalty, scenario.smoothing, np.array([[1], [-1]])
    xi = np.hypot(gamma, sigma)
    width = gamma * sigma / xi

    def rates(x: Array, c: Array) -> tuple[Array, Array]:
        pairs, d = x - x[:, None], x - c[:, None]
        z = (c.mean() - c[:, None] - d * (gamma / xi) ** 2) / width
        border = side * (0.5 - (sigma / xi) ** 2) / width * np.exp(-z * z / 2) / np.sqrt(2 * np.pi)
        gradient = (gamma / xi * np.exp(-((d / xi) ** 2) / 2) * (d / xi**2 * ndtr(side * z) + border)) @ weight
        return (np.maximum(1 - np.abs(pairs) / scenario.open_mindedness, 0) * pairs) @ weight, opportunism * gradient

    def ordered(c: Array) -> Array:
        return c if c[0] <= c[1] else np.full(2, c.mean())

    for _ in range(round(scenario.duration / step)):
        dx, dc = rates(x, c)
        dx, dc = rates(x + step / 2 * dx, ordered(c + step / 2 * dc))
        x, c = x + step * dx, ordered(c + step * dc)
    return c


def from_cold(call: Callable[[], object]) -> Callable[[], object]:
    """The call, with every cache empty."""

    def emptied() -> object:
        voter_cache.clear()
        return call()

    return emptied


def run(link: str) -> Callable[[], object]:
    scenario = Scenario.from_link(link)
    return from_cold(lambda: simulate(scenario).density if scenario.dimensions == 1 else simulate(scenario))


def to_win(count: int, system: str, dimensions: int = 1) -> str:
    """The link of candidates who play to win, from starts that are spread out, but not symmetric."""
    places = [(x, 0.6 * np.sin(5 * x))[:dimensions] for x in np.linspace(-0.9, 0.8, count)]
    field = [{"start": np.squeeze(place).tolist(), "strategy": "win"} for place in places]
    return Scenario(dimensions=dimensions, choice="soft", system=system, candidates=field).to_link()


def beside_released(what: str, call: str, repeats: int, turns: int) -> None:
    """Times a line of Python in two fresh processes, in turns: the released commit, and the working tree."""
    start = partial(
        subprocess.Popen,
        [sys.executable, "-c", _TIMER.format(call=call)],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        text=True,
    )

    def ask(process: "subprocess.Popen[str]") -> float:
        assert process.stdin
        assert process.stdout
        process.stdin.write(f"{repeats}\n")
        process.stdin.flush()
        return float(process.stdout.readline())

    with start(cwd=released.folder(), env=released.environment()) as then, start(cwd=ROOT) as now:
        # The first turn loads the machine code.
        _, *pairs = ((ask(then), ask(now)) for _ in range(turns + 1))
    row(f"Baseline: {what}, at commit {released.COMMIT}", statistics.median(old for old, _ in pairs), "ms")
    row("  now, with every cache empty", statistics.median(new for _, new in pairs), "ms")
    row("  against the baseline", statistics.median(new / old for old, new in pairs), "times", most=1.3)


def peak_megabytes(code: str) -> float:
    """Of a fresh process that runs `code`. Needs Linux."""
    report = "import sys; print(open('/proc/self/status').read(), file=sys.__stdout__)"
    status = subprocess.check_output([sys.executable, "-c", f"{code}; {report}"], text=True)
    return int(status.split("VmHWM:")[1].split()[0]) / 1024


def run_megabytes(link: str) -> float:
    return peak_megabytes(f"import cvdash; cvdash.simulate(cvdash.Scenario.from_link({link!r}))")


def main() -> None:
    engine.wait_for_compiler(required=True)
    same = simulate(Scenario(particles=100, time_step=0.1)).final.positions
    assert np.allclose(plain_numpy(), same, atol=1e-4), "the baseline must compute the same run"
    default, silent = run(""), "media=2&media.0.strength=0&media.1.strength=0"
    row("Baseline: plain NumPy, all pairs, 100 particles", milliseconds(plain_numpy, 9), "ms")
    row("Default run, 400 particles", milliseconds(default, 300), "ms", most=5)
    row("  faster than the baseline", ratio(plain_numpy, default, 15), "times")
    beside_released("the default run", "cvdash.simulate(cvdash.Scenario())", repeats=30, turns=10)
    beside_released("the same with its density", "cvdash.simulate(cvdash.Scenario()).density", repeats=30, turns=10)
    beside_released("the plane", "cvdash.simulate(cvdash.Scenario(dimensions=2))", repeats=5, turns=6)
    row(
        "Default run on the plain engine",
        milliseconds(partial(simulate, Scenario(), engine="plain"), 5),
        "ms",
        most=500,
    )
    row("Default run, its voters in the cache", milliseconds(partial(simulate, Scenario()), 300), "ms")
    for interaction in ("tent", "step", "exponential"):
        for power in (1, -1, 0, 2, 4)[interaction == "tent" :]:
            link = f"interaction={interaction}&mean_power={power}"
            row(f"Interaction {interaction}, mean power {power}", milliseconds(run(link)), "ms", most=15)
        row("  4,000 particles, against 400", ratio(run(link + "&particles=4000"), run(link), 3), "times", most=12)
    row("Stiff run, against the default", ratio(run(STIFF), default), "times", most=3)
    row("4,000 particles, against 400", ratio(run("particles=4000"), default), "times", most=12)
    row("40,000 particles, against 4,000", ratio(run("particles=40000"), run("particles=4000"), 5), "times", most=12)
    row("Baseline: peak memory of a process, default run", run_megabytes(""), "MB")
    row("  with 200,000 particles", run_megabytes("particles=200000"), "MB", most=500)
    row("  with 500,000 fixed steps", run_megabytes("time_step=0.0001"), "MB", most=500)
    row("Outlets present but silent, against the default", ratio(run(silent), default, 100), "times", most=1.1)
    for name, link, most in (
        ("Charisma, media and stubbornness", FORCES, 15),
        ("Noise", "noise=0.001", 50),
        ("Noise and stubbornness", "noise=0.001&stubbornness=0.05", 50),
        ("Noise, charisma, media and stubbornness", FORCES + "&noise=0.001", 50),
    ):
        row(name, milliseconds(run(link)), "ms", most=most)
        row("  4,000 particles, against 400", ratio(run(link + "&particles=4000"), run(link), 3), "times", most=12)
    all_four = f"cvdash.simulate(cvdash.Scenario.from_link('{FORCES}&noise=0.001'))"
    beside_released("all four forces", all_four, repeats=3, turns=5)

    for system in SYSTEMS:
        row(
            f"Three who play to win under {system}, against the default",
            ratio(run(to_win(3, system)), default, 3),
            "times",
            most=20,
        )
        row("  five", milliseconds(run(to_win(5, system)), 3), "ms", most=300)
        row("  three in the plane", milliseconds(run(to_win(3, system, 2)), 3), "ms", most=300)
    row(
        "Eight who play to win under instant_runoff", milliseconds(run(to_win(8, "instant_runoff")), 1), "ms", most=5000
    )
    changes = "&".join(
        f"timeline.{k}.time={8 * k + 8}&timeline.{k}.path={path}&timeline.{k}.value={value}"
        for k, (path, value) in enumerate(FIVE_CHANGES.items())
    )
    row("A run with five changes, against the default", ratio(run(f"timeline=5&{changes}"), default), "times", most=2)


if __name__ == "__main__":
    main()
