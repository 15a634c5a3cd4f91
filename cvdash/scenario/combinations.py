"""The rules that join several fields. Each refusal names a field, and says what to set."""

from cvdash.scenario import timeline
from cvdash.scenario.errors import NeedsSoftError, ScenarioError
from cvdash.scenario.fields import LINE_ONLY, MOST_FIXED_STEPS, PLANE_DEFAULTS, Candidate, ScenarioFields

_DEFAULTS = {name: info.default for fields in (Candidate, ScenarioFields) for name, info in fields.model_fields.items()}

NEAREST_ONLY = ("gradient", "collision")
"""Under the soft choice, these must keep their defaults."""

SOFT_ONLY = ("strategy", "conviction", "valence")
"""Under the nearest choice, these fields of a candidate must keep their defaults, and there are no primaries."""


def _validate_space(scenario: ScenarioFields) -> None:
    for name in LINE_ONLY if scenario.dimensions == 2 else ():
        if (value := getattr(scenario, name)) != (usual := PLANE_DEFAULTS.get(name, _DEFAULTS[name])):
            raise ScenarioError(
                name, f"{name} is {value!r}, which needs dimensions 1. In the plane, leave it at {usual!r}."
            )


def _needs_soft(path: str, value: object) -> ScenarioError:
    shown = f"{value:g}" if isinstance(value, float) else repr(value)
    return NeedsSoftError.because(path, f"{path} is {shown}")


def _validate_choice(scenario: ScenarioFields) -> None:
    if scenario.choice == "soft":
        for name in NEAREST_ONLY:
            if (value := getattr(scenario, name)) != _DEFAULTS[name]:
                raise ScenarioError(
                    name,
                    f"{name} is {value!r}, which needs the nearest choice. "
                    f"Set choice to nearest, or leave {name} at {_DEFAULTS[name]!r}.",
                )
        return
    if scenario.primary is not None:
        raise _needs_soft("primary", scenario.primary)
    for index, candidate in enumerate(scenario.candidates):
        for name in SOFT_ONLY:
            if (value := getattr(candidate, name)) != _DEFAULTS[name]:
                raise _needs_soft(f"candidates.{index}.{name}", value)


def validate(scenario: ScenarioFields) -> None:
    _validate_space(scenario)
    _validate_choice(scenario)
    if scenario.time_step is not None and scenario.duration / scenario.time_step > MOST_FIXED_STEPS:
        raise ScenarioError(
            "time_step",
            f"time_step is {scenario.time_step:g}, but must be at least {scenario.duration / MOST_FIXED_STEPS:g} "
            f"for this duration: a run takes at most {MOST_FIXED_STEPS:,} steps.",
        )
    if scenario.collision == "pass" and (count := len(scenario.candidates)) > 2:
        raise ScenarioError("collision", f"collision is 'pass', which allows two candidates, but there are {count}.")
    if scenario.gradient == "published" and scenario.turnout != "gaussian":
        raise ScenarioError(
            "gradient", f"gradient is 'published', which needs gaussian turnout, but turnout is '{scenario.turnout}'."
        )
    if scenario.noise and scenario.mean_power != 1:
        raise ScenarioError(
            "mean_power", f"mean_power is {scenario.mean_power:g}, but must be 1 while noise is over 0."
        )
    for index, candidate in enumerate(scenario.candidates):
        if candidate.leaves is not None and candidate.leaves <= candidate.enters:
            path = f"candidates.{index}.leaves"
            raise ScenarioError(
                path, f"{path} is {candidate.leaves:g}, but must be after they enter, at {candidate.enters:g}."
            )
    timeline.validate(scenario)
