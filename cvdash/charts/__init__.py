"""Runs as Plotly figures, in one theme, and what a browser needs to draw them."""
