"""The candidates' state on the line. Its arrays list the candidates from the left."""

from collections.abc import Sequence

import numpy as np

from cvdash.model.candidates import Batch, shared_fields
from cvdash.model.rosenbrock import stage_fields
from cvdash.scenario import Scenario
from cvdash.scenario.fields import MOST_CANDIDATES

TOGETHER, FREEZE, STOP, PASS = range(4)
_RULES = {"together": TOGETHER, "freeze": FREEZE, "stop": STOP, "pass": PASS}

_EACH = (np.float64, MOST_CANDIDATES)
_FLAGS = (np.int64, MOST_CANDIDATES)

CANDIDATES = np.dtype(
    [
        *shared_fields(MOST_CANDIDATES),
        ("published", np.bool_),  # the kind of gradient
        ("rule", np.int64),  # for collisions
        ("fixed", *_FLAGS),
        # The derivatives of the gradient G_k = ∂S_k/∂c_k.
        ("by_left", *_EACH),  # ∂G_k/∂c_(k-1)
        ("by_own", *_EACH),  # ∂G_k/∂c_k
        ("by_right", *_EACH),  # ∂G_k/∂c_(k+1)
        ("by_time", *_EACH),  # ∂G_k/∂t, from the voters' motion
        ("gradient_rate", *_EACH),  # dG_k/dt, as a mean over the last step
        # Entry k of these is about candidates k and k + 1.
        ("grouped", *_FLAGS),  # they move as one in this step
        ("seen_together", *_FLAGS),  # their latest event was a meet
        ("last_together", *_EACH),  # the latest time at which they stood at one point
        # The arguments and results of `groups._pool`.
        ("wanted", *_EACH),
        ("mass", *_EACH),
        ("held", *_FLAGS),
        ("rest", *_EACH),
        ("may_join", *_FLAGS),
        ("pooled", *_EACH),
        ("joined", *_FLAGS),
    ],
    align=True,
)

WORK = np.dtype(
    [
        *stage_fields(MOST_CANDIDATES),
        ("coefficient", *_EACH),  # of each candidate's gradient, in their group's velocity
        *((name, *_EACH) for name in ("lower", "pivot", "upper")),  # the LU factors of a tridiagonal matrix
        ("proposed", *_EACH),  # positions that may be out of order
    ],
    align=True,
)


def of(scenarios: Sequence[Scenario]) -> Batch:
    batch = np.zeros(len(scenarios), CANDIDATES)
    for candidates, scenario in zip(batch, scenarios, strict=True):
        count = len(scenario.candidates)
        order = sorted(range(count), key=lambda index: scenario.candidates[index].start)
        from_left = [scenario.candidates[index] for index in order]
        candidates["count"] = candidates["coordinates"] = count
        candidates["loyalty"], candidates["smoothing"] = scenario.loyalty, scenario.smoothing
        candidates["exponential"] = scenario.turnout == "exponential"
        candidates["published"] = scenario.gradient == "published"
        candidates["rule"] = _RULES[scenario.collision]
        candidates["index"][:count] = order
        candidates["position"][:count] = [each.start for each in from_left]
        candidates["opportunism"][:count] = [0 if each.fixed else each.opportunism for each in from_left]
        candidates["fixed"][:count] = [each.fixed for each in from_left]
    are_neighbours = np.arange(1, MOST_CANDIDATES) < batch["count"][:, None]
    batch["seen_together"][:, :-1] = are_neighbours & (np.diff(batch["position"]) == 0)
    return batch
