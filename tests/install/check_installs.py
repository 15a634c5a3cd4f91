"""Each way of installing gives a whole dashboard. `make packages` runs these; they take too long for `make test`."""

import json
import os
import shutil
import subprocess
import sys
import tomllib

import chromium
from packaging.requirements import Requirement
from playwright.sync_api import expect, sync_playwright
from replies import fetch_everything
from servers import HANG_SECONDS, ROOT, DashApp, Dashboard

PINS = ["--constraint", ROOT / "requirements.txt"]
# Between them, these call into every library.
TESTS_AT_LOWEST = [
    "model",
    "compiled",
    "surveys",
    "elections",
    "charts",
    "export",
    "frontend",
    "lessons",
    "server/test_runs.py",
]
TEST_TOOLS = ["hypothesis", "openpyxl", "pandas", "psutil", "pytest", "requests"]


def install(folder, *requirements, python=sys.executable):
    """The programs of a new virtual environment."""
    programs = folder / "venv" / "bin"
    subprocess.run([python, "-m", "venv", programs.parent], check=True)
    subprocess.run([programs / "pip", "install", "--quiet", *requirements], cwd=folder, check=True)
    return programs


def wheel(folder):
    """By way of a source distribution, which must be whole too."""
    subprocess.run([sys.executable, "-m", "build", "--outdir", folder, ROOT], check=True)
    return next(folder.glob("*.whl"))


def last_commit(_folder):
    return f"git+{ROOT.as_uri()}"


def lowest_versions():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
    extras = project["optional-dependencies"]
    for requirement in map(Requirement, project["dependencies"] + extras["formats"] + extras["figures"]):
        if not requirement.marker or requirement.marker.evaluate():
            for bound in requirement.specifier:
                if bound.operator == ">=":
                    yield f"{requirement.name}=={bound.version}"


def check_whole(programs):
    """The dashboard, the command and the example of the components, all run from outside the checkout."""
    subprocess.run([programs / "cvdash", "compile"], cwd=programs, check=True)
    assert "Left" in subprocess.check_output([programs / "cvdash", "run", "fig2a"], cwd=programs, text=True)
    assert list(programs.parent.glob("lib/*/site-packages/cvdash/py.typed"))
    server = Dashboard()
    server.command = [programs / "cvdash", *server.flags]
    example = DashApp([programs / "python", ROOT / "examples" / "dash_app.py"])
    for each in (server, example):
        each.environment.pop("PYTHONPATH", None)
    with server:
        fetch_everything(server.url)
    with example, sync_playwright() as playwright:
        page = chromium.launch(playwright).new_page()
        page.goto(example.url)
        expect(page.locator("#ending")).to_have_text("apart", timeout=1000 * HANG_SECONDS)
        page.get_by_role("button", name="Make them loyal").click()
        expect(page.locator("#ending")).to_have_text("together", timeout=1000 * HANG_SECONDS)


def test_the_lowest_declared_versions_serve(tmp_path):
    programs = install(tmp_path, *lowest_versions(), *TEST_TOOLS, ROOT)
    tests = [ROOT / "tests" / each for each in TESTS_AT_LOWEST]
    subprocess.run(
        [programs / "pytest", "-q", "-p", "no:cacheprovider", "-m", "not (tools or slow)", *tests],
        cwd=tmp_path,
        check=True,
    )
    check_whole(programs)


def test_a_wheel_runs_from_another_folder(tmp_path):
    check_whole(install(tmp_path, *PINS, wheel(tmp_path)))


def newest_python(folder):
    """From conda-forge, if micromamba is here; and otherwise the newest one on the path."""
    if shutil.which("micromamba"):
        subprocess.run(
            ["micromamba", "create", "--yes", "--quiet", "-p", folder / "python", "-c", "conda-forge", "python"],
            check=True,
        )
        return folder / "python" / "bin" / "python"
    return next(
        filter(None, (shutil.which(f"python3.{minor}") for minor in range(20, sys.version_info.minor, -1))),
        sys.executable,
    )


def test_the_last_commit_compiles_once_on_the_newest_python(tmp_path, monkeypatch):
    monkeypatch.setenv("CVDASH_KERNEL_DIR", str(tmp_path / "code"))
    programs = install(tmp_path, *PINS, last_commit(tmp_path), python=newest_python(tmp_path))
    check_whole(programs)
    written = {path: os.path.getmtime(path) for path in (tmp_path / "code").rglob("*.nb?")}
    for link in ("fig2a", "dimensions=2&candidates.0.charisma=0.1"):
        run = subprocess.run(
            [programs / "cvdash", "run", link, "--format", "json"], cwd=tmp_path, capture_output=True, check=True
        )
        assert (json.loads(run.stdout)["engine"], run.stderr) == ("compiled", b"")
    assert written == {path: os.path.getmtime(path) for path in (tmp_path / "code").rglob("*.nb?")} != {}
