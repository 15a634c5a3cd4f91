"""`gunicorn app:server` serves the dashboard, and so does `python app.py`."""

import sys

if __name__ == "__main__":
    from cvdash.cli import main

    sys.exit(main(["serve", *sys.argv[1:]]))

from cvdash.dashboard.app import create_server

server = create_server()
