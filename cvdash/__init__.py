"""Candidate Voter Dynamics. The names in `__all__` are the public interface; the rest is private."""

import cvdash.interrupts  # First, since the other imports take a while.

# isort: split
import cvdash.charts.figures  # These two register how results are shown; see `display`.
import cvdash.export.dataframes  # noqa: F401
from cvdash.analysis.batches import Batch, simulate_many
from cvdash.analysis.cells import Failure
from cvdash.analysis.checks import Check, check
from cvdash.analysis.ensembles import Ensemble, ensemble
from cvdash.analysis.jumps import thresholds
from cvdash.analysis.sweeps import Sweep, sweep
from cvdash.analysis.threshold_results import Threshold, Thresholds
from cvdash.calibration.elections import ElectionError, ElectionFit
from cvdash.calibration.fitting import Fit, FitError
from cvdash.calibration.from_survey import fit
from cvdash.calibration.from_votes import fit_election
from cvdash.export.images import save_figure
from cvdash.model.clusters import Cluster
from cvdash.model.effort import Cancelled, Effort, SimulationError
from cvdash.model.events import Event
from cvdash.model.outcome import Final, PlaneFinal
from cvdash.runs import Run, simulate
from cvdash.runs.counts import Count, count, shares
from cvdash.runs.voter_record import Particles
from cvdash.scenario import InputError, Scenario, ScenarioError
from cvdash.surveys import Limits, Survey, SurveyError, SurveyQuestion, read_survey
from cvdash.version import __version__ as __version__

__all__ = [
    "Batch",
    "Cancelled",
    "Check",
    "Cluster",
    "Count",
    "Effort",
    "ElectionError",
    "ElectionFit",
    "Ensemble",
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
    "count",
    "ensemble",
    "fit",
    "fit_election",
    "read_survey",
    "save_figure",
    "shares",
    "simulate",
    "simulate_many",
    "sweep",
    "thresholds",
]
