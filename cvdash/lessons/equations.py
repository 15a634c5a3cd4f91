"""TeX as MathML, which browsers typeset by themselves."""

import html
import re
from typing import Any
from xml.etree.ElementTree import Element

from latex2mathml.converter import convert_to_element

from cvdash.scenario import InputError
from cvdash.scenario.errors import show

Node = str | list[Any]
"""Text, or `[tag, attributes, *children]`. A `Markup` component draws it."""

# TeX's \href and \style would otherwise reach the page.
_ATTRIBUTES = re.compile(
    "display|displaystyle|scriptlevel|mathvariant|stretchy|fence|form|accent|columnalign|movablelimits|linethickness"
    "|[lr]space|m(in|ax)size|width"
)
# The converter takes these for what they are not, and browsers then space them wrongly.
_TAGS = {";": "mo", "∂": "mi", "∞": "mi", "max": "mi", "min": "mi"}
_TIGHT = {"lspace": "0", "rspace": "0"}
_NUMBER = re.compile(r"\\tag\{([^{}]*)\}")
_UPRIGHT = frozenset("ΓΔΘΛΞΠΣΦΨΩ")


def _node(element: Element) -> Node:
    text = html.unescape(element.text or "")
    if element.tag == "mi" and text.startswith("\\"):
        raise InputError("equation", f"{text} is not a TeX command that can be typeset here.")
    attributes = {name: value for name, value in element.attrib.items() if _ATTRIBUTES.fullmatch(name)}
    if text in ("|", "/"):
        attributes |= _TIGHT
    if text in _UPRIGHT:
        attributes["mathvariant"] = "normal"
    return [_TAGS.get(text, element.tag), attributes, *([text] if text else map(_node, element))]


def typeset(tex: str, display: str = "inline") -> Node:
    try:
        element = convert_to_element(tex, display=display)
    except Exception:  # The converter's errors have no common base, and no message.
        raise InputError("equation", f"The equation {show(tex.strip())} is not valid TeX.") from None
    return _node(element)


def displayed(tex: str) -> Node:
    """MathML never breaks a line, so a row is set as pieces that can: one for each part between `\\qquad`s."""
    numbers = [["span", {"class": "equation-number"}, f"({number})"] for number in _NUMBER.findall(tex)]
    tex = _NUMBER.sub("", tex)
    pieces = [tex] if r"\begin" in tex else tex.split(r"\qquad")
    return ["span", {"class": "equation"}, *(typeset(piece, "block") for piece in pieces if piece.strip()), *numbers]
