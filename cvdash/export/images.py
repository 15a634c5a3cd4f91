"""Figures as PNG, SVG and PDF files, drawn by kaleido, which is Plotly's own exporter and an optional extra."""

import os
import shutil
import struct
import zlib
from pathlib import Path
from typing import Any

from cvdash.charts import sizes
from cvdash.scenario import InputError
from cvdash.scenario.errors import show

FORMATS = ("png", "svg", "pdf")

_PNG_HEADER_BYTES = 33
_INCHES_A_METRE = 1 / 0.0254


def format_of(path: str | os.PathLike[str]) -> str:
    suffix = Path(path).suffix.lower().removeprefix(".")
    if suffix not in FORMATS:
        raise InputError("path", f"The file is named {show(Path(path).name)}, but must end in .png, .svg or .pdf.")
    return suffix


def find_browser() -> str:
    """The browser that kaleido will draw with. If either is missing, the error says what to install."""
    try:
        import kaleido  # noqa: F401
        from choreographer.browsers import Chromium
    except ModuleNotFoundError:
        raise InputError(
            "format",
            "PNG, SVG and PDF files need kaleido, which is not installed. Install it with: pip install kaleido "
            '(it is the extra "cvdash[figures]").',
        ) from None
    if named := os.environ.get("BROWSER_PATH"):
        if not (found := shutil.which(named)):
            raise InputError("BROWSER_PATH", f"BROWSER_PATH is {show(named)}, but there is no such program.")
        return found
    # Kaleido does not look for the headless shell, which starts sooner than a whole browser.
    if found := shutil.which("chromium-headless-shell") or Chromium.find_browser(skip_local=False):
        return str(found)
    raise InputError(
        "format",
        "PNG, SVG and PDF files need Chrome or Chromium, and neither was found. Install one, or run "
        "kaleido_get_chrome, or set BROWSER_PATH to the program.",
    )


def _with_resolution(png: bytes) -> bytes:
    """With a pHYs chunk, a word processor or LaTeX places the picture at its true size."""
    per_metre = round(sizes.PRINT_DPI * _INCHES_A_METRE)
    chunk = b"pHYs" + struct.pack(">IIB", per_metre, per_metre, 1)
    framed = struct.pack(">I", len(chunk) - 4) + chunk + struct.pack(">I", zlib.crc32(chunk))
    return png[:_PNG_HEADER_BYTES] + framed + png[_PNG_HEADER_BYTES:]


def render(figure: Any, image_format: str, size: sizes.Size, title: str | None = None) -> bytes:
    # MathJax is the one thing that kaleido would fetch from the network.
    browser = {"path": find_browser(), "mathjax": False}
    import kaleido
    from choreographer import errors

    from cvdash.charts import print_style

    options = {"format": image_format, "width": size.width, "height": size.height, "scale": size.scale_of(image_format)}
    try:
        image: bytes = kaleido.calc_fig_sync(print_style.applied(figure, size.width, title), options, kopts=browser)
    except (errors.BrowserFailedError, errors.BrowserClosedError, errors.ChannelClosedError, TimeoutError) as error:
        raise OSError(
            f"The browser {browser['path']} could not draw the figure. Set BROWSER_PATH to another."
        ) from error
    return _with_resolution(image) if image_format == "png" and size.on_paper else image


def save_figure(
    figure: Any, path: str | os.PathLike[str], *, size: str = sizes.DEFAULT, title: str | None = None
) -> None:
    """Write a figure to a PNG, SVG or PDF file, in a style for print. It needs kaleido, and Chrome or Chromium.

    Args:
        figure: Any Plotly figure, such as a result's `plot()`. It is not changed.
        path: The file. Its ending gives the format.
        size: "column" (85 by 75 mm), "page" (170 by 105 mm), "slide" (1920 by 1080 pixels), or a width and a height
            in mm, cm, in or px, such as "120x80mm".
        title: In place of the figure's own title. With "", there is none.

    Raises:
        InputError: For another ending or a size that is not allowed; or if kaleido or the browser is missing.
        OSError: If the browser fails, or the file cannot be written.

    >>> figure = cvdash.simulate(cvdash.Scenario()).plot()
    >>> cvdash.save_figure(figure, "run.pdf", size="column")  # doctest: +SKIP
    >>> cvdash.save_figure(figure, "run.gif")
    Traceback (most recent call last):
    cvdash.scenario.errors.InputError: The file is named 'run.gif', but must end in .png, .svg or .pdf.
    """
    Path(path).write_bytes(render(figure, format_of(path), sizes.parse(size), title))
