"""Runs as Python users get them: the model's own, and able to plot themselves."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from cvdash.model import run
from cvdash.model.engine import Effort
from cvdash.model.forces import custom
from cvdash.model.forces.custom import Force
from cvdash.scenario import Scenario
from cvdash.scenario.scenario import require

if TYPE_CHECKING:
    from plotly.graph_objects import Figure


class Run(run.Run):
    __doc__ = run.Run.__doc__

    def plot(self) -> "Figure":
        """The candidates' paths over a heat map of the voters. A notebook shows it by itself."""
        from cvdash.charts import history

        return history.figure(self)

    def _repr_mimebundle_(self, **options: Any) -> Any:
        return self.plot()._repr_mimebundle_(**options)


def simulate(scenario: Scenario, *, forces: Sequence[Force] | None = None) -> Run:
    """Follow a scenario's voters and candidates from time 0 to its `duration`.

    Args:
        scenario: what to run.
        forces: your own forces on the voters. Each is a function `f(t, voters, weights, candidates)` that returns an
            array like `voters`, which is added to their velocity. On the line `voters` has the shape (n,) and
            `candidates` (K,); in the plane, (n, 2) and (K, 2). Particles keep their rows, and candidates
            are in the scenario's order. The first call is at t = 0, on the starting voters. Later calls include trial
            steps and repeated runs, so `t` may go back, and equal arguments must give equal results.

    Returns:
        The `Run`: its frames, events, warnings and ending.

    Raises:
        ScenarioError: if `scenario` is not a `Scenario`.
        SimulationError: if the run cannot be followed to its end; or a force returns a wrong shape or a NaN, makes
            voters overtake each other on the line, or is combined with `noise`. The message says what to change.
            An exception in a force reaches you unchanged.

    >>> def conformity(t, voters, weights, candidates):
    ...     return 0.2 * (weights @ voters - voters)
    >>> len(simulate(Scenario()).final.clusters), len(simulate(Scenario(), forces=[conformity]).final.clusters)
    (3, 1)
    """
    require(scenario)
    return Run(**vars(run.record(scenario, Effort(), custom.listed(forces))))
