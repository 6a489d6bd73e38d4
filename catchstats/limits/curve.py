"""What every stock-recruitment curve can do: predict, set targets and find its equilibrium."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from typing import Any, Self

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike, NDArray

from catchstats.foundation.checks import require_columns, require_number, require_share
from catchstats.foundation.errors import InputError
from catchstats.foundation.wording import significant

#: One number, or an array with one for each draw or each part of a river.
Numbers = Any

REPLACEMENT_SHARES = (0.8, 0.6, 0.4, 0.2)
SMOLT_SHARES = (0.95, 0.9, 0.85)


class Curve(ABC):
    """Recruits (smolts) as a function of stock (eggs), in any one pair of units.

    Throughout, `eggs_per_smolt` is the replacement line: the stock that one recruit gives when
    none is caught. The definitions are those of Wyatt and Barnard (1997), W64 sections 2.2 and 2.3.
    """

    # The private methods check nothing and work on arrays of parameters. As targets they give 0
    # where the stock cannot replace itself, and infinity where nothing checks its growth.

    @abstractmethod
    def _recruits(self, stock: Numbers) -> Numbers: ...

    @abstractmethod
    def _initial_slope(self) -> Numbers: ...

    @abstractmethod
    def _max_gain(self, eggs_per_smolt: Numbers) -> Numbers: ...

    @abstractmethod
    def _replacement(self, eggs_per_smolt: Numbers) -> Numbers: ...

    @abstractmethod
    def _peak(self) -> Numbers:
        """The stock at the top of the dome, or infinity for a curve that never falls."""

    @abstractmethod
    def _scaled(self, factor: float) -> Self: ...

    def _no_target(self) -> str:
        """Why the curve's shape rules out every target, if it does."""
        return ""

    def predict(self, stock: ArrayLike | pd.DataFrame) -> Numbers:
        """The recruits from one stock, or an array of them from several."""
        with np.errstate(all="ignore"):
            recruits = np.asarray(self._recruits(stock_values(stock)))
        return recruits if recruits.ndim else float(recruits)

    def max_gain(self, eggs_per_smolt: float) -> float:
        """The stock that leaves the greatest surplus to be caught."""
        return float(self._max_gain(self._require_target(eggs_per_smolt)))

    def max_gain_exploitation(self, eggs_per_smolt: float) -> float:
        """The exploitation rate that gives the most catch in the long run."""
        stock = self.max_gain(eggs_per_smolt)
        return float(1 - stock / (eggs_per_smolt * self._recruits(stock)))

    def reference_points(
        self,
        eggs_per_smolt: float,
        *,
        replacement_shares: Sequence[float] = REPLACEMENT_SHARES,
        smolt_shares: Sequence[float] = SMOLT_SHARES,
    ) -> pd.DataFrame:
        """Every target, with columns ``target``, ``stock``, ``share`` and ``recruits``.

        The targets are ``max_gain``, ``replacement`` (where an unfished stock settles),
        ``max_smolts`` (the top of the dome, or the replacement level for a curve with none), and
        a ``share_of_replacement`` and a ``share_of_max_smolts`` for each share asked for.
        """
        targets = self._targets(
            self._require_target(eggs_per_smolt),
            [require_share("replacement_shares", share) for share in replacement_shares],
            [require_share("smolt_shares", share) for share in smolt_shares],
        )
        rows = [(target, float(stock), share) for target, share, stock in targets]
        table = pd.DataFrame(rows, columns=["target", "stock", "share"])
        return table.assign(recruits=self.predict(table["stock"]))

    def equilibrium(
        self,
        eggs_per_smolt: float,
        *,
        exploitation: ArrayLike | None = None,
        eggs_per_fish: float = 1.0,
    ) -> pd.DataFrame:
        """Where the stock settles at each exploitation rate.

        Parameters
        ----------
        eggs_per_smolt
            The replacement line.
        exploitation
            Shares of the run that are caught. By default, each whole percentage and the rate
            that gives the most catch.
        eggs_per_fish
            Female share times fecundity, to give run, escapement and catch in fish. Without it
            they are in the units of the stock.

        Returns
        -------
        DataFrame
            ``exploitation``, ``smolts``, ``run``, ``escapement`` and ``catch``, which are all zero
            at a rate that the stock cannot bear.
        """
        self._require_target(eggs_per_smolt)
        require_positive("eggs_per_fish", eggs_per_fish)
        if exploitation is None:
            best = self.max_gain_exploitation(eggs_per_smolt)
            exploitation = np.union1d(np.arange(101) / 100, [best])
        rates = np.array([require_share("exploitation", rate) for rate in np.ravel(exploitation)])
        eggs = np.array([self._replacement(eggs_per_smolt * (1 - rate)) for rate in rates])
        smolts = self._recruits(eggs)
        run = smolts * eggs_per_smolt / eggs_per_fish
        return pd.DataFrame(
            {
                "exploitation": rates,
                "smolts": smolts,
                "run": run,
                "escapement": eggs / eggs_per_fish,
                "catch": run * rates,
            }
        )

    def scaled(self, factor: float) -> Self:
        """The curve of a river `factor` times as large, or with `factor` times the capacity.

        Survival at low density is unchanged, so every target is multiplied by `factor`. This is
        W64's transport by height (section 2.6.1).
        """
        return self._scaled(require_positive("factor", factor))

    def _max_smolts(self, eggs_per_smolt: Numbers) -> Numbers:
        peak = self._peak()
        return np.where(np.isfinite(peak), peak, self._replacement(eggs_per_smolt))

    def _stock_giving(self, recruits: Numbers, below: Numbers) -> Numbers:
        """The stock on the rising limb, under `below`, that gives these recruits."""
        low, high = np.zeros_like(below), below
        for _ in range(52):  # Bisection, since each draw has its own curve.
            middle = (low + high) / 2
            short = self._recruits(middle) < recruits
            low, high = np.where(short, middle, low), np.where(short, high, middle)
        return high

    def _targets(
        self,
        eggs_per_smolt: Numbers,
        replacement_shares: Sequence[float],
        smolt_shares: Sequence[float],
    ) -> list[tuple[str, float, Numbers]]:
        with np.errstate(all="ignore"):
            replacement, top = self._replacement(eggs_per_smolt), self._max_smolts(eggs_per_smolt)
            most = self._recruits(top)
            return [
                ("max_gain", np.nan, self._max_gain(eggs_per_smolt)),
                ("replacement", 1.0, replacement),
                ("max_smolts", 1.0, top),
                *(("share_of_replacement", p, p * replacement) for p in replacement_shares),
                *(
                    ("share_of_max_smolts", p, self._stock_giving(p * most, top))
                    for p in smolt_shares
                ),
            ]

    def _require_target(self, eggs_per_smolt: float) -> float:
        eggs_per_smolt = require_positive("eggs_per_smolt", eggs_per_smolt)
        if reason := self._no_target():
            raise InputError(f"There is no target: {reason}")
        if (returned := self._initial_slope() * eggs_per_smolt) <= 1:
            raise InputError(
                "The stock cannot replace itself, so there is no target: with eggs_per_smolt "
                f"of {eggs_per_smolt:g}, each egg gives at best {significant(returned, 2)} eggs "
                "in the next generation. Check that eggs_per_smolt is in the units of the stock "
                "and the recruits, and that no fraction in it was divided by 100 twice."
            )
        return eggs_per_smolt


def require_positive(argument: str, value: object) -> float:
    """Refuse anything but a finite number above zero."""
    if (number := require_number(argument, value)) <= 0:
        raise InputError(f"{argument} is {value!r}. Expected a number above 0.")
    return number


def stock_values(stock: ArrayLike | pd.DataFrame) -> NDArray[np.float64]:
    """Stocks to predict from, given as numbers or as a table's ``stock`` column."""
    if isinstance(stock, pd.DataFrame):
        require_columns(stock, ["stock"])
        stock = stock["stock"]
    try:
        values = np.asarray(stock, dtype=float)
    except (TypeError, ValueError) as error:
        raise InputError(f"stock must be numbers ({error}).") from error
    if (values < 0).any():
        raise InputError(f"stock has {np.nanmin(values):g}. Expected 0 or more.")
    return values
