"""The recipe for a new force. It copies the whole source, so `make packages` runs it."""

import json
import math
import os
import subprocess
import sys

import pytest
import recipes


def test_a_force_is_added_on_the_line_and_in_the_plane(tmp_path):
    recipes.follow(tmp_path, "Add a force")

    def variance(link):
        command = [sys.executable, "-m", "cvdash", "run", link, "--format", "json"]
        printed = subprocess.check_output(command, cwd=tmp_path, env=os.environ | {"PYTHONPATH": str(tmp_path)})
        return json.loads(printed)["final"]["voter_variance"]

    for dimensions in (1, 2):
        alone = f"dimensions={dimensions}&open_mindedness=0&duration=10"
        # Each voter's distance from the mean decays as exp(−0.1 t).
        assert variance(f"{alone}&conformity=0.1") == pytest.approx(variance(alone) * math.exp(-2), rel=1e-2)
