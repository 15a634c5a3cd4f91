"""Applies the recipes of docs/architecture.md to a copy of the source."""

import re
import shutil

from servers import ROOT


def _patch(folder, diff):
    name, _, hunks = diff.removeprefix("--- ").partition("\n")
    text = (folder / name).read_text("utf-8")
    for hunk in hunks.split("@@\n"):
        old, new = ("\n".join(line[1:] for line in hunk.splitlines() if line[0] != dropped) for dropped in "+-")
        assert text.count(old) == 1, f"{name} has {text.count(old)} of: {old}"
        text = text.replace(old, new)
    (folder / name).write_text(text, "utf-8")


def follow(folder, *titles):
    for part in ("cvdash", "assets"):
        shutil.copytree(ROOT / part, folder / part)
    sections = (ROOT / "docs" / "architecture.md").read_text("utf-8").split("\n### ")
    recipes = dict(section.split("\n", 1) for section in sections)
    for title in titles:
        for language, code in re.findall(r"^```(\w+)\n(.*?)^```", recipes[title], re.MULTILINE | re.DOTALL):
            if language == "diff":
                _patch(folder, code)
            else:
                (folder / code.partition("\n")[0].removeprefix("# ")).write_text(code, "utf-8")
