"""Holding the model's rule for voting up to real elections. docs/reference/elections.md gives the method."""

from cvdash.calibration.elections.election import Election, ElectionError, Parameters
from cvdash.calibration.elections.result import ElectionFit

__all__ = ["Election", "ElectionError", "ElectionFit", "Parameters"]
