"""Every field of a scenario, declared once: default, limits, slider, label, symbol and help.

The defaults of a version never change, since stored links and files lean on them.
"""

import math
from dataclasses import replace
from itertools import pairwise
from typing import Annotated, Any, Self, TypeAlias

from pydantic import BaseModel, ConfigDict, field_validator, model_serializer, model_validator

from cvdash.scenario.errors import ScenarioError
from cvdash.scenario.specs import Choice, Color, Items, Number, Pair, Switch, Text, Value

FORMAT_VERSION = 1
MOST_CANDIDATES = 8
MOST_BINS = 200
MOST_FIXED_STEPS = 5_000_000
LONGEST_DURATION = 5000

PLANE_DEFAULTS: dict[str, Any] = {
    "open_mindedness": 0.6,
    "loyalty": 0.55,
    "candidates": [{"name": "Left", "start": [-1, -0.3]}, {"name": "Right", "start": [1, 0.5], "opportunism": 0.1}],
    "electorate": {"shape": "uniform"},
    "duration": 100.0,
    "particles": 1600,
    "smoothing": 0.05,
    "choice": "soft",
}
"""Where the defaults for `dimensions` 2 differ from those declared below."""

LINE_ONLY = ("gradient", "collision", "noise", "mean_power", "choice")
"""In the plane, these must keep their defaults."""

Point: TypeAlias = Any
"""An opinion: a float on the line, and a tuple (x, y) in the plane."""


def _coordinate(label: str, help: str) -> Number:
    return Number(label, help, low=-10, high=10, slider=(-1.5, 1.5, 0.01))


def _position(label: str, help: str) -> Number:
    number = _coordinate(label, help)
    return replace(number, in_plane=Pair(label, help, each=number))


def _but_in_plane(spec: Number, **changes: Any) -> Number:
    return replace(spec, in_plane=replace(spec, **changes))


def _rows_in_plane(row: Items, help: str, fewest: int, most: int) -> Items:
    return replace(row, in_plane=Items(row.label, help, fewest=fewest, most=most, each=row))


def _pull(label: str, help: str) -> Number:
    return Number(label, help + " 0.1 pulls like a tenth of the electorate.", low=0, high=5, slider=(0, 0.5, 0.005))


def _reach(help: str, unset: str = "") -> Number:
    return Number("Reach", help, low=0, high=10, slider=(0, 2, 0.01), unset=unset)


def _time(label: str, help: str, unset: str = "") -> Number:
    return Number(label, help, low=0, high=LONGEST_DURATION, slider=(0, 100, 0.5), unset=unset)


