"""Runs and sweeps as files to keep: tables, Python, and a page that plays by itself."""
