"""The candidates' state in the plane. They are in the scenario's order; of K, number k is at entries k and K + k."""

from collections.abc import Sequence

import numpy as np

from cvdash.model.candidates import Batch, shared_fields
from cvdash.model.rosenbrock import stage_fields
from cvdash.scenario import Scenario
from cvdash.scenario.fields import MOST_CANDIDATES

MOST_COORDINATES = 2 * MOST_CANDIDATES
_EACH = (np.float64, MOST_COORDINATES)
_SQUARE = (np.float64, (MOST_COORDINATES, MOST_COORDINATES))

CANDIDATES = np.dtype(
    [
        *shared_fields(MOST_COORDINATES),
        # The derivatives of each coordinate of the gradients G_k = ∇_k S_k.
        ("by_position", *_SQUARE),
        ("by_time", *_EACH),
        ("together", np.int64, (MOST_CANDIDATES, MOST_CANDIDATES)),  # for k < l: they have met, and not split since
        # To tell whether they come to rest.
        ("duration", np.float64),
        ("late_travel", *_EACH),  # the distance that each coordinate covers in the last tenth of the run
        ("turns", np.int64, MOST_COORDINATES),  # how often it turns back, by more than σ/2, in the last half
        ("heading", *_EACH),  # its direction since its last turn, as ±1
        ("farthest", *_EACH),  # how far it has got in that direction
    ],
    align=True,
)

WORK = np.dtype([*stage_fields(MOST_COORDINATES), ("factors", *_SQUARE)], align=True)


def of(scenarios: Sequence[Scenario]) -> Batch:
    batch = np.zeros(len(scenarios), CANDIDATES)
    batch["heading"] = 1
    batch["index"] = np.arange(MOST_COORDINATES)
    for candidates, scenario in zip(batch, scenarios, strict=True):
        count = len(scenario.candidates)
        x, y = starts = np.array([each.start for each in scenario.candidates]).reshape(count, 2).T
        candidates["count"], candidates["coordinates"] = count, 2 * count
        candidates["loyalty"], candidates["smoothing"] = scenario.loyalty, scenario.smoothing
        candidates["exponential"], candidates["duration"] = scenario.turnout == "exponential", scenario.duration
        candidates["position"][: 2 * count] = starts.ravel()
        candidates["opportunism"][: 2 * count] = 2 * [
            0 if each.fixed else each.opportunism for each in scenario.candidates
        ]
        candidates["together"][:count, :count] = np.hypot(x - x[:, None], y - y[:, None]) <= scenario.smoothing
    batch["farthest"] = batch["position"]
    return batch
