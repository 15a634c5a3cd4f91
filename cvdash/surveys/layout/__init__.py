"""Finds the table in a grid of cells: its header, its columns, and whether it is long or wide."""
