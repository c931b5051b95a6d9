"""The shape that every stock and flow takes: region × sex × origin × single age."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.intp]
Bools = NDArray[np.bool_]

REGION, SEX, ORIGIN, AGE = range(4)
SEXES = ("female", "male")
FEMALE, MALE = range(2)
# Without an origin dimension the axis has one entry, which stands where the natives do.
ORIGINS = ("native", "foreign")
NATIVE, FOREIGN = range(2)
OPEN_AGE = 100
AGES = np.arange(OPEN_AGE + 1)
YOUNGEST_MOTHER, OLDEST_MOTHER = 10, 59


def ratio(numerator: ArrayLike, denominator: ArrayLike, otherwise: ArrayLike = 0.0) -> Floats:
    """The quotient, or `otherwise` where there is nothing to divide by."""
    quotient = np.empty(np.broadcast(numerator, denominator, otherwise).shape)
    quotient[...] = otherwise
    return np.divide(numerator, denominator, out=quotient, where=np.greater(denominator, 0))


def nation(cube: Floats) -> Floats:
    """The sum over regions, as a cube of one region."""
    return cube.sum(axis=REGION, keepdims=True)
