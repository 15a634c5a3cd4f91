"""Markdown as a tree of elements. No HTML is ever made from it, so whatever an author writes stays text."""

import re
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import Any
from urllib.parse import unquote

from markdown_it import MarkdownIt
from markdown_it.rules_inline import StateInline
from markdown_it.tree import SyntaxTreeNode

from cvdash.lessons import equations
from cvdash.lessons.claims import Claim
from cvdash.lessons.equations import Node
from cvdash.scenario import InputError, Scenario, links
from cvdash.scenario.specs import Number

# Pandoc's rule, under which "$5 or $10" is no equation.
_EQUATION = re.compile(r"\$\$(?P<block>[^$]+)\$\$|\$(?P<inline>[^\s$](?:[^$]*[^\s$])?)\$(?!\d)")
_ADDRESS = re.compile(r"https?://|mailto:|/|#", re.IGNORECASE)
_SENTENCE_END = re.compile(r"[.!?](\s|$)")
# A run cannot have no length, so this stands for its start.
INSTANT = 0.001
_SPACES = {"softbreak": " "}


def _equation(state: StateInline, silent: bool) -> bool:
    found = _EQUATION.match(state.src, state.pos, state.posMax)
    if not found:
        return False
    if not silent:
        state.push(f"{found.lastgroup}_equation", "", 0).content = found["block"] or found["inline"]
    state.pos = found.end()
    return True


_MARKDOWN = MarkdownIt("commonmark", {"html": False, "typographer": True}).enable(["table", "smartquotes"])
_MARKDOWN.inline.ruler.before("escape", "equation", _equation)


def blocks(text: str) -> list[SyntaxTreeNode]:
    return SyntaxTreeNode(_MARKDOWN.parse(text)).children


def plain(node: SyntaxTreeNode) -> str:
    return "".join(map(plain, node.children)) if node.children else _SPACES.get(node.type, node.content)


def slug(words: str) -> str:
    return "-".join(re.findall(r"[^\W_]+", re.sub("['’]", "", words.lower())))


class LessonError(InputError):
    """A mistake in a lesson, with its line."""


@contextmanager
def at(node: SyntaxTreeNode) -> Iterator[None]:
    """Any complaint from within names this block's line, unless it names a nearer one."""
    try:
        yield
    except InputError as error:
        if isinstance(error, LessonError) or not node.map:
            raise
        raise LessonError(error.field, f"Line {node.map[0] + 1}: {error.message}") from None


class Writer:
    """Writes the text that is about one scenario, and gathers the claims that it makes."""

    def __init__(self, scenario: Scenario) -> None:
        self._scenario = scenario
        self._shown: Scenario | None = None
        """What the last link in this sentence shows."""
        self.claims: list[Claim] = []

    def write(self, nodes: Iterable[SyntaxTreeNode]) -> list[Node]:
        written = []
        for node in nodes:
            with at(node):
                written += self._node(node)
        return written

    def _node(self, node: SyntaxTreeNode) -> list[Node]:
        if node.type == "inline" or (node.type == "text" and _SENTENCE_END.search(node.content)):
            self._shown = None
        match node.type:
            # An image is left as its description: a page asks nothing of another host.
            case "text" | "softbreak" | "image":
                return [plain(node).replace(" = ", "\N{NO-BREAK SPACE}=\N{NO-BREAK SPACE}")]
            case "inline_equation":
                return [equations.typeset(node.content)]
            case "block_equation":
                return [equations.displayed(node.content)]
            case "code_inline":
                return [["code", {}, node.content]]
            case "fence" | "code_block":
                return [["pre", {}, node.content.rstrip()]]
            case "link":
                return self._link(node)
        children = self.write(node.children)
        if node.type == "inline" or node.hidden:
            return children
        return [[node.tag, {name: value for name, value in node.attrs.items() if name == "start"}, *children]]

    def _link(self, node: SyntaxTreeNode) -> list[Node]:
        address, shown, children = str(node.attrs["href"]), self._shown, self.write(node.children)
        scheme, _, rest = address.partition(":")
        if scheme == "claim":
            self.claims.append(Claim.read(plain(node), unquote(rest), self._scenario, shown))
            return children
        if scheme == "try":
            return [["button", self._trial(rest), *children]]
        return [["a", {"href": address}, *children]] if _ADDRESS.match(address) else children

    def _trial(self, link: str) -> dict[str, Any]:
        moment = links.settings_in(link).get("t")
        scenario = self._scenario.with_changes(links.changes_in(link))
        attributes: dict[str, Any] = {"type": "button", "class": "try", "data-link": query(scenario)}
        if moment is not None:
            try:
                attributes["data-time"] = Number("", "", low=0, high=scenario.duration).parse(moment)
            except ValueError as error:
                raise InputError("t", f"t {error}.") from None
        self._shown = scenario.model_copy(
            update={"duration": max(attributes.get("data-time", scenario.duration), INSTANT)}
        )
        return attributes


def query(scenario: Scenario) -> str:
    return scenario.to_link("").removeprefix("?")
