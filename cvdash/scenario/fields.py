"""Every field of a scenario, declared once: default, limits, slider, label, symbol and help.

The defaults of a version never change, since stored links and files lean on them.
"""

from itertools import pairwise
from typing import Annotated, Any, Self

from pydantic import BaseModel, ConfigDict, field_validator, model_serializer, model_validator

from cvdash.scenario.errors import ScenarioError
from cvdash.scenario.specs import Choice, Items, Number, Switch, Text

FORMAT_VERSION = 1
MOST_CANDIDATES = 8
MOST_BINS = 200
MOST_FIXED_STEPS = 5_000_000


def _position(label: str, help: str) -> Number:
    return Number(label, help, low=-10, high=10, slider=(-1.5, 1.5, 0.01))


def _pull(label: str, help: str) -> Number:
    return Number(label, help + " 0.1 pulls like a tenth of the electorate.", low=0, high=5, slider=(0, 0.5, 0.005))


def _reach(help: str, unset: str = "") -> Number:
    return Number("Reach", help, low=0, high=10, slider=(0, 2, 0.01), unset=unset)


class Part(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid")


class Candidate(Part):
    name: Annotated[str, Text("Name", "Left out, it follows the starting place.", longest=40)] = ""
    start: Annotated[float, _position("Start", "Where the candidate stands at time 0.")]
    opportunism: Annotated[
        float,
        Number("Opportunism", "How fast the candidate moves toward more votes.", low=0, high=100, slider=(0, 3, 0.01)),
    ] = 1.0
    charisma: Annotated[float, _pull("Charisma", "How hard the candidate draws voters in.")] = 0.0
    reach: Annotated[float | None, _reach("How far charisma is felt.", unset="same as open-mindedness")] = None
    fixed: Annotated[bool, Switch("Holds ground", "Never moves, even when a rival pushes.")] = False
    color: Annotated[
        int | None,
        Number(
            "Colour",
            "Which of the palette's colours the charts use, counted from 0.",
            low=0,
            high=MOST_CANDIDATES - 1,
            whole=True,
            unset="by place in the list",
        ),
    ] = None


class Outlet(Part):
    position: Annotated[float, _position("Position", "The opinion that the outlet promotes.")]
    strength: Annotated[float, _pull("Strength", "How hard the outlet draws voters in.")] = 0.1
    reach: Annotated[float, _reach("How far the outlet is heard.")] = 0.5


class Camp(Part):
    center: Annotated[float, _position("Centre", "The camp's typical opinion.")]
    spread: Annotated[
        float, Number("Spread", "The camp's standard deviation.", low=0.005, high=5, slider=(0.01, 0.6, 0.005))
    ] = 0.2
    weight: Annotated[
        float, Number("Size", "The camp's size, against the others.", low=0, above_low=True, slider=(0.05, 3, 0.05))
    ] = 1.0


_SHAPE_FIELDS = {"camps": ("camps",), "histogram": ("edges", "weights")}


class Electorate(Part):
    shape: Annotated[
        str,
        Choice(
            "Starting shape",
            "How opinions are spread at time 0.",
            options=(("paper", "One hill"), ("uniform", "Flat"), ("camps", "Camps"), ("histogram", "Histogram")),
        ),
    ] = "paper"
    camps: Annotated[tuple[Camp, ...], Items("Camps", "Bell curves, for the shape camps.", fewest=1, most=8)] = ()
    edges: Annotated[
        tuple[float, ...],
        Items(
            "Bin edges", "Rising, for the shape histogram.", fewest=2, most=MOST_BINS + 1, each=_position("Edge", "")
        ),
    ] = ()
    weights: Annotated[
        tuple[float, ...],
        Items("Bin weights", "One for each bin, not all 0.", fewest=1, most=MOST_BINS, each=Number("", "", low=0)),
    ] = ()

    @model_validator(mode="after")
    def _fits_its_shape(self) -> Self:
        for shape, names in _SHAPE_FIELDS.items():
            for name in names:
                path = f"electorate.{name}"
                if shape == self.shape and not getattr(self, name):
                    raise ScenarioError(path, f"{path} is required for the shape {shape}.")
                if shape != self.shape and getattr(self, name):
                    raise ScenarioError(path, f"{path} needs the shape {shape}, but the shape is {self.shape}.")
        if self.shape == "histogram":
            self._check_bins()
        return self

    def _check_bins(self) -> None:
        for left, right in pairwise(self.edges):
            if right - left < 1e-9:
                raise ScenarioError("electorate.edges", f"electorate.edges must rise, but {right:g} follows {left:g}.")
        if len(self.weights) != len(self.edges) - 1:
            raise ScenarioError(
                "electorate.weights",
                f"electorate.weights has {len(self.weights)} entries, "
                f"but {len(self.edges)} edges need {len(self.edges) - 1}.",
            )
        if not any(self.weights):
            raise ScenarioError("electorate.weights", "electorate.weights are all 0, but one must be over 0.")

    @model_serializer(mode="wrap")
    def _only_its_own_fields(self, dump: Any) -> dict[str, Any]:
        return {name: value for name, value in dump(self).items() if value}


def _names_by_place(count: int) -> list[str]:
    return {1: ["Candidate"], 2: ["Left", "Right"], 3: ["Left", "Middle", "Right"]}.get(count) or list("ABCDEFGH")


class ScenarioFields(Part):
    version: Annotated[
        int, Number("Version", "The version of this format.", low=1, high=FORMAT_VERSION, whole=True)
    ] = 1
    open_mindedness: Annotated[
        float,
        Number(
            "Open-mindedness",
            "How different a view can be and still sway a voter.",
            "ν",
            low=0,
            high=10,
            slider=(0, 1.5, 0.01),
        ),
    ] = 0.3
    loyalty: Annotated[
        float,
        Number(
            "Loyalty",
            "How far a candidate can stray before voters stay at home.",
            "γ",
            low=0.01,
            high=100,
            slider=(0.05, 3, 0.01),
        ),
    ] = 1.1
    candidates: Annotated[
        tuple[Candidate, ...], Items("Candidates", "Who is running, in any order.", most=MOST_CANDIDATES)
    ] = (Candidate(name="Left", start=-1), Candidate(name="Right", start=1, opportunism=0.1))
    electorate: Electorate = Electorate()
    duration: Annotated[
        float, Number("Duration", "How long the campaign lasts.", low=0, above_low=True, high=5000, slider=(5, 600, 5))
    ] = 50.0
    particles: Annotated[
        int,
        Number(
            "Particles",
            "How many points stand for the voters.",
            "n",
            low=10,
            high=200_000,
            whole=True,
            slider=(50, 2000, 10),
        ),
    ] = 400
    smoothing: Annotated[
        float,
        Number(
            "Smoothing",
            "The width of each particle, as candidates see it.",
            "σ",
            low=0.001,
            high=1,
            slider=(0.005, 0.1, 0.001),
        ),
    ] = 0.02
    time_step: Annotated[
        float | None,
        Number(
            "Time step",
            f"The paper's fixed midpoint step, for at most {MOST_FIXED_STEPS:,} steps.",
            low=0,
            above_low=True,
            unset="error-controlled",
        ),
    ] = None
    gradient: Annotated[
        str,
        Choice(
            "Gradient",
            "The two differ only for a candidate between two others.",
            options=(("exact", "Exact"), ("published", "As published")),
        ),
    ] = "exact"
    stubbornness: Annotated[
        float,
        Number(
            "Stubbornness",
            "How hard voters are drawn back to their first view.",
            "λ",
            low=0,
            high=5,
            slider=(0, 0.3, 0.005),
        ),
    ] = 0.0
    noise: Annotated[
        float, Number("Noise", "How much opinions wander by chance.", "D", low=0, high=0.1, slider=(0, 0.01, 0.0001))
    ] = 0.0
    media: Annotated[tuple[Outlet, ...], Items("Media", "Outlets that pull voters toward a fixed view.", most=8)] = ()
    turnout: Annotated[
        str,
        Choice(
            "Turnout",
            "How the will to vote fades with distance.",
            options=(("gaussian", "Gaussian"), ("exponential", "Exponential")),
        ),
    ] = "gaussian"
    collision: Annotated[
        str,
        Choice(
            "When they collide",
            "What candidates do when they push into each other.",
            options=(
                ("together", "Move together"),
                ("freeze", "Freeze"),
                ("stop", "End the run"),
                ("pass", "May pass"),
            ),
        ),
    ] = "together"
    interaction: Annotated[
        str,
        Choice(
            "Interaction",
            "How one voter's sway over another fades with distance. The step is Hegselmann and Krause's.",
            "η",
            options=(("tent", "Tent"), ("step", "Step"), ("exponential", "Exponential")),
        ),
    ] = "tent"
    mean_power: Annotated[
        float,
        Number(
            "Kind of mean",
            "The mean that voters move toward: −1 is harmonic, 0 geometric, 1 arithmetic and 2 quadratic.",
            "p",
            low=-1,
            high=4,
            slider=(-1, 4, 0.05),
        ),
    ] = 1.0

    @field_validator("candidates")
    @classmethod
    def _name_the_nameless(cls, candidates: tuple[Candidate, ...]) -> tuple[Candidate, ...]:
        named = list(candidates)
        from_left = sorted(range(len(named)), key=lambda index: named[index].start)
        for index, usual in zip(from_left, _names_by_place(len(named)), strict=False):
            if not named[index].name.strip():
                taken = {candidate.name for candidate in named}
                name = next(name for name in (usual, *_names_by_place(MOST_CANDIDATES)) if name not in taken)
                named[index] = named[index].model_copy(update={"name": name})
        return tuple(named)

    @model_validator(mode="after")
    def _go_together(self) -> Self:
        if self.time_step is not None and self.duration / self.time_step > MOST_FIXED_STEPS:
            raise ScenarioError(
                "time_step",
                f"time_step is {self.time_step:g}, but must be at least {self.duration / MOST_FIXED_STEPS:g} "
                f"for this duration: a run takes at most {MOST_FIXED_STEPS:,} steps.",
            )
        if self.collision == "pass" and len(self.candidates) > 2:
            raise ScenarioError(
                "collision", f"collision is 'pass', which allows two candidates, but there are {len(self.candidates)}."
            )
        if self.gradient == "published" and self.turnout != "gaussian":
            raise ScenarioError(
                "gradient", f"gradient is 'published', which needs gaussian turnout, but turnout is '{self.turnout}'."
            )
        if self.noise and self.mean_power != 1:
            raise ScenarioError(
                "mean_power", f"mean_power is {self.mean_power:g}, but must be 1 while noise is over 0."
            )
        return self
