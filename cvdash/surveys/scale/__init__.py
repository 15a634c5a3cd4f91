"""Puts the answers of one column on a scale, and finds which end is the left."""
