"""Small histograms on [−1, 1], as trees for `Markup`. A page holds dozens, and they need no Plotly."""

from collections.abc import Iterable, Sequence
from itertools import pairwise
from typing import Any

from cvdash.charts import wording
from cvdash.charts.surveys import MOST_LABELLED, densities

Tree = list[Any]
Numbers = Sequence[float]

_GAP = 0.04
_MOST_LETTERS_ACROSS = 60
_LONGEST_NUMERAL = 5


def tallest(edges: Numbers, histograms: Iterable[Numbers]) -> float:
    """The height of the tallest bar among several histograms, for drawing them to one scale."""
    return max(float(densities(edges, weights).max()) for weights in histograms)


def _bars(edges: Numbers, weights: Numbers, top: float, outline: Numbers | None = None) -> Tree:
    def boxes(shares: Numbers) -> Iterable[tuple[tuple[float, float], float]]:
        return zip(pairwise(edges), 1 - densities(edges, shares) / top, strict=True)

    filled = "".join(
        f"M{left + _GAP * (right - left):.4g} 1V{level:.3f}H{right - _GAP * (right - left):.4g}V1z"
        for (left, right), level in boxes(weights)
    )
    paths = [["path", {"class": "filled", "d": filled}]]
    if outline is not None:
        steps = "".join(f"V{level:.3f}H{right:.4g}" for (_, right), level in boxes(outline))
        paths.append(["path", {"class": "outline", "d": f"M-1 1{steps}V1"}])
    return ["svg", {"class": "bars", "viewBox": "-1 0 2 1", "preserveAspectRatio": "none", "aria-hidden": True}, *paths]


def outlined_bars(edges: Numbers, weights: Numbers, outline: Numbers, top: float, spoken: str) -> Tree:
    """Bars for `weights` and a stepped line for `outline`, which stretch to fill their box."""
    return ["div", {"class": "canvas", "role": "img", "aria-label": spoken}, _bars(edges, weights, top, outline)]


def labelled_bars(edges: Numbers, labels: Sequence[str], weights: Numbers, top: float) -> Tree:
    """With each bar's share above it and its answer below, where there is room."""
    spoken = (f"{label}: {wording.number('share', share)}" for label, share in zip(labels, weights, strict=True))
    picture: Tree = ["div", {"class": "canvas", "style": {"--bars": len(labels)}}, _bars(edges, weights, top)]
    whole = ["div", {"class": "labelled", "role": "img", "aria-label": f"From the left. {'; '.join(spoken)}"}, picture]
    if len(labels) > MOST_LABELLED:
        return [*whole, ends(labels[0], labels[-1])]
    in_words = any(len(label) > _LONGEST_NUMERAL for label in labels)
    crowded = len(labels) * max(map(len, " ".join(labels).split()), default=0) > _MOST_LETTERS_ACROSS
    answers: Tree = ["div", {"class": "answers" + " in-words" * in_words + " crowded" * crowded}]
    for at, height in enumerate(densities(edges, weights)):
        width = {"width": f"{(edges[at + 1] - edges[at]) / 2:.3%}"}
        place = {"left": f"{(edges[at] + 1) / 2:.3%}", "bottom": f"{height / top:.1%}"}
        picture.append(["span", {"style": width | place}, f"{weights[at]:.0%}"])
        answers.append(["span", {"style": width, "title": labels[at]}, labels[at]])
    return [*whole, answers]


def ends(*names: str) -> Tree:
    return ["div", {"class": "ends help", "aria-hidden": True}, *(["span", {}, name] for name in names)]


def legend(*entries: tuple[str, str]) -> Tree:
    """Each entry is the class that draws its swatch, and its text."""
    return ["p", {"class": "legend help"}, *(["span", {}, ["i", {"class": look}], text] for look, text in entries)]


def shares_in_words(weights: Numbers) -> str:
    return f"Shares from left to right: {', '.join(wording.number('share', share) for share in weights)}"
