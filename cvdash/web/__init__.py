"""The dashboard: a Dash app for the pages, and plain Flask routes for everything that must be quick."""
