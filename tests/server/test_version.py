"""The version is stated in cvdash/version.py, and everything that shows it agrees."""

import re
from pathlib import Path

import pytest

from cvdash import __version__
from cvdash.cli import main


def test_the_citation_names_it():
    citation = (Path(__file__).parents[2] / "CITATION.cff").read_text("utf-8")
    assert re.findall(r"^version: (.*)", citation, re.MULTILINE) == [__version__]


def test_the_command_prints_it(capsys):
    with pytest.raises(SystemExit):
        main(["--version"])
    assert capsys.readouterr().out == f"cvdash {__version__}\n"


def test_the_health_check_gives_it(client):
    assert client.get("/health").json["version"] == __version__


@pytest.mark.parametrize("path", ["/", "/map", "/model"])
def test_a_page_shows_it(client, path):
    assert f"cvdash {__version__}" in client.get(path).text
