"""Fitting the voters' parameters to the waves of a survey."""

from cvdash.calibration.fitting.observed import FitError
from cvdash.calibration.fitting.procedure import fit
from cvdash.calibration.fitting.result import Fit

__all__ = ["Fit", "FitError", "fit"]
