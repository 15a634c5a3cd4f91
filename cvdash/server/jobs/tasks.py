"""What a job can do, from plain JSON to plain JSON."""

import traceback
from collections.abc import Callable
from typing import Any

from cvdash.calibration import fitting
from cvdash.calibration.from_votes import from_cells
from cvdash.model.effort import Effort
from cvdash.scenario import InputError
from cvdash.surveys import Limits, SurveyError, read_survey
from cvdash.surveys.table import read_table


def read(data: bytes, corrections: dict[str, Any], limits: dict[str, Any]) -> dict[str, Any]:
    return read_survey(data, limits=Limits(**limits), **corrections).to_dict()


def read_election(data: bytes, corrections: dict[str, Any], limits: dict[str, Any]) -> dict[str, Any]:
    """The table's cells, once they are known to make an election."""
    table = read_table(data, limits=Limits(**limits), **corrections)
    from_cells(table.header, table.rows)
    return {"header": table.header, "rows": table.rows, "warnings": table.warnings}


def fit(survey: dict[str, Any], most_work: float, **settings: Any) -> dict[str, Any]:
    return fitting.fit(survey, effort=Effort(most_work=most_work), **settings).to_dict()


def outcome(task: Callable[[], dict[str, Any]]) -> dict[str, Any]:
    """The task's `result`, or the `error` that refused it; with a `fault` for the log if the error is a bug."""
    try:
        return {"result": task()}
    except SurveyError as error:
        return {"error": error.to_dict()}
    except InputError as error:
        return {"error": {"field": error.field, "message": error.message}}
    except Exception as error:
        # Only where it happened: the exception's own message may quote the file.
        fault = "Traceback:\n" + "".join(traceback.format_tb(error.__traceback__)) + type(error).__name__
        return {
            "error": {"field": None, "message": "The server failed at that, through no fault of yours."},
            "fault": fault,
        }
