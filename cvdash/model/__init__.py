"""The model's mathematics, on NumPy and numba alone."""
