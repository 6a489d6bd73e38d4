"""The most that a fishery can take from a forecast run."""

from bisect import bisect_left
from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy.special import ndtr, ndtri

from catchstats.foundation import wording
from catchstats.foundation.results import Result
from catchstats.risk.escapement_chances import Stocks
from catchstats.risk.trend import Floats

_FORECAST_QUANTILES = ndtri((np.arange(200) + 0.5) / 200)
# A chance this close to 0 or 1 counts as it, and a run this many deviations up never comes.
_TAIL, _REACH = 1e-5, 4.5


@dataclass(frozen=True, repr=False, eq=False)
class AllowedCatch(Result):
    """The most fish that a fishery can take from a forecast run.

    Attributes
    ----------
    catch
        The catch, in fish. It is 0 where even no fishing falls short of the probability sought.
    probability
        The chance of meeting the objective with that catch.
    binding_river
        The river least likely to meet its limit with that catch. Where only some rivers must, it
        is the weakest of the strongest that many.
    rivers
        ``river`` and ``probability``: each river's own chance with that catch.
    """

    catch: int
    probability: float
    binding_river: str
    rivers: pd.DataFrame

    def _summary(self) -> list[str | pd.DataFrame]:
        return [
            f"Allowed catch: {wording.counted(self.catch, 'fish', 'fish')}",
            f"The chance of meeting the objective is then {wording.probability(self.probability)}. "
            f"{self.binding_river} is the river that binds it.",
            self.rivers,
        ]


@dataclass(frozen=True)
class Forecast:
    """A lognormal run: its median, and its standard deviation in logs."""

    median: float
    spread: float

    def largest_catch(self, stocks: Stocks, sought: float, rivers: int) -> tuple[int, float]:
        """The catch that leaves `rivers` of the stocks the chance `sought`, and the chance left."""
        most = int(self.median * np.exp(_REACH * self.spread))
        if self.spread == 0 or most == 0:
            catch = max(0, most - stocks.fish_needed(sought, rivers, most))
            return catch, float(stocks.at_least(most - catch)[rivers - 1])
        needed, weights = _fish_needed(stocks, rivers, most)

        def chance(catch: int) -> float:
            return float(weights @ ndtr(np.log(self.median / (needed + catch)) / self.spread))

        catch = max(0, bisect_left(range(most), True, key=lambda c: chance(c) < sought) - 1)
        return catch, chance(catch)

    def river_chances(self, stocks: Stocks, catch: int) -> Floats:
        """Each river's own chance after a catch."""
        left = np.floor(self.median * np.exp(self.spread * _FORECAST_QUANTILES)) - catch
        return stocks.each(np.maximum(left, 0)).mean(axis=0)


def _fish_needed(stocks: Stocks, rivers: int, most: int) -> tuple[Floats, Floats]:
    """The distribution of the escapement that turns out to be enough, up to `most`.

    A risk profile is its distribution function, so it is tabulated once and serves every catch.
    """
    from scipy.interpolate import PchipInterpolator

    first, last = (stocks.fish_needed(chance, rivers, most) for chance in (_TAIL, 1 - _TAIL))
    knots = np.unique(np.rint(np.geomspace(first, last + 1, 60)).astype(int) - 1)
    profile = PchipInterpolator(knots, [stocks.at_least(fish)[rivers - 1] for fish in knots])
    fish = np.unique(np.rint(np.linspace(first - 1, last, 4000)))
    return (fish[1:] + fish[:-1] + 1) / 2, np.diff(profile(fish))
