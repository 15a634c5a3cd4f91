"""The count's small parts, as trees for `Markup`."""

from collections.abc import Iterable
from typing import Any

from cvdash.charts import theme
from cvdash.dashboard import widgets
from cvdash.dashboard.trees import Tree, tag
from cvdash.lessons.equations import Node
from cvdash.scenario import Scenario


def note(*children: Node) -> Tree:
    return tag("p.help", *children)


def badge(scenario: Scenario, k: int) -> Tree:
    return widgets.badge_tree(theme.looks(scenario)[k])


def named(scenario: Scenario, k: int, *more: Tree) -> Tree:
    name = scenario.candidates[k].name
    return tag("span.named", badge(scenario, k), tag("span", name, title=name), *more)


def table(head: Iterable[Any], rows: Iterable[list[Any]], kind: str) -> Tree:
    """A row has its heading, and then its cells."""
    columns = (tag("th", each, scope="col") if each else tag("td") for each in head)
    body = (tag("tr", tag("th", heading, scope="row"), *cells) for heading, *cells in rows)
    return tag(f"table.{kind}", tag("thead", tag("tr", *columns)), tag("tbody", *body))
