"""Exact chances that enough females reach each river, out of the fish that escape a fishery.

Each escaping fish is from river i with probability ``weight[i]``, and is then female with that
river's share for the year, which is triangular on ``share × (1 ± cv)`` (Chaput 2004). The paper
samples this model. It can also be solved, which leaves no sampling error and needs no seed.
"""

from bisect import bisect_left
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike
from scipy import fft
from scipy.special import betainc, gammaln, xlogy

from catchstats.risk.trend import Floats

# A narrower triangle than this is lost to rounding in the second difference, and counts as a point.
_LEAST_CV = 1e-4
# Standard deviations beyond which a count's probability is too small to matter.
_REACH = 7.5
_KNOTS = 160
_NEGLIGIBLE = 1e-13


def enough_females(
    fish: ArrayLike, females: ArrayLike, weight: ArrayLike, share: ArrayLike, cv: float
) -> Floats:
    """The chance that `fish` include at least `females` of one river.

    Binomial(n, θ) reaches k exactly when B ~ Beta(k, n − k + 1) is under θ. A triangular
    distribution function is a second difference of ``(x − B)₊²``, so the mean over θ needs only
    the first three partial moments of B. A share cannot pass 1, so neither can θ pass `weight`.
    """
    n, k, weight, share = np.broadcast_arrays(fish, females, weight, share)
    possible = (k >= 1) & (n >= k)
    a, b = np.where(possible, k, 1.0), np.where(possible, n - k + 1.0, 1.0)
    mode = weight * share

    def squared_excess(x: Floats) -> Floats:
        upto, mean = np.minimum(x, weight), a / (a + b)
        return (
            x**2 * betainc(a, b, upto)
            - 2 * x * mean * betainc(a + 1, b, upto)
            + mean * (a + 1) / (a + b + 1) * betainc(a + 2, b, upto)
        )

    if cv < _LEAST_CV:
        chance = betainc(a, b, mode)
    else:
        ends = squared_excess(mode * (1 + cv)) + squared_excess(mode * (1 - cv))
        chance = (ends - 2 * squared_excess(mode)) / (2 * (mode * cv) ** 2)
    return np.where(possible, np.clip(chance, 0, 1), k < 1)


@dataclass(frozen=True, eq=False)
class Stocks:
    """The rivers of one fishery: each one's required females, weight and female share."""

    females: Floats
    weights: Floats
    shares: Floats
    cv: float

    @property
    def even(self) -> Floats:
        """The escapement at which each river expects just the females that it requires."""
        return self.females / (self.weights * self.shares)

    def rise(self) -> tuple[float, float]:
        """The escapements between which the rivers' chances rise from about 0 to about 1."""
        spread = 2.5 * np.sqrt(1 / self.females + self.cv**2 / 6)
        return (self.even * np.exp(-spread)).min(), (self.even * np.exp(spread)).max()

    def each(self, fish: ArrayLike) -> Floats:
        """Each river's chance (the last axis) when `fish` escape in all."""
        fish = np.asarray(fish)[..., None]
        return enough_females(fish, self.females, self.weights, self.shares, self.cv)

    def at_least(self, fish: int) -> Floats:
        """The chances that at least 1, 2, ... rivers have enough, when `fish` escape.

        A multinomial is a set of independent Poisson counts, conditioned on their sum. So the
        chance of any pattern of successes is a convolution over rivers, read at `fish`. In the
        Fourier domain that is a product, and counting the successes is a recursion over rivers.
        """
        if len(self.females) == 1:
            return self.each(fish)
        length = fft.next_fast_len(int(_REACH * np.sqrt(fish)) + 32, real=True)
        met, missed = np.empty((2, len(self.females), length))
        for river, mean in enumerate(fish * self.weights):
            reach = _REACH * np.sqrt(mean) + 12
            counts = np.arange(max(0, int(mean - reach)), int(mean + reach))
            poisson = np.exp(xlogy(counts, mean) - mean - gammaln(counts + 1))
            enough = np.interp(counts, *self._given_count[river])
            met[river] = np.bincount(counts % length, poisson * enough, length)
            missed[river] = np.bincount(counts % length, poisson * (1 - enough), length)
        successes, failures = fft.rfft(met), fft.rfft(missed)
        kept = (abs(successes) + abs(failures)).prod(axis=0) > _NEGLIGIBLE
        counted = np.zeros((len(self.females) + 1, kept.sum()), dtype=complex)
        counted[0] = 1
        for seen, (success, failure) in enumerate(
            zip(successes[:, kept], failures[:, kept], strict=True), start=1
        ):
            gained = counted[:seen] * success
            counted[:seen] *= failure
            counted[1 : seen + 1] += gained
        spectrum = np.zeros((len(counted), len(kept)), dtype=complex)
        spectrum[:, kept] = counted
        exactly = np.maximum(fft.irfft(spectrum, length)[:, fish % length], 0)
        return np.minimum(np.cumsum(exactly[::-1])[-2::-1] / exactly.sum(), 1)

    def fish_needed(self, probability: float, rivers: int, most: int) -> int:
        """The least escapement that gives `rivers` of them a probability: `most` + 1 if over it."""

        def enough(fish: int) -> bool:
            return bool(self.at_least(fish)[rivers - 1] >= probability)

        bound = int(self.rise()[1])
        while bound < most and not enough(bound):
            bound *= 2
        return bisect_left(range(min(bound, most) + 1), True, key=enough)

    def females_quantile(self, fish: int, share: float) -> Floats:
        """The number of females that each river stays at or under with probability `share`."""
        low, high = np.full(len(self.females), -1), np.full(len(self.females), fish)
        while (high - low > 1).any():
            middle = (low + high + 1) // 2
            more = enough_females(fish, middle + 1, self.weights, self.shares, self.cv)
            under = 1 - more >= share
            low, high = np.where(under, low, middle), np.where(under, middle, high)
        return high.astype(float)

    @cached_property
    def _given_count(self) -> list[tuple[Floats, Floats]]:
        """For each river, its chance against the number of its own fish."""
        return [
            _chance_against_count(females, share, self.cv)
            for females, share in zip(self.females, self.shares, strict=True)
        ]


def _chance_against_count(females: float, share: float, cv: float) -> tuple[Floats, Floats]:
    """The curve over the counts at which it rises from 0 to 1: exact, or splined where long."""
    from scipy.interpolate import CubicSpline

    best, worst = min(1, share * (1 + cv)), share * max(1 - cv, 1e-4)
    first = max(females, (females - _REACH * np.sqrt(females * (1 - best))) // best - 1)
    last = (females + _REACH * np.sqrt(females * (1 - worst)) + 20 * (1 - worst)) // worst + 1

    def whole_steps(most: int) -> Floats:
        if last - first < most:
            return np.arange(first, last + 1)
        return np.unique(np.rint(np.geomspace(first, last, most)))

    knots = whole_steps(int(_KNOTS * max(1, np.log(last / first))))
    counts = whole_steps(50 * len(knots))
    curve = CubicSpline(knots, enough_females(knots, females, 1.0, share, cv))
    # Where every fish may be female, the curve jumps from 0 at the number required.
    return np.append(first - 1, counts), np.append(0, np.clip(curve(counts), 0, 1))
