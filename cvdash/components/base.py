"""What Dash's component generator would write for each class, written once."""

import inspect
from typing import Any, ClassVar

from dash.development.base_component import Component

from cvdash.components.dash_internals import declare_component

ComponentId = str | dict[str, Any]
"""A string, or a dictionary for pattern-matching callbacks."""


class ScriptedComponent(Component):
    """Drawn by the function of the same name on `window.cvdash`. Its properties are the arguments of `__init__`."""

    _reported: ClassVar[tuple[str, ...]] = ()
    """The properties that only the browser sets."""

    def __init_subclass__(cls) -> None:
        # A user's subclass is still drawn as the component that it extends.
        if ScriptedComponent in cls.__bases__:
            arguments = list(inspect.signature(cls.__init__).parameters)[1:]
            declare_component(cls, [*arguments, *cls._reported])

    def __init__(self, **properties: Any) -> None:
        given = {name: value for name, value in properties.items() if value is not None}
        super().__init__(**given)  # type: ignore[no-untyped-call]
