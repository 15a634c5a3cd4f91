"""`cvdash serve`."""

import argparse

from cvdash.cli.common import Commands
from cvdash.server.settings import Settings


def add_to(commands: Commands) -> None:
    parser = commands.add_parser("serve", help="Serve the dashboard.", description="Serve the dashboard.")
    usual = Settings()
    parser.add_argument("--host", help=f"default: {usual.host}, this machine only; 0.0.0.0 serves the network")
    parser.add_argument("--port", type=int, help=f"default: {usual.port}")
    parser.add_argument("--workers", type=int, metavar="N", help=f"processes; default here: {usual.workers}")
    parser.add_argument("--no-browser", action="store_true", help="do not open the page")
    parser.set_defaults(command=_serve)


def _serve(arguments: argparse.Namespace) -> None:
    settings = Settings.from_environment({name: getattr(arguments, name) for name in ("host", "port", "workers")})
    # Dash takes a second to import, which the other commands need not wait for.
    from cvdash.dashboard.app import create_server
    from cvdash.server.serving import serve

    serve(create_server, settings, open_browser=not arguments.no_browser)
