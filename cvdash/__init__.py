"""Candidate Voter Dynamics. The names in `__all__` are the public interface; the rest is private."""

from cvdash.analysis.elections import ElectionError, ElectionFit
from cvdash.analysis.jumps import thresholds
from cvdash.analysis.sweeps import sweep
from cvdash.api import Run, simulate
from cvdash.calibration import fit
from cvdash.elections import fit_election
from cvdash.model.engine import SimulationError
from cvdash.scenario import InputError, Scenario, ScenarioError
from cvdash.surveys import Limits, Survey, SurveyError, SurveyQuestion, read_survey

__all__ = [
    "ElectionError",
    "ElectionFit",
    "InputError",
    "Limits",
    "Run",
    "Scenario",
    "ScenarioError",
    "SimulationError",
    "Survey",
    "SurveyError",
    "SurveyQuestion",
    "fit",
    "fit_election",
    "read_survey",
    "simulate",
    "sweep",
    "thresholds",
]
