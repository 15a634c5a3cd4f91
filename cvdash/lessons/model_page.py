"""The one statement of the model: model_page.md for the paper's, and model_extensions.md for the rest.

/model shows both. `python tests/test_docs.py` copies them into the manual.
"""

import re
from functools import cache
from pathlib import Path
from typing import NamedTuple

from cvdash.charts import labels
from cvdash.lessons import prose
from cvdash.lessons.claims import Claim
from cvdash.lessons.equations import Node
from cvdash.scenario import Scenario, links
from cvdash.scenario.catalogue import FIELDS
from cvdash.scenario.specs import Number
from cvdash.version import __version__

SOURCES = ("model_page.md", "model_extensions.md")

# A line such as `{{ loyalty candidates.*.opportunism:\alpha_k }}`: paths, with a symbol where the field declares none.
_TABLE = re.compile(r"^\{\{(.+?)\}\}$", re.MULTILINE | re.DOTALL)
# A link such as `[](code:voters.eta)` names something in `cvdash.model`.
_CODE = re.compile(r"\[\]\(code:([\w.]+)\)")


class Account(NamedTuple):
    text: list[Node]
    claims: list[Claim]


def _default(path: str, spec: Number) -> str:
    """What the default scenario has. Its candidates differ, so each is named."""
    owner, _, name = path.partition(".*.")
    if owner == "candidates":
        values = {each.name: getattr(each, name) for each in Scenario().candidates}
        if len(set(values.values())) > 1:
            listed = (f"{labels.in_words(path.replace('*', '0'), value)} for {who}" for who, value in values.items())
            return f" Default: {' and '.join(listed)}."
    return "" if FIELDS[path].required else f" Default: {spec.unset or links.spell(FIELDS[path].default)}."


def _row(entry: str) -> str:
    path, _, symbol = entry.partition(":")
    field = FIELDS[path]
    assert isinstance(field.spec, Number)
    default = _default(path, field.spec)
    return f"| ${symbol or field.spec.symbol}$ | **{field.spec.label}.** {field.spec.help}{default} |"


def _table(found: re.Match[str]) -> str:
    return "\n".join(["| Symbol | Setting |", "|-|-|", *map(_row, found[1].split())])


def filled_in(name: str) -> str:
    """One of the `SOURCES`, with its tables of settings, the names of its functions, and the version."""
    source = _TABLE.sub(_table, Path(__file__).with_name(name).read_text("utf-8"))
    return _CODE.sub(r"[`\1`](code:\1)", source).replace("{version}", __version__)


@cache
def read() -> Account:
    source = "\n".join(map(filled_in, SOURCES))
    writer = prose.Writer(Scenario())
    return Account(writer.write(prose.blocks(source)), writer.claims)
