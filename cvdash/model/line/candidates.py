"""The candidates' state on the line. Its arrays list the candidates from the left."""

from collections.abc import Sequence
from itertools import groupby, pairwise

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
        ("grouped", *_FLAGS),  # they move as one in this step: 0, 1, or 2 for a frozen pair that creeps
        ("seen_together", *_FLAGS),  # their latest event was a meet
        ("last_together", *_EACH),  # the latest time at which they stood at one point
        # The arguments and results of `groups._pool`.
        ("target", *_EACH),
        ("mass", *_EACH),
        ("held", *_FLAGS),
        ("held_value", *_EACH),
        ("may_join", *_FLAGS),
        ("pooled", *_EACH),
        ("joined", *_FLAGS),  # what `grouped` would become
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
    # Most of a sweep's cells have the same candidates, and filling in a field of many records is as quick as of one.
    start = 0
    for (listed, collision), group in groupby(scenarios, lambda each: (each.candidates, each.collision)):
        alike = list(group)
        part, count, start = batch[start : start + len(alike)], len(listed), start + len(alike)
        order = sorted(range(count), key=[each.start for each in listed].__getitem__)
        from_left = [listed[index] for index in order]
        part["count"], part["coordinates"], part["rule"] = count, count, _RULES[collision]
        part["loyalty"], part["smoothing"] = [each.loyalty for each in alike], [each.smoothing for each in alike]
        part["exponential"] = [each.turnout == "exponential" for each in alike]
        part["published"] = [each.gradient == "published" for each in alike]
        part["index"][:, :count] = order
        part["position"][:, :count] = [each.start for each in from_left]
        part["opportunism"][:, :count] = [0 if each.fixed else each.opportunism for each in from_left]
        part["fixed"][:, :count] = [each.fixed for each in from_left]
        part["seen_together"][:, : max(count - 1, 0)] = [a.start == b.start for a, b in pairwise(from_left)]
    return batch
