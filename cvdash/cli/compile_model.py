"""`cvdash compile`."""

from cvdash import engine
from cvdash.cli.common import Commands

_ABOUT = "Compile the model now, and wait. Otherwise that happens when it is first needed."


def add_to(commands: Commands) -> None:
    parser = commands.add_parser("compile", help=_ABOUT, description=_ABOUT)
    parser.set_defaults(command=lambda _: engine.wait_for_compiler(required=True))
