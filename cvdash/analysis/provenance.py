"""What made a result, so that whoever reads its JSON can make it again."""

from collections.abc import Iterable
from typing import Any

from cvdash.analysis.cells import Cell, Failure
from cvdash.scenario import Scenario
from cvdash.version import __version__


def engine_of(cells: Iterable[Cell]) -> str | None:
    """`plain` or `compiled`; `mixed` if each made some of the endings; None if there is no ending."""
    return one_engine({cell.engine for cell in cells if not isinstance(cell, Failure)})


def one_engine(engines: set[str]) -> str | None:
    return "mixed" if len(engines) > 1 else next(iter(engines), None)


def keys(scenario: Scenario | None, engine: str | None) -> dict[str, Any]:
    """The first keys of a result's JSON."""
    return {"cvdash": __version__, "scenario": scenario and scenario.to_dict(), "engine": engine}
