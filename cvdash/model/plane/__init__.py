"""Two issues: opinions are points in a plane. docs/plane.md has the equations.

A flat array of points holds every x, and then every y.
"""
