"""`gunicorn app:server` reads this by itself, and so serves as `cvdash serve` does. Its flags still win."""

from cvdash.web import gunicorn_setup
from cvdash.web.settings import Settings

globals().update(gunicorn_setup.options(Settings.from_environment().workers))
