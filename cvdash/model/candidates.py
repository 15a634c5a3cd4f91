"""The candidates' state, as far as every space shares it: one flat record, so that a step can copy it at once."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

RUNNING, STOPPED, OUT_OF_WORK, STALLED, STEP_TOO_LONG, CANCELLED = range(6)
"""A `status`. `STOPPED` is a proper ending, at the first meet; those after it are failures."""

Batch = NDArray[Any]
"""A record for each of several scenarios that have the same voters."""


def shared_fields(most_coordinates: int) -> list[Any]:
    """The start of a space's dtype. Arrays have an entry for each coordinate of each candidate."""
    each = (np.float64, most_coordinates)
    return [
        ("count", np.int64),  # of candidates
        ("coordinates", np.int64),  # count times the number of dimensions
        ("loyalty", np.float64),
        ("smoothing", np.float64),
        ("exponential", np.bool_),  # the kind of turnout
        ("index", np.int64, most_coordinates),  # where each entry would be if candidates were in the scenario's order
        ("opportunism", *each),  # 0 for a fixed candidate
        ("status", np.int64),
        ("time", np.float64),
        ("position", *each),
        ("meets", np.int64),
        ("splits", np.int64),
        # From the latest `shares_and_gradients`. `share` has one entry for each candidate.
        ("share", *each),
        ("gradient", *each),
        ("evaluations", np.float64),  # how many so far, in the unit of the space's `unit_costs`
        # What the step control remembers.
        ("step", np.float64),  # the next one to try
        ("mean_velocity", *each),  # over the last step
        ("integral", *each),  # of the position over the voters' step so far, by `index`
    ]
