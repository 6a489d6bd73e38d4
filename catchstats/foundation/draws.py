"""Random draws that repeat."""

import hashlib
from numbers import Integral

import numpy as np

from catchstats.foundation.errors import InputError


def generator(seed: int, *keys: object) -> np.random.Generator:
    """A stream that depends on the seed and the keys alone.

    Key it by purpose and river, as in ``generator(seed, "exploitation", river)``: then adding a
    river, reordering rows or running on a cluster leaves every other river's draws as they were.
    """
    if not isinstance(seed, Integral) or seed < 0:
        raise InputError(f"seed is {seed!r}. Expected a whole number, 0 or more.")
    digest = hashlib.sha256("\0".join(map(str, keys)).encode()).digest()
    return np.random.default_rng([int(seed), int.from_bytes(digest[:16], "big")])
