"""The pinned requirements keep step with pyproject.toml. `make lock` mends them."""

import json
import tomllib

import pytest
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name
from servers import ROOT

PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text())


def applying(lines, platform):
    return [each for each in map(Requirement, lines) if not each.marker or each.marker.evaluate(platform)]


def pins(files, platform):
    lines = [line for name in files for line in (ROOT / name).read_text().splitlines() if not line.startswith("#")]
    return {pin.name: str(pin.specifier).removeprefix("==") for pin in applying(lines, platform)}


@pytest.mark.parametrize(
    ("system", "machine", "python"),
    [
        ("linux", "x86_64", "3.11"),
        ("darwin", "x86_64", "3.13"),
        ("win32", "ARM64", "3.14"),
        ("linux", "x86_64", "3.15"),
    ],
)
@pytest.mark.parametrize(
    ("wanted", "files"),
    [
        (PROJECT["project"]["dependencies"], ["requirements.txt"]),
        (PROJECT["project"]["optional-dependencies"]["formats"], ["requirements.txt"]),
        (PROJECT["dependency-groups"]["dev"], ["requirements.txt", "requirements-dev.txt"]),
    ],
    ids=["to run", "to read every format", "to test"],
)
def test_each_dependency_is_pinned_within_its_range(wanted, files, system, machine, python):
    platform = {"sys_platform": system, "platform_machine": machine}
    platform |= {"python_version": python, "python_full_version": f"{python}.5"}
    pinned = pins(files, platform)
    for requirement in applying(wanted, platform):
        assert pinned[canonicalize_name(requirement.name)] in requirement.specifier, requirement


def test_the_npm_lock_names_no_registry():
    assert not any(
        "resolved" in each for each in json.loads((ROOT / "package-lock.json").read_text())["packages"].values()
    )
