"""The types of the functions that the steppers take as arguments.

They take pointers, and not arrays. numba counts the references to an array at every slice, and an array
that `carray` makes of a pointer is not counted.
"""

from numba import float64, from_dtype, int64, void
from numba.types import CPointer  # type: ignore[attr-defined]

from cvdash.compiled.candidates.arrays import CANDIDATES
from cvdash.compiled.voters.arrays import SETTINGS

_NUMBERS = CPointer(float64)

PEERS = void(from_dtype(SETTINGS), _NUMBERS, _NUMBERS, _NUMBERS)
EQUATION = void(from_dtype(CANDIDATES), _NUMBERS, int64, int64, int64)
