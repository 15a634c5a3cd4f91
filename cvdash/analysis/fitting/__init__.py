"""Fitting the voters' parameters to the waves of a survey."""

from cvdash.analysis.fitting.observed import FitError
from cvdash.analysis.fitting.procedure import fit
from cvdash.analysis.fitting.result import Fit

__all__ = ["Fit", "FitError", "fit"]
