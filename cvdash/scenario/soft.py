"""A page sets the soft choice for its user when a setting needs it. Python, files and the API refuse instead."""

from collections.abc import Mapping
from typing import Any

from cvdash.scenario.catalogue import FIELDS
from cvdash.scenario.combinations import NEAREST_ONLY
from cvdash.scenario.errors import NeedsSoftError, ScenarioError
from cvdash.scenario.scenario import Scenario

NOTICE = (
    "That needs the soft choice, so it has been turned on: voters near a border are now torn, "
    "and candidates can pass each other. This is not the paper’s model."
)
ADJUSTMENT = {"set": {"choice": "soft"}, "message": NOTICE}
"""As a page is told of it."""
LINK_NOTICE = "This link needs the soft choice, so it has been turned on. This is not the paper’s model."


def with_changes(scenario: Scenario, changes: Mapping[str, Any]) -> tuple[Scenario, bool]:
    """The changed scenario, and whether the soft choice had to be set. A `choice` in the changes always holds."""
    try:
        return scenario.with_changes(changes), False
    except NeedsSoftError as error:
        if "choice" in changes:
            cause = error.message.rpartition(" Set ")[0]
            raise ScenarioError(error.field, f"{cause} Change that first.") from None
    try:
        return scenario.with_changes({**changes, "choice": "soft"}), True
    except ScenarioError as error:
        if error.field not in NEAREST_ONLY:
            raise
        name, usual = error.field, FIELDS[error.field].default
        raise ScenarioError(name, f"{name} must be set to {usual!r} first, since this needs the soft choice.") from None
