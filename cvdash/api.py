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
    from pandas import DataFrame
    from plotly.graph_objects import Figure


class Run(run.Run):
    __doc__ = run.Run.__doc__

    def plot(self) -> "Figure":
        """Draw the candidates' paths over the voters. A notebook shows a run as this figure by itself.

        Returns:
            A Plotly figure: on the line, of opinion over time; in the plane, a map with the voters as they end.

        >>> cvdash.simulate(cvdash.Scenario()).plot().layout.xaxis.title.text
        'Time'
        """
        from cvdash.charts import paths, plane

        return (paths if self.scenario.dimensions == 1 else plane).figure(self)

    def to_dataframe(self, *, density: bool = False) -> "DataFrame":
        """The rows and columns of `cvdash run --format csv`.

        Args:
            density: Give the voters' density, with a row for each time and point of the grid, instead.

        Returns:
            A row for each candidate at each time. In the plane, `position` is `position_x` and `position_y`.

        Raises:
            ModuleNotFoundError: If pandas is not installed.

        >>> list(cvdash.simulate(cvdash.Scenario()).to_dataframe().columns)
        ['time', 'candidate', 'name', 'position', 'share']
        """
        from cvdash.export import dataframes, tables

        return dataframes.density(self) if density else dataframes.frame(tables.run_rows(self))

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
    >>> len(cvdash.simulate(cvdash.Scenario()).final.clusters)
    3
    >>> len(cvdash.simulate(cvdash.Scenario(), forces=[conformity]).final.clusters)
    1
    """
    require(scenario)
    return Run(**vars(run.record(scenario, Effort(), custom.listed(forces))))
