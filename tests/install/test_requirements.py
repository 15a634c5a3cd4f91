"""The pinned requirements keep step with pyproject.toml. `make lock` mends them."""

import json
import tomllib

import pytest
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name
from servers import ROOT

PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text())


def pins(*files):
    lines = [line for name in files for line in (ROOT / name).read_text().splitlines() if not line.startswith("#")]
    return {pin.name: str(pin.specifier).removeprefix("==") for pin in map(Requirement, lines)}


@pytest.mark.parametrize(
    ("wanted", "files"),
    [
        (PROJECT["project"]["dependencies"], ["requirements.txt"]),
        (PROJECT["project"]["optional-dependencies"]["formats"], ["requirements.txt"]),
        (PROJECT["dependency-groups"]["dev"], ["requirements.txt", "requirements-dev.txt"]),
    ],
    ids=["to run", "to read every format", "to test"],
)
def test_each_dependency_is_pinned_within_its_range(wanted, files):
    pinned = pins(*files)
    for requirement in map(Requirement, wanted):
        assert pinned[canonicalize_name(requirement.name)] in requirement.specifier, requirement


def test_the_npm_lock_names_no_registry():
    assert not any(
        "resolved" in each for each in json.loads((ROOT / "package-lock.json").read_text())["packages"].values()
    )
