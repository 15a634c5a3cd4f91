"""The compiled functions that Python calls. Each module is one of `code_cache.PARTS`, and to import it is to load it.

The steppers are given their right-hand sides as arguments: `peers` for the voters, and `equation` for the candidates.
numba compiles a function again inside each one that calls it by name, so this also halves the time to compile.
"""
