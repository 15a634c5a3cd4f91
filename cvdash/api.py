"""Runs as Python users get them: the model's own, and able to plot themselves."""

from typing import TYPE_CHECKING, Any

from cvdash.model import run
from cvdash.model.engine import Effort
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


def simulate(scenario: Scenario) -> Run:
    """Run a scenario. Raises `SimulationError`, saying what to change, if it cannot be followed to its end."""
    require(scenario)
    return Run(**vars(run.record(scenario, Effort())))
