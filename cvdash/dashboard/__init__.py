"""The dashboard: a module for each page, with its layout and its callbacks. `app.py` puts them together."""
