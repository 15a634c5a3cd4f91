"""The reference pages against the code. `python tests/test_docs.py` rewrites the table of fields."""

import json
import re
import shlex
from pathlib import Path

import pytest

from cvdash import Scenario
from cvdash.cli import main
from cvdash.scenario import files, links
from cvdash.scenario.catalogue import FIELDS

DOCS = Path(__file__).parents[1] / "docs"
TABLE = re.compile(r"^\| path \| default .*?\n\n", re.MULTILINE | re.DOTALL)


def page(name):
    return (DOCS / f"{name}.md").read_text("utf-8")


def blocks(name, language):
    found = re.findall(rf"^```{language}\n(.*?)^```", page(name), re.MULTILINE | re.DOTALL)
    assert found
    return found


def default_of(field):
    if field.required:
        return "required"
    if isinstance(field.default, tuple):
        return " and ".join(each.name for each in field.default) or "none"
    if field.default is None:
        return f"null: {field.spec.unset}"
    return links.spell(field.default) or "by place"


def field_table():
    rows = ["| path | default | accepted | slider | meaning |", "|---|---|---|---|---|"]
    for path, field in FIELDS.items():
        spec, slider = field.spec, getattr(field.spec, "slider", None)
        name = f"`{path.replace('*', 'N')}` {spec.symbol}".strip()
        span = f"{slider[0]:g} to {slider[1]:g}" if slider else ""
        rows.append(f"| {name} | {default_of(field)} | {spec.allowed} | {span} | {spec.help} |")
    return "\n".join(rows) + "\n\n"


def test_the_table_of_fields_is_current():
    assert TABLE.search(page("scenario")).group() == field_table(), "Run: python tests/test_docs.py"


def test_the_example_files_and_link_are_one_scenario():
    (as_json,), (as_toml,), (link,) = (blocks("scenario", language) for language in ("json", "toml", "text"))
    assert Scenario.from_dict(json.loads(as_json)) == Scenario.from_dict(files.parse(as_toml.encode()))
    assert Scenario.from_dict(json.loads(as_json)).to_link() == link.strip()


def test_the_python_example_prints_what_it_says(capsys):
    (code,) = blocks("reference", "python")
    exec(code, {})
    assert capsys.readouterr().out.splitlines() == re.findall(r"^print.*  # (.*)", code, re.MULTILINE)


@pytest.mark.parametrize("name", ["model", "plane", "forces", "timelines"])
def test_a_pages_opening_example_prints_what_it_says(name, capsys):
    code = blocks(name, "python")[0]
    exec(code, {})
    assert capsys.readouterr().out.splitlines() == re.findall(r"^# (.*)", code, re.MULTILINE)


@pytest.mark.parametrize("command", blocks("reference", "sh")[0].splitlines())
def test_the_example_commands_run(command, capsys):
    assert main(shlex.split(command.partition(" > ")[0])[1:]) == 0
    assert capsys.readouterr().out


if __name__ == "__main__":
    (DOCS / "scenario.md").write_text(TABLE.sub(lambda _: field_table(), page("scenario")), "utf-8")
