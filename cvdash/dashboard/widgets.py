"""Small parts for the pages' layouts, and the plain HTML that Dash's own components lack."""

from collections.abc import Sequence
from typing import Any

from dash import html

from cvdash.charts import theme, wording
from cvdash.components.base import ComponentId, ScriptedComponent
from cvdash.dashboard.page import href


class Controller(ScriptedComponent):
    """Puts a part of a layout in the care of a script, for what must follow a drag or needs the browser itself.

    `name` is the script's name in assets/dashboard.js. It is given the `simulation` and the `options`, and hears of
    new `options` from a callback. What it reports becomes `value`, for callbacks to read. Without a `className`,
    the controller makes no box of its own.
    """

    def __init__(
        self,
        name: str,
        children: Any = None,
        *,
        simulation: ComponentId | None = None,
        options: Any = None,
        value: Any = None,
        id: ComponentId | None = None,
        className: str | None = None,  # noqa: N803
    ) -> None:
        super().__init__(
            name=name,
            children=children,
            simulation=simulation,
            options=options,
            value=value,
            id=id,
            className=className,
        )


class Markup(ScriptedComponent):
    """Elements that `dash.html` lacks, such as SVG and MathML. A `tree` is text, or `[tag, attributes, *trees]`."""

    def __init__(self, tree: str | list[Any], *, id: ComponentId | None = None) -> None:
        super().__init__(tree=tree, id=id)


class Select(ScriptedComponent):
    """The browser's own menu. Unlike `dcc.Dropdown`, it can be named for a screen reader, and loads no script.

    `options` pairs each value with its text.
    """

    def __init__(
        self,
        id: ComponentId,
        options: Sequence[Sequence[str]],
        value: str | None = None,
        *,
        attributes: dict[str, Any] | None = None,
    ) -> None:
        super().__init__(id=id, options=options, value=value, attributes=attributes)


class Field(ScriptedComponent):
    """The browser's own `<input>`. `value` is reported on Enter or on leaving it; a checkbox's is true or false."""

    def __init__(
        self, id: ComponentId, value: str | bool | None = None, *, attributes: dict[str, Any] | None = None
    ) -> None:
        super().__init__(id=id, value=value, attributes=attributes)


def aria(**attributes: Any) -> dict[str, Any]:
    """`html.Nav(**aria(label="Steps"))`, since a keyword cannot hold a hyphen."""
    return {f"aria-{name}": value for name, value in attributes.items()}


def dataset(**attributes: Any) -> dict[str, Any]:
    """The same for `data-` attributes."""
    return {f"data-{name.replace('_', '-')}": value for name, value in attributes.items()}


def icon(name: str) -> Markup:
    attributes = {"viewBox": "0 0 24 24", "class": "icon", "aria-hidden": "true"}
    return Markup(["svg", attributes, ["path", {"d": theme.ICONS[name]}]])


def badge_tree(look: theme.Look) -> list[Any]:
    """A candidate's marker, as the charts draw it."""
    attributes = {"viewBox": "-1.6 -1.6 3.2 3.2", "class": "badge", "aria-hidden": "true", "color": look.color}
    return ["svg", attributes, ["path", {"d": theme.OUTLINES[look.symbol]}]]


def badge(look: theme.Look) -> Markup:
    return Markup(badge_tree(look))


def button(children: Any, kind: str = "", **more: Any) -> html.Button:
    """`kind` holds any of the classes primary, quiet and small."""
    return html.Button(children, type="button", className=kind, **more)


def icon_button(name: str, label: str, **more: Any) -> html.Button:
    return button(icon(name), "quiet square", title=label, **aria(label=label), **more)


def undo_buttons(simulation: ComponentId) -> Controller:
    """Undo and Redo for a simulation. The usual keys work too."""
    buttons = [icon_button("undo", "Undo"), icon_button("redo", "Redo")]
    return Controller("undo", buttons, simulation=simulation, className="undo")


def shown_while(simulation: ComponentId, value: Any, children: Any, *, path: str | None = None) -> Controller:
    """`children`, for as long as the run on view has this value at `path`; with no path, has it as its link."""
    return Controller("shown-while", children, simulation=simulation, options={"path": path, "value": value})


def link_to(children: Any, path: str, link: str = "", **more: Any) -> html.A:
    """A link to one of the dashboard's pages, with a scenario's query, that keeps the reader's theme."""
    return html.A(children, href=href(path, link), **dataset(link=link), **more)


def dialog(title: str, *content: Any) -> html.Dialog:
    """A modal dialog. The script of the controller around it opens it."""
    close = icon_button("close", wording.WORDS["close"], **dataset(closes=""))
    head = html.Div([html.H2(title), close], className="section-head")
    return html.Dialog(html.Div([head, *content], className="dialog-body"), **aria(label=title))


def copy_button(label: str, source: Any, kind: str = "") -> Controller:
    """`source`, a text box or a block of text, with a button that copies it."""
    parts = [source, button(label), html.Span(className="help", role="status")]
    words = {"copied": "Copied.", "selected": "Selected: copy it with your keyboard or menu."}
    return Controller("copy", parts, options=words, className=f"copyable {kind}".strip())
