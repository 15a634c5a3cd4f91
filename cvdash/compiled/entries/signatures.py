"""The types of the functions that the steppers take as arguments."""

from numba import float64, from_dtype, int64, void

from cvdash.compiled.candidates.arrays import CANDIDATES
from cvdash.compiled.voters.arrays import SETTINGS

PEERS = void(from_dtype(SETTINGS), float64[::1], float64[::1], float64[::1])
EQUATION = void(from_dtype(CANDIDATES), float64[:, ::1], int64)
