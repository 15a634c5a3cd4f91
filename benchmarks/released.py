"""The released commit, to measure beside the working tree in the same run, on the same machine and libraries."""

import io
import os
import subprocess
import sys
import tarfile
import tempfile
from functools import cache
from pathlib import Path

from tests.servers import ROOT, Dashboard

COMMIT = "f72126f"


@cache
def folder() -> Path:
    """The commit's files. They are kept in the virtual environment, so that its model is compiled only once."""
    kept = Path(sys.prefix) / f"cvdash-{COMMIT}"
    if not kept.exists():
        archive = subprocess.check_output(["git", "archive", COMMIT], cwd=ROOT)
        with (
            tempfile.TemporaryDirectory(dir=kept.parent) as scratch,
            tarfile.open(fileobj=io.BytesIO(archive)) as files,
        ):
            files.extractall(Path(scratch) / "whole", filter="data")
            (Path(scratch) / "whole").rename(kept)
    return kept


def environment() -> dict[str, str]:
    """For a process in which `import cvdash` gives the released package. Start it outside the working tree."""
    return {**os.environ, "PYTHONPATH": str(folder())}


def python(*arguments: str) -> str:
    """What Python prints, given these arguments and the released package."""
    return subprocess.check_output([sys.executable, *arguments], cwd=folder(), env=environment(), text=True)


class ReleasedDashboard(Dashboard):
    def __init__(self, workers: int = 1, **settings: object) -> None:
        super().__init__(workers, **settings)
        self.environment["PYTHONPATH"] = str(folder())
