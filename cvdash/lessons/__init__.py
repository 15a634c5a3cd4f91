"""Guided lessons and the account of the model: Markdown files, read into plain data for a page to draw."""
