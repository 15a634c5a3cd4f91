"""What the page's sections are made of."""

from collections.abc import Iterable, Sequence
from typing import Any

from dash import dcc, html

from cvdash.dashboard.widgets import aria, button
from cvdash.export import tables


def section(title: str, lede: str, *content: Any, **more: Any) -> html.Section:
    return html.Section([html.H2(title), html.P(lede, className="lede") if lede else None, *content], **more)


def card(title: str, note: str, *content: Any, kind: str = "") -> html.Figure:
    caption = html.Figcaption([html.H3(title), html.Span(note, className="help")])
    return html.Figure([caption, *content], className=f"card {kind}".strip())


def key(text: str, mark: Any) -> html.Span:
    """An entry of a legend. `mark` is a colour, or a component."""
    return html.Span([html.I(className="swatch", style={"background": mark}) if isinstance(mark, str) else mark, text])


def table(label: str, header: Sequence[Any], rows: Iterable[Sequence[Any]]) -> html.Div:
    """The first cell of a row heads it. On a narrow screen the table scrolls, with the keyboard too."""
    head = html.Thead(html.Tr([html.Th(cell, scope="col") for cell in header]))
    body = html.Tbody([html.Tr([html.Th(first, scope="row"), *map(html.Td, rest)]) for first, *rest in rows])
    return html.Div(html.Table([head, body]), className="scrolls", role="group", tabIndex=0, **aria(label=label))


def download_button(id: str, what: str, text: str = "CSV") -> list[Any]:
    """A callback answers the button `id` by setting the `data` of `id`-file."""
    return [button(text, "quiet small", id=id, **aria(label=f"{text}: {what}")), dcc.Download(id=f"{id}-file")]


def csv_file(name: str, rows: Iterable[Iterable[object]]) -> dict[str, Any]:
    return {"filename": name, "type": "text/csv", "content": "".join(tables.csv_lines(rows))}
