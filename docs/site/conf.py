"""How Sphinx builds the manual as a site, for `make docs`. Nothing is fetched, by the build or by the site.

The pages must also read well as plain Markdown, so whatever only Sphinx understands is added to them here.
"""

import html
import pkgutil
import re
from pathlib import Path

from docutils import nodes

import cvdash.model.systems
from cvdash.lessons import equations

project, release = "cvdash", cvdash.__version__
extensions = ["myst_parser", "sphinx.ext.autodoc", "sphinx.ext.napoleon", "sphinx.ext.viewcode"]
myst_enable_extensions = ["dollarmath"]
myst_heading_anchors = 3
default_role = "code"
autodoc_member_order = "bysource"
autodoc_default_options = {"exclude-members": "model_config"}
autodoc_inherit_docstrings = False
# Spelled out, the type of an array fills three lines of a signature.
autodoc_typehints = "none"
napoleon_use_rtype = False
highlight_language = "text"

html_theme = "furo"
html_title = f"cvdash {release}"
html_static_path = ["../../assets/page/prose.css", "style.css"]
html_css_files = ["prose.css", "style.css"]
html_math_renderer = "mathml"
html_show_copyright = False

# A page that is not listed here fails the build.
CONTENTS = {
    "Start here": "tutorial dashboard model",
    "Teaching": "teaching lessons deployment",
    "Research": "uncertainty figures forces",
    "Going further": "systems timelines surveys elections",
    "Changing the code": "architecture components",
    "Reference": "reference/*",
    "Appendices": "appendix/* benchmarks",
}
_DOCS = Path(__file__).resolve().parents[1]
_EQUATIONS = [
    "electorate",
    "voters",
    "density",
    "votes",
    "candidates",
    "collisions",
    "forces",
    "noise",
    "soft_choice",
    "strategies",
]
_SYSTEMS = [f"systems.{each.name}" for each in pkgutil.iter_modules(cvdash.model.systems.__path__)]
_LINK = re.compile(r"\[(?P<words>[^\]]*)\]\((?P<path>\.\./[^)#]+)\)")


def _contents():
    tree = "```{{toctree}}\n:hidden:\n:glob:\n:caption: {}\n\n{}\n```\n"
    return "\n".join(tree.format(caption, "\n".join(pages.split())) for caption, pages in CONTENTS.items())


def _members(*modules, options=""):
    entry = "## {0}\n\n```{{eval-rst}}\n.. automodule:: {0}\n   :members:\n   {1}\n```\n"
    return "\n".join(entry.format(module, options) for module in modules)


ADDED = {
    "index": _contents(),
    "reference/api": _members("cvdash", "cvdash.components"),
    "reference/model-code": _members(
        *(f"cvdash.model.{name}" for name in _EQUATIONS + _SYSTEMS), options=":undoc-members:"
    ),
}


def _adapt_page(_app, name, source):
    """A link to a function of the model leads to its entry, and one to any other file of the project downloads it."""

    def redirected(link):
        target = (_DOCS / name).parent.joinpath(link["path"]).resolve()
        if target.is_relative_to(_DOCS):
            return link[0]
        if target.is_relative_to(_DOCS.parent / "cvdash" / "model") and re.fullmatch(
            r"`(?!cvdash)\w+\.[\w.]+`", link["words"]
        ):
            return f"[{link['words']}](#cvdash.model.{link['words'].strip('`')})"
        return f"[{link['words']}](path:{link['path']})"

    # Pygments knows no CSV.
    text = _LINK.sub(redirected, source[0]).replace("```csv", "```text")
    source[0] = f"{text}\n{ADDED.get(name, '')}"


def _adapt_docstring(_app, _what, _name, _object, _options, lines):
    """Docstrings are plain text, in which bars are absolute values, and an indented block is set out by hand."""
    text = re.sub(r"(?m)^(?!>>>|\.\.\.| ).*\|.*$", lambda line: line[0].replace("|", r"\|"), "\n".join(lines))
    lines[:] = re.sub(r"(?m)^(\S.*\n\n)(?= {4}\S)", r"\1::\n\n", text).split("\n")


def _as_html(node):
    if isinstance(node, str):
        return html.escape(node)
    tag, attributes, *children = node
    listed = "".join(f' {name}="{html.escape(value)}"' for name, value in attributes.items())
    return f"<{tag}{listed}>{''.join(map(_as_html, children))}</{tag}>"


def _typeset(writer, node):
    """As MathML, like the Model page, so that the site needs no script for its equations."""
    convert = equations.displayed if isinstance(node, nodes.math_block) else equations.typeset
    writer.body.append(_as_html(convert(node.astext())))
    raise nodes.SkipNode


def setup(app):
    app.connect("source-read", _adapt_page)
    app.connect("autodoc-process-docstring", _adapt_docstring, priority=400)
    app.add_html_math_renderer("mathml", (_typeset, None), (_typeset, None))
