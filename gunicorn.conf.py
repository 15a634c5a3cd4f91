"""`gunicorn app:server` reads this by itself, and so serves as `cvdash serve` does. Its flags still win."""

from cvdash.server import gunicorn_setup
from cvdash.server.settings import Settings

globals().update(gunicorn_setup.options(Settings.from_environment().workers))