class Part(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid")


class Candidate(Part):
    name: Annotated[str, Text("Name", "Left out, it follows the starting place.", longest=40)] = ""
    start: Annotated[Point, _position("Start", "Where the candidate stands at time 0.")]
    opportunism: Annotated[
        float,
        Number("Opportunism", "How fast the candidate moves toward more votes.", low=0, high=100, slider=(0, 3, 0.01)),
    ] = 1.0
    charisma: Annotated[float, _pull("Charisma", "How hard the candidate draws voters in.")] = 0.0
    reach: Annotated[float | None, _reach("How far charisma is felt.", unset="same as open-mindedness")] = None
    fixed: Annotated[bool, Switch("Holds ground", "Never moves, even when a rival pushes.")] = False
    color: Annotated[
        int | str | None,
        Color(
            "Colour",
            "Any colour, such as #d62728, or one of the palette's, counted from 0. In a link, write # as %23.",
            low=0,
            high=MOST_CANDIDATES - 1,
            whole=True,
            unset="by place in the list",
        ),
    ] = None
    strategy: Annotated[
        str,
        Choice(
            "Strategy",
            "What the candidate aims for.",
            options=(
                ("votes", "Gain votes"),
                ("win", "Play to win"),
                ("base", "Please the base"),
                ("leader", "Follow the leader"),
            ),
        ),
    ] = "votes"
    conviction: Annotated[
        float,
        Number(
            "Conviction", "How hard the candidate is drawn back to their start.", low=0, high=5, slider=(0, 1, 0.01)
        ),
    ] = 0.0
    valence: Annotated[
        float,
        Number(
            "Valence",
            "Personal appeal. Voters treat the candidate as this much nearer.",
            low=-1,
            high=1,
            slider=(-0.3, 0.3, 0.005),
        ),
    ] = 0.0
    enters: Annotated[float, _time("Enters", "When the candidate joins the race.")] = 0.0
    leaves: Annotated[float | None, _time("Leaves", "When the candidate drops out.", unset="never")] = None
    party: Annotated[
        str | None,
        Choice(
            "Party",
            "Whose primary the candidate runs in.",
            options=(("left", "The left party"), ("right", "The right party")),
            unset="no party",
        ),
    ] = None


class Change(Part):
    """An entry of the timeline."""

    time: Annotated[float, _time("Time", "When the change happens.")]
    path: Annotated[str, Text("Setting", "What changes, such as loyalty or media.0.strength.", longest=60)]
    value: Annotated[Any, Value("Value", "What it changes to.", low=-math.inf, unset="unset")] = None


class Outlet(Part):
    position: Annotated[Point, _position("Position", "The opinion that the outlet promotes.")]
    strength: Annotated[float, _pull("Strength", "How hard the outlet draws voters in.")] = 0.1
    reach: Annotated[float, _reach("How far the outlet is heard.")] = 0.5


class Camp(Part):
    center: Annotated[Point, _position("Centre", "The camp's typical opinion.")]
    spread: Annotated[
        float, Number("Spread", "The camp's standard deviation.", low=0.005, high=5, slider=(0.01, 0.6, 0.005))
    ] = 0.2
    weight: Annotated[
        float, Number("Size", "The camp's size, against the others.", low=0, above_low=True, slider=(0.05, 3, 0.05))
    ] = 1.0


_EDGES = Items(
    "Bin edges", "Rising, for the shape histogram.", fewest=2, most=MOST_BINS + 1, each=_coordinate("Edge", "")
)
_WEIGHTS = Items("Bin weights", "One for each bin, not all 0.", fewest=1, most=MOST_BINS, each=Number("", "", low=0))
_SHAPE_FIELDS = {"camps": ("camps",), "histogram": ("edges", "weights")}


def _check_axis(path: str, edges: tuple[float, ...], binned: dict[str, tuple[Any, ...]]) -> None:
    """The edges must rise, and each list in `binned` must have an entry for each of their bins."""
    for left, right in pairwise(edges):
        if right - left < 1e-9:
            raise ScenarioError(path, f"{path} must rise, but {right:g} follows {left:g}.")
    for name, entries in binned.items():
        if len(entries) != len(edges) - 1:
            raise ScenarioError(
                name, f"{name} has {len(entries)} entries, but {len(edges)} edges need {len(edges) - 1}."
            )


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
    edges: Annotated[tuple[Any, ...], _rows_in_plane(_EDGES, "Those of x, then those of y.", 2, 2)] = ()
    weights: Annotated[
        tuple[Any, ...], _rows_in_plane(_WEIGHTS, "A row for each bin of x, with an entry for each of y.", 1, MOST_BINS)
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
        if isinstance(self.edges[0], tuple):
            rows = self.weights
            _check_axis("electorate.edges.0", self.edges[0], {"electorate.weights": rows})
            _check_axis("electorate.edges.1", self.edges[1], {f"electorate.weights.{i}": r for i, r in enumerate(rows)})
        else:
            rows = (self.weights,)
            _check_axis("electorate.edges", self.edges, {"electorate.weights": self.weights})
        if not any(map(any, rows)):
            raise ScenarioError("electorate.weights", "electorate.weights are all 0, but one must be over 0.")

    @model_serializer(mode="wrap")
    def _only_its_own_fields(self, dump: Any) -> dict[str, Any]:
        return {name: value for name, value in dump(self).items() if value}


def _names_by_place(count: int) -> list[str]:
    return {1: ["Candidate"], 2: ["Left", "Right"], 3: ["Left", "Middle", "Right"]}.get(count) or list("ABCDEFGH")


_ONE_AXIS = Items("Axes", "The issues' names, for charts and sentences.", most=1, each=Text("Issue", "", longest=60))
_AXES = replace(_ONE_AXIS, in_plane=replace(_ONE_AXIS, most=2))


class ScenarioFields(Part):
    version: Annotated[
        int, Number("Version", "The version of this format.", low=1, high=FORMAT_VERSION, whole=True)
    ] = 1
    dimensions: Annotated[
        int, Number("Issues", "Whether an opinion is a point on a line, or in a plane.", low=1, high=2, whole=True)
    ] = 1
    axes: Annotated[tuple[str, ...], _AXES] = ()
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
        float,
        Number(
            "Duration", "How long the campaign lasts.", low=0, above_low=True, high=LONGEST_DURATION, slider=(5, 600, 5)
        ),
    ] = 50.0
    particles: Annotated[
        int,
        _but_in_plane(
            Number(
                "Particles",
                "How many points stand for the voters.",
                "n",
                low=10,
                high=200_000,
                whole=True,
                slider=(50, 2000, 10),
            ),
            high=40_000,
            slider=(100, 3600, 100),
        ),
    ] = 400
    smoothing: Annotated[
        float,
        _but_in_plane(
            Number(
                "Smoothing",
                "The width of each particle, as candidates see it.",
                "σ",
                low=0.001,
                high=1,
                slider=(0.005, 0.1, 0.001),
            ),
            help="How far from a border voters are still torn between two candidates.",
            slider=(0.02, 0.2, 0.005),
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
    choice: Annotated[
        str,
        Choice(
            "Voters choose",
            "Under the soft choice, voters near a border are torn, and candidates can pass each other.",
            options=(("nearest", "The nearest, as in the paper"), ("soft", "Softly")),
        ),
    ] = "nearest"
    system: Annotated[
        str,
        Choice(
            "Electoral system",
            "How the votes decide the winner.",
            options=(
                ("plurality", "Plurality"),
                ("runoff", "Run-off"),
                ("instant_runoff", "Instant run-off"),
                ("approval", "Approval"),
                ("borda", "Borda count"),
                ("condorcet", "Condorcet"),
                ("proportional", "Proportional"),
            ),
        ),
    ] = "plurality"
    seats: Annotated[
        int, Number("Seats", "How many seats the chamber has.", low=1, high=1000, whole=True, slider=(1, 300, 1))
    ] = 100
    hurdle: Annotated[
        float,
        Number(
            "Hurdle",
            "The share of the votes cast that a party needs for seats.",
            low=0,
            high=0.5,
            slider=(0, 0.2, 0.005),
        ),
    ] = 0.05
    apportionment: Annotated[
        str,
        Choice(
            "Seats are shared by",
            "D’Hondt’s method favours large parties.",
            options=(("sainte_lague", "Sainte-Laguë"), ("dhondt", "D’Hondt")),
        ),
    ] = "sainte_lague"
    poll_error: Annotated[
        float,
        Number(
            "Poll error",
            "How unsure of the count candidates are, when they play to win or follow the leader.",
            "τ",
            low=0.005,
            high=1,
            slider=(0.005, 0.2, 0.005),
        ),
    ] = 0.05
    timeline: Annotated[tuple[Change, ...], Items("Timeline", "Changes during the run.", most=50)] = ()
    primary: Annotated[
        float | None, _time("Day of the primaries", "When each party picks its nominee.", unset="no primaries")
    ] = None
    sample: Annotated[
        int | None,
        Number(
            "Sample",
            "The electorate is a poll of this many people.",
            "N",
            low=10,
            high=10_000_000,
            whole=True,
            unset="everyone",
        ),
    ] = None
    seed: Annotated[
        int, Number("Seed", "Which poll is drawn.", low=0, high=2**32 - 1, whole=True, slider=(0, 99, 1))
    ] = 0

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

    @field_validator("axes")
    @classmethod
    def _drop_unnamed_axes(cls, axes: tuple[str, ...]) -> tuple[str, ...]:
        while axes and not axes[-1]:
            axes = axes[:-1]
        return axes
