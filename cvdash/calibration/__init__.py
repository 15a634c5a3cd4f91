"""Fits of the model to data: `fitting/` to the waves of a survey, and `elections/` to tables of votes."""
