"""Management options for one river, compared by running its life cycle many times."""

from collections.abc import Mapping
from dataclasses import dataclass, fields, replace

import numpy as np
import pandas as pd
from numpy.lib.stride_tricks import sliding_window_view

from catchstats.foundation import wording
from catchstats.foundation.checks import require_number, require_share, tails
from catchstats.foundation.errors import InputError
from catchstats.foundation.results import Result
from catchstats.risk.life_cycle import Fishery, LifeCycle
from catchstats.risk.rules import require_whole
from catchstats.risk.trend import Floats

# A river has recovered from the first year that opens a run of four years in five at its limit.
_RECOVERY_SPAN, _RECOVERY_PASSES = 5, 4


@dataclass(frozen=True, kw_only=True)
class Option:
    """A change to a river's fishing or fortunes. ``Option()`` changes nothing.

    Attributes
    ----------
    nets, rods
        The number of nets and of rods, as multiples of the present ones.
    net_season, rod_season
        The share of the run that comes in season, as multiples of the present ones.
    release_share
        The share of the rod catch that is put back, in place of the present one.
    marine_survival
        Survival at sea, as a multiple of the present one.
    """

    nets: float = 1.0
    rods: float = 1.0
    net_season: float = 1.0
    rod_season: float = 1.0
    release_share: float | None = None
    marine_survival: float = 1.0

    def __post_init__(self) -> None:
        for field in fields(self):
            value = getattr(self, field.name)
            if field.name != "release_share":
                require_number(f"{field.name} (a multiple of the present level)", value, 0, 10)
            elif value is not None:
                require_share(field.name, value)

    def _applied(self, river: LifeCycle, name: str) -> LifeCycle:
        def changed(fishery: Fishery, units: float, season: float) -> Fishery:
            share = np.multiply(fishery.season_share, season)
            if np.max(share) > 1:
                raise InputError(
                    f"Option {name!r} puts {wording.percent(np.max(share))} of the run in season. "
                    "Lower its net_season or rod_season, or raise its nets or rods instead."
                )
            return replace(fishery, units=fishery.units * units, season_share=share.tolist())

        return replace(
            river,
            nets=changed(river.nets, self.nets, self.net_season),
            rods=changed(river.rods, self.rods, self.rod_season),
            release_share=river.release_share if self.release_share is None else self.release_share,
            returns_per_smolt=np.multiply(river.returns_per_smolt, self.marine_survival).tolist(),
        )


_USUAL_OPTIONS = {
    "No change": Option(),
    "Half the nets": Option(nets=0.5),
    "A quarter off both seasons": Option(net_season=0.75, rod_season=0.75),
    "Release every rod fish": Option(release_share=1),
    "No fishing": Option(nets=0, rods=0),
    "Survival at sea down a fifth": Option(marine_survival=0.8),
}


@dataclass(frozen=True, repr=False, eq=False)
class OptionComparison(Result):
    """What each option would bring. See `compare_options`.

    Attributes
    ----------
    river
        The river's name.
    options
        One row an ``option``: the mean yearly ``net_catch``, ``rod_catch`` and ``rod_killed``;
        ``probability``, the share of years at or above the limit; ``chance_of_recovery``; and the
        median ``years_to_recovery``, which is missing where fewer than half of the runs recover.
    years
        One row an ``option`` and ``year``: the median ``attainment`` (eggs over the limit) between
        ``lower`` and ``upper``, and the ``probability`` of meeting the limit.
    level
        The share of runs between ``lower`` and ``upper``.
    """

    river: str
    options: pd.DataFrame
    years: pd.DataFrame
    level: float

    def _summary(self) -> list[str | pd.DataFrame]:
        span = wording.counted(self.years["year"].max(), "year")
        return [f"Management options over {span}: {self.river}", self.options]


def compare_options(
    river: LifeCycle,
    options: Mapping[str, Option] | None = None,
    *,
    years: int = 50,
    runs: int = 1000,
    seed: int = 1,
    level: float = 0.9,
) -> OptionComparison:
    """Compare options by catch, the chance of meeting the limit, and years to recovery.

    Every option starts from the same stock and meets the same good and bad years, so that the
    differences between them are not luck.

    Parameters
    ----------
    river
        A life cycle, such as `river_life_cycle` gives.
    options
        Each option by name. By default, six usual ones.
    years, runs
        The length and number of the simulations.
    seed
        Starts the random draws.
    level
        The share of runs between ``lower`` and ``upper``.

    Returns
    -------
    An `OptionComparison`.

    References
    ----------
    Wyatt, R. J. and Barnard, S. (1997). R&D Technical Report W64, section 2.8.
    """
    options = _USUAL_OPTIONS if options is None else options
    named = isinstance(options, Mapping) and all(isinstance(o, Option) for o in options.values())
    if not isinstance(river, LifeCycle) or not named or not options:
        raise InputError(
            "Expected a life cycle and options by name, as in "
            "compare_options(river_life_cycle(data, river), {'No nets': Option(nets=0)})."
        )
    years, (low, high) = require_whole("years", years, _RECOVERY_SPAN), tails(level)
    if river.start_eggs is None:
        river = replace(river, start_eggs=river.equilibrium_eggs())
    totals, yearly = [], []
    for name, option in options.items():
        paths = option._applied(river, name)._paths(years, runs, seed)
        attainment = paths["eggs"] / river.limit_eggs
        met = attainment >= 1
        waits = _years_to_recovery(met)
        wait = np.quantile(waits, 0.5, method="inverted_cdf")
        totals.append(
            {
                "option": name,
                **{
                    catch: paths[catch].mean() for catch in ("net_catch", "rod_catch", "rod_killed")
                },
                "probability": met.mean(),
                "chance_of_recovery": np.isfinite(waits).mean(),
                "years_to_recovery": wait if np.isfinite(wait) else np.nan,
            }
        )
        spread = np.quantile(attainment, [0.5, low, high], axis=0)
        by_year = pd.DataFrame({"option": name, "year": np.arange(1, years + 1)})
        by_year[["attainment", "lower", "upper"]] = spread.T
        yearly.append(by_year.assign(probability=met.mean(axis=0)))
    by_option = pd.DataFrame(totals)
    return OptionComparison(river.name, by_option, pd.concat(yearly, ignore_index=True), level)


def _years_to_recovery(met: np.ndarray) -> Floats:
    """For each run, the years that pass before it recovers: infinite if it never does."""
    spans = sliding_window_view(met, _RECOVERY_SPAN, axis=1)
    recovered = spans[..., 0] & (spans.sum(axis=-1) >= _RECOVERY_PASSES)
    return np.where(recovered.any(axis=1), recovered.argmax(axis=1), np.inf)
