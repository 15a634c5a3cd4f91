"""Candidate Voter Dynamics. The names in `__all__` are the public interface; the rest is private."""

import cvdash.interrupts  # First, since the other imports take a while.

# isort: split
import cvdash.charts.figures  # These two register how results are shown; see `display`.
import cvdash.export.dataframes  # noqa: F401
from cvdash.analysis.cells import Failure
from cvdash.analysis.checks import Check, check
from cvdash.analysis.jumps import Threshold, Thresholds, thresholds
from cvdash.analysis.sweeps import Sweep, sweep
from cvdash.api import Run, simulate
from cvdash.calibration.elections import ElectionError, ElectionFit
from cvdash.calibration.fitting import Fit, FitError
from cvdash.calibration.from_survey import fit
from cvdash.calibration.from_votes import fit_election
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
