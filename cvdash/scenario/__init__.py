"""What a run is made from: the fields, and their forms as links, files and presets."""

from cvdash.scenario.errors import InputError, ScenarioError
from cvdash.scenario.scenario import Scenario

__all__ = ["InputError", "Scenario", "ScenarioError"]
