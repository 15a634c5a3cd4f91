"""Candidate Voter Dynamics. The names in `__all__` are the public interface; the rest is private."""

from cvdash.analysis.cells import Failure
from cvdash.analysis.checks import Check, check
from cvdash.analysis.elections import ElectionError, ElectionFit
from cvdash.analysis.fitting import Fit, FitError
from cvdash.analysis.jumps import Threshold, Thresholds, thresholds
from cvdash.analysis.sweeps import Sweep, sweep
from cvdash.api import Run, simulate
from cvdash.calibration import fit
from cvdash.elections import fit_election
from cvdash.model.engine import Cancelled, Effort, SimulationError
from cvdash.model.frames import Particles
from cvdash.model.outcome import Cluster, Final, PlaneFinal
from cvdash.model.run import Event
from cvdash.scenario import InputError, Scenario, ScenarioError
from cvdash.surveys import Limits, Survey, SurveyError, SurveyQuestion, read_survey

__version__ = "1.0.0"

__all__ = [
    "Cancelled",
    "Check",
    "Cluster",
    "Effort",
    "ElectionError",
    "ElectionFit",
    "Event",
    "Failure",
    "Final",
    "Fit",
    "FitError",
    "InputError",
    "Limits",
    "Particles",
    "PlaneFinal",
    "Run",
    "Scenario",
    "ScenarioError",
    "SimulationError",
    "Survey",
    "SurveyError",
    "SurveyQuestion",
    "Sweep",
    "Threshold",
    "Thresholds",
    "check",
    "fit",
    "fit_election",
    "read_survey",
    "simulate",
    "sweep",
    "thresholds",
]
