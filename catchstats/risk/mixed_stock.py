"""The risk to each river, and to all of them, in a fishery on one or many stocks."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import pandas as pd

from catchstats.foundation import wording
from catchstats.foundation.checks import require_number, require_share, tails
from catchstats.foundation.errors import InputError
from catchstats.foundation.results import Result, Skipped, skipped_sentences, warn_skipped
from catchstats.inputs.assumptions import default
from catchstats.inputs.dataset import Dataset
from catchstats.risk.allowed_catch import AllowedCatch, Forecast
from catchstats.risk.escapement_chances import Stocks
from catchstats.risk.evidence import Evidence
from catchstats.risk.rules import require_whole
from catchstats.risk.stocks import checked_stocks, fishery_rivers, fishery_stocks
from catchstats.risk.trend import Floats

# Past this multiple of the summed limits, a probability is taken to be out of reach.
_MOST_ESCAPEMENT = 1000
_LIKE_A_PERCENTAGE = 50


@dataclass(frozen=True, repr=False, eq=False)
class MixedStockRisk(Result):
    """The chances that a fishery's rivers meet their limits. See `mixed_stock_risk`.

    Attributes
    ----------
    stocks
        ``river``, ``limit_fish``, ``female_share``, ``productivity`` and ``limit_females``.
    escapement
        The fish that escape the fishery, as a multiple of the summed limits.
    cv
        How far each female share strays in a year.
    level
        The coverage of the interval of attainment.
    productivity_basis
        Where the productivities came from: stated, recent runs, or equal.
    probability_sought
        The ``mixed_stock_probability`` setting.
    skipped
        Rivers left out, and why.
    """

    stocks: pd.DataFrame
    escapement: float
    cv: float
    level: float
    productivity_basis: str
    probability_sought: float
    skipped: tuple[Skipped, ...]
    _model: Stocks

    @property
    def limit_fish(self) -> float:
        """The sum of the rivers' limits."""
        return float(self.stocks["limit_fish"].sum())

    @cached_property
    def rivers(self) -> pd.DataFrame:
        """Each river's ``probability`` of meeting its limit, and the spread of its attainment.

        ``attainment`` is the median of females over required females, between ``lower`` and
        ``upper``.
        """
        fish, model = self._fish(self.escapement), self._model
        low, high = tails(self.level)
        spread = {
            name: model.females_quantile(fish, share) / model.females
            for name, share in [("attainment", 0.5), ("lower", low), ("upper", high)]
        }
        chances = self.stocks[["river"]].assign(probability=model.each(fish), **spread)
        return chances.join(self.stocks[["limit_fish", "limit_females"]])

    @property
    def all_rivers(self) -> float:
        """The probability that every river meets its limit in the same year."""
        return self.at_least(len(self.stocks))

    @property
    def binding_river(self) -> str:
        """The river least likely to meet its limit at this escapement."""
        return self._binding(self._model.each(self._fish(self.escapement)), len(self.stocks))

    def at_least(self, rivers: int) -> float:
        """The probability that this many rivers or more meet their limits in the same year."""
        return float(self._model.at_least(self._fish(self.escapement))[self._count(rivers) - 1])

    def at(self, escapement: float) -> "MixedStockRisk":
        """The same fishery at another escapement."""
        return replace(self, escapement=_escapement(escapement))

    def profile(self, escapements: Iterable[float] | None = None) -> pd.DataFrame:
        """The probability of meeting the limits, against escapement.

        Parameters
        ----------
        escapements
            Multiples of the summed limits. By default, about 40 that span the rise of the curves.

        Returns
        -------
        ``escapement``, ``fish``, ``all_rivers``, then ``at_least_1``, ``at_least_2`` and so on.
        """
        levels = self._levels(escapements)
        fish = [self._fish(level) for level in levels]
        counts = range(1, len(self.stocks) + 1)
        chances = np.reshape([self._model.at_least(number) for number in fish], (-1, len(counts)))
        columns = {f"at_least_{count}": chances[:, count - 1] for count in counts[:-1]}
        return pd.DataFrame(
            {"escapement": levels, "fish": fish, "all_rivers": chances[:, -1], **columns}
        )

    def river_profiles(self, escapements: Iterable[float] | None = None) -> pd.DataFrame:
        """Each river's own profile: ``river``, ``escapement`` and ``probability``.

        One river's curve can be steep, so by default it has four steps to each of `profile`.
        """
        levels = self._levels(escapements)
        if escapements is None:
            levels = np.linspace(levels[0], levels[-1], 4 * len(levels) - 3).round(6).tolist()
        chances = self._model.each([self._fish(level) for level in levels])
        return pd.DataFrame(
            {
                "river": np.repeat(self.stocks["river"].to_numpy(), len(levels)),
                "escapement": np.tile(levels, len(self.stocks)),
                "probability": chances.T.ravel(),
            }
        )

    def escapement_needed(self, probability: float = 0.5, *, rivers: int | None = None) -> float:
        """The least escapement, as a multiple of the summed limits, that gives a probability.

        Parameters
        ----------
        probability
            The chance sought.
        rivers
            How many rivers must meet their limits. By default, all.
        """
        most = self._fish(_MOST_ESCAPEMENT)
        fish = self._model.fish_needed(_probability(probability), self._count(rivers), most)
        if fish > most:
            raise InputError(
                f"No escapement up to {_MOST_ESCAPEMENT:,} times the summed limits gives a "
                f"probability of {probability:g}. Check the productivities and cv."
            )
        return fish / self.limit_fish

    def allowed_catch(
        self,
        forecast: float,
        *,
        forecast_cv: float = 0.0,
        probability: float | None = None,
        rivers: int | None = None,
    ) -> AllowedCatch:
        """The largest catch that leaves a chosen chance of meeting the limits.

        Parameters
        ----------
        forecast
            The median forecast of the run to all the rivers, before any fishing, in fish.
        forecast_cv
            The coefficient of variation of the forecast, which is lognormal.
        probability
            The chance sought. By default, `probability_sought`.
        rivers
            How many rivers must meet their limits. By default, all.
        """
        spread = np.sqrt(np.log1p(require_number("forecast_cv", forecast_cv, 0, 3) ** 2))
        run = Forecast(require_number("forecast", forecast, 0, 1e9), spread)
        sought = _probability(self.probability_sought if probability is None else probability)
        count = self._count(rivers)
        catch, chance = run.largest_catch(self._model, sought, count)
        each = run.river_chances(self._model, catch)
        by_river = self.stocks[["river"]].assign(probability=each)
        return AllowedCatch(catch, chance, self._binding(each, count), by_river)

    def _levels(self, escapements: Iterable[float] | None) -> list[float]:
        if escapements is not None:
            levels = escapements if isinstance(escapements, Iterable) else [escapements]
            return [_escapement(level) for level in levels]
        low, high = np.divide(self._model.rise(), self.limit_fish)
        low, high = min(low, 0.9), max(high, 1.1)
        steps = np.outer(10.0 ** np.arange(-2, 6), [1, 2, 2.5, 5]).ravel()
        step = steps[np.searchsorted(steps, (high - low) / 60)]
        return (np.arange(low // step, high // step + 2) * step).round(6).tolist()

    def _fish(self, escapement: float) -> int:
        return round(escapement * self.limit_fish)

    def _count(self, rivers: int | None) -> int:
        count = len(self.stocks)
        return count if rivers is None else require_whole("rivers", rivers, 1, count)

    def _binding(self, chances: Floats, rivers: int) -> str:
        """The weakest of the strongest `rivers`. Ties go to the one that needs most escapement."""
        return self.stocks["river"].iloc[np.lexsort([-self._model.even, chances.round(9)])[-rivers]]

    def _summary(self) -> list[str | pd.DataFrame]:
        count = len(self.stocks)
        who = "the river meets its limit" if count == 1 else "every river meets its limit"
        return [
            f"Risk at an escapement of {wording.number(self._fish(self.escapement))} fish "
            f"({wording.percent(self.escapement)} of the {'limit' if count == 1 else 'limits'})",
            f"The chance that {who} is {wording.probability(self.all_rivers)}."
            + (f" Productivities: {self.productivity_basis}." if count > 1 else ""),
            self.rivers.round({"probability": 4}),
            *skipped_sentences(self.skipped),
        ]


def mixed_stock_risk(
    stocks: pd.DataFrame | Dataset,
    escapement: float = 1.0,
    cv: float | None = None,
    *,
    fishery: str | None = None,
    level: float = 0.9,
) -> MixedStockRisk:
    """The chance that each river, and every river, gets the females that its limit requires.

    Each fish that escapes is from a river with probability proportional to its limit times its
    productivity, and is female with that river's share. The answers are exact, not sampled.

    Parameters
    ----------
    stocks
        A table of ``river``, ``limit_fish``, ``female_share`` and, optionally, ``productivity``.
        Or a dataset with a fisheries table, where a productivity that is not stated is the
        river's recent run per fish of its limit.
    escapement
        The fish that escape the fishery, as a multiple of the summed limits.
    cv
        Each year's female share is triangular on ``female_share × (1 ± cv)``, and at most 1. By
        default, the ``female_share_cv`` setting.
    fishery
        Which of a dataset's fisheries, where it has several.
    level
        The coverage of the interval of attainment.

    Returns
    -------
    A `MixedStockRisk`, with ``.rivers``, ``.all_rivers``, ``.at_least``, ``.profile``,
    ``.escapement_needed`` and ``.allowed_catch``.

    References
    ----------
    Chaput, G. (2004). ICES Journal of Marine Science 61, 1379-1388.

    Examples
    --------
    >>> import pandas as pd
    >>> stocks = pd.DataFrame({"river": list("ABCDE"), "limit_fish": 1000, "female_share": 0.8})
    >>> risk = mixed_stock_risk(stocks, escapement=1.1, cv=0.1)
    >>> round(risk.all_rivers, 2)
    0.83
    >>> risk.allowed_catch(7000, forecast_cv=0.2, probability=0.75).catch
    787
    """
    if isinstance(stocks, Dataset):
        members = fishery_rivers(stocks, fishery)
        evidence = Evidence.of(stocks, rivers=list(members["river"]))
        risk = fishery_risk(evidence, members, escapement, cv, level)
    elif fishery is None:
        risk = _risk(stocks, escapement, default("female_share_cv") if cv is None else cv, level)
    else:
        raise InputError("fishery picks from a dataset's fisheries. Leave it out for a table.")
    warn_skipped("Mixed-stock risk", risk.skipped)
    return risk


def fishery_risk(
    evidence: Evidence,
    members: pd.DataFrame,
    escapement: float = 1.0,
    cv: float | None = None,
    level: float = 0.9,
) -> MixedStockRisk:
    """`mixed_stock_risk` for some rows of a dataset's fisheries, without the warning."""
    stocks, basis, skipped = fishery_stocks(evidence, members)
    cv = evidence.data.setting("female_share_cv") if cv is None else cv
    risk = _risk(stocks, escapement, cv, level)
    sought = evidence.data.setting("mixed_stock_probability")
    skipped += risk.skipped
    return replace(risk, productivity_basis=basis, probability_sought=sought, skipped=skipped)


def _risk(table: pd.DataFrame, escapement: float, cv: float, level: float) -> MixedStockRisk:
    stocks, skipped = checked_stocks(table)
    basis = "equal" if stocks["productivity"].nunique() == 1 else "stated"
    cv, sought = require_share("cv", cv), default("mixed_stock_probability")
    tails(level)
    abundance = (stocks["limit_fish"] * stocks["productivity"]).to_numpy()
    model = Stocks(
        stocks["limit_females"].to_numpy(dtype=float),
        abundance / math.fsum(abundance),
        stocks["female_share"].to_numpy(),
        cv,
    )
    return MixedStockRisk(stocks, _escapement(escapement), cv, level, basis, sought, skipped, model)


def _escapement(value: float) -> float:
    if require_number("escapement", value, 0) >= _LIKE_A_PERCENTAGE:
        raise InputError(
            f"escapement is {value:g}, which looks like a percentage or a number of fish. Give it "
            "as a multiple of the summed limits, such as 1.1."
        )
    return float(value)


def _probability(value: float) -> float:
    return require_number("probability", require_share("probability", value), 1e-4, 0.9999)
