"""Python scripts that reproduce a run or a map."""

import pprint
import textwrap
from collections.abc import Sequence

import numpy as np

from cvdash.analysis.axes import Axis
from cvdash.scenario import Scenario
from cvdash.version import __version__

_WIDTH = 100
_DECIMALS = 12


def _opening(what: str, scenario: Scenario, imports: str = "") -> str:
    # A repr is a literal whatever a name holds.
    fields = pprint.pformat(scenario.to_dict(), sort_dicts=False, width=_WIDTH).replace("\n", "\n    ")
    return f'''"""Reproduces {what} of the Candidate Voter Dynamics model.

Written by cvdash {__version__}. It needs that package.
"""

{imports}import cvdash

scenario = cvdash.Scenario.from_dict(
    {fields}
)
'''


def of_run(scenario: Scenario) -> str:
    return f"""{_opening("a run", scenario)}run = cvdash.simulate(scenario)

print("Final positions:", run.final.positions)
print("Final shares:", run.final.shares)
# run.time, run.positions, run.shares and run.density are NumPy arrays; run.plot().show() draws them.
"""


def _values(axis: Axis) -> str:
    """As a range if that gives the very same numbers, and otherwise as a list."""
    values = list(axis.values)
    if all(isinstance(value, float) for value in values):
        ends = values[0], values[-1], len(values)
        if np.linspace(*ends).round(_DECIMALS).tolist() == values:
            return f"np.linspace{ends}.round({_DECIMALS})"
    return textwrap.fill(repr(values), _WIDTH, subsequent_indent=" " * 8, break_on_hyphens=False)


def of_map(scenario: Scenario, axes: Sequence[Axis], color: str) -> str:
    vary = "".join(f"    {axis.path!r}: {_values(axis)},\n" for axis in axes)
    imports = "import numpy as np\n\n" if "np.linspace" in vary else ""
    return f"""{_opening("a map", scenario, imports)}vary = {{
{vary}}}
sweep = cvdash.sweep(scenario, vary)
figure = sweep.plot({color!r})
figure.write_html("cvdash-map.html")

print(f"Drew {{len(sweep.cells):,}} runs in cvdash-map.html.")
# sweep.to_dataframe() is the table of endings; cvdash.save_figure(figure, "map.pdf") draws them for print.
"""
