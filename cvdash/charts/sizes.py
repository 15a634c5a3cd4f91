"""The sizes in which a chart can be saved, on the pages and on the command line alike."""

import math
import re
from typing import NamedTuple

from cvdash.scenario import InputError
from cvdash.scenario.errors import show

PRINT_DPI = 300
_CSS_DPI = 96
_PER_INCH = {"mm": 25.4, "cm": 2.54, "in": 1.0}
# An image that is larger than this is magnified whole, so that its text keeps its proportion.
_MAX_UNMAGNIFIED_AREA = 768 * 432
_MIN_PIXELS, _MAX_PIXELS = 150, 8000
_FORM = re.compile(r"(\d{1,6}(?:\.\d+)?) *[x×] *(\d{1,6}(?:\.\d+)?) *(mm|cm|in|px)?", re.ASCII)

NAMED = {"column": "85x75mm", "page": "170x105mm", "slide": "1920x1080px"}
DEFAULT = "page"
MENU = {"": "As on screen", "slide": "Slide, 16:9", "column": "Column, 85 mm", "page": "Page, 170 mm"}
"""What the pages offer."""


class Size(NamedTuple):
    """The chart is laid out at `width` by `height` CSS pixels, and a PNG has `scale` times as many."""

    width: float
    height: float
    scale: float
    on_paper: bool

    def scale_of(self, image_format: str) -> float:
        """A drawing for paper has its true size already."""
        return 1 if self.on_paper and image_format != "png" else self.scale


def parse(text: str) -> Size:
    word = str(text).strip().lower()
    form = _FORM.fullmatch(NAMED.get(word, word))
    if not form:
        raise InputError(
            "size",
            f"size is {show(text)}, but must be {', '.join(NAMED)}, or a width and a height in mm, cm, in or px, "
            "such as 120x80mm.",
        )
    sides, per_inch = [float(form[1]), float(form[2])], _PER_INCH.get(form[3])
    pixels = [round(side * PRINT_DPI / per_inch if per_inch else side) for side in sides]
    magnification = max(min(math.sqrt(math.prod(pixels) / _MAX_UNMAGNIFIED_AREA), min(pixels) // _MIN_PIXELS), 1)
    scale = PRINT_DPI / _CSS_DPI if per_inch else magnification
    if min(pixels) / scale < _MIN_PIXELS or max(pixels) > _MAX_PIXELS:
        low, high = (_MIN_PIXELS * per_inch / _CSS_DPI, _MAX_PIXELS * per_inch / PRINT_DPI) if per_inch else (0, 0)
        limits = f"{low:.3g} to {high:.3g} {form[3]}" if per_inch else f"{_MIN_PIXELS} to {_MAX_PIXELS:,} px"
        raise InputError("size", f"size is {show(text)}, but each side must be from {limits}.")
    # A canvas drops any fraction of a pixel, so rounding must not fall short.
    width, height = ((side + 1e-6) / scale for side in pixels)
    return Size(width, height, scale, on_paper=per_inch is not None)
