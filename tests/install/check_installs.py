"""Each way of installing gives a whole dashboard. `make packages` runs these; they take too long for `make test`."""

import subprocess
import sys

import pytest
from replies import fetch_everything
from servers import ROOT, Dashboard


def wheel(folder):
    """By way of a source distribution, which must be whole too."""
    subprocess.run([sys.executable, "-m", "build", "--outdir", folder, ROOT], check=True)
    return next(folder.glob("*.whl"))


def last_commit(_folder):
    return f"git+{ROOT.as_uri()}"


@pytest.mark.parametrize("source", [wheel, last_commit])
def test_it_runs_from_another_folder(source, tmp_path):
    programs = tmp_path / "venv" / "bin"
    subprocess.run([sys.executable, "-m", "venv", programs.parent], check=True)
    install = [programs / "pip", "install", "--quiet", "--constraint", ROOT / "requirements.txt", source(tmp_path)]
    subprocess.run(install, cwd=tmp_path, check=True)
    server = Dashboard()
    server.command = [programs / "cvdash", *server.flags]
    server.environment.pop("PYTHONPATH", None)
    with server:
        fetch_everything(server.url)
    summary = subprocess.check_output([programs / "cvdash", "run", "fig2a"], cwd=tmp_path, text=True)
    assert "Left" in summary
    assert list(programs.parent.glob("lib/*/site-packages/cvdash/py.typed"))
