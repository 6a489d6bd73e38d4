"""How often each compliance scheme is wrong, on stocks whose truth the life cycle supplies."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd
from scipy.special import ndtr

from catchstats.foundation.checks import require_number
from catchstats.foundation.draws import generator
from catchstats.foundation.errors import InputError
from catchstats.foundation.results import Result
from catchstats.risk.life_cycle import LifeCycle
from catchstats.risk.rules import Rules
from catchstats.risk.series import EggSeries
from catchstats.risk.trend import Trend

_SETTLING_YEARS = 20
_LEVELS = (0.5, 0.63, 0.8, 1.0, 1.25, 1.6, 2.0)


@dataclass(frozen=True, repr=False, eq=False)
class SchemeErrors(Result):
    """Each scheme's mistakes. See `scheme_error_rates`.

    Attributes
    ----------
    rates
        One row a ``scheme``. ``false_pass`` is the share of truly failing stocks that it passes,
        and ``false_fail`` the share of truly passing stocks that it fails.
    curves
        The ``pass_rate`` of each ``scheme`` at each ``attainment``, the equilibrium over the limit.
    """

    rates: pd.DataFrame
    curves: pd.DataFrame

    def _summary(self) -> list[str | pd.DataFrame]:
        return ["Error rates of the compliance schemes, in simulation", self.rates]


def scheme_error_rates(
    river: LifeCycle,
    *,
    persistent_sd: float = 0.4,
    annual_sd: float = 0.25,
    attainments: Sequence[float] = _LEVELS,
    runs: int = 500,
    seed: int = 1,
    **rules: Any,
) -> SchemeErrors:
    """Each scheme's rates of false passes and false failures.

    The river is run at each of `attainments`, its eggs are observed with error, and every scheme
    judges the last year. The one-year schemes are right when they agree with that year's true
    eggs. Four years in five passes at "Probably not at risk" or better, and is right when it
    agrees with the stock's true share of years at the limit.

    Parameters
    ----------
    river
        A life cycle, such as `river_life_cycle` gives.
    persistent_sd
        The standard deviation of the error in ln(eggs / limit) that all years share.
    annual_sd
        The standard deviation of the error that is new each year.
    attainments
        Equilibria as multiples of the limit, reached by scaling survival at sea. The rates are
        averages over these, and are higher the closer they are to the limit.
    runs
        Simulations at each attainment.
    seed
        Starts the random draws.
    **rules
        Changes to the rules, as for `compliance`.

    Returns
    -------
    A `SchemeErrors`.

    References
    ----------
    Wyatt, R. J. and Barnard, S. (1997). R&D Technical Report W64, sections 2.9 and 6.2.4.
    """
    if not isinstance(river, LifeCycle) or len(attainments) == 0:
        raise InputError("Expected a life cycle, from river_life_cycle, and some attainments.")
    require_number("persistent_sd", persistent_sd, 0, 3)
    require_number("annual_sd", annual_sd, 0, 3)
    chosen = Rules.of(changes=rules)
    trials = pd.concat(
        _trial(river, attainment, persistent_sd, annual_sd, runs, seed, chosen)
        for attainment in attainments
    )
    rates = pd.DataFrame(
        {
            "false_pass": trials["passed"].where(trials["deserved"] == 0),
            "false_fail": 1 - trials["passed"].where(trials["deserved"] == 1),
            "scheme": trials["scheme"],
        }
    )
    curves = trials.groupby(["scheme", "attainment"], sort=False)["passed"].mean()
    return SchemeErrors(
        rates.groupby("scheme", sort=False).mean().reset_index(),
        curves.rename("pass_rate").reset_index(),
    )


def _trial(
    river: LifeCycle,
    attainment: float,
    persistent_sd: float,
    annual_sd: float,
    runs: int,
    seed: int,
    rules: Rules,
) -> pd.DataFrame:
    """Whether each scheme passed each run, and whether it should have."""
    eggs = require_number("attainments", attainment, 0.01, 20) * river.limit_eggs
    stock = replace(river.settling_at(eggs), start_eggs=eggs)
    paths = stock._paths(_SETTLING_YEARS + rules.window, runs, seed)
    truth = np.log(paths["eggs"][:, _SETTLING_YEARS:] / river.limit_eggs)
    random = generator(seed, "scheme errors", river.name, attainment)
    seen = truth + random.normal(0, persistent_sd, (len(truth), 1))
    seen += random.normal(0, annual_sd, truth.shape)
    error_sd = max(np.hypot(persistent_sd, annual_sd), 1e-12)
    passed = rules.passes(seen[:, -1] >= 0, ndtr(seen[:, -1] / error_sd))
    deserved = dict.fromkeys(passed, truth[:, -1] >= 0)
    # A symmetric error in the level draws the probability towards a half, but hardly across it.
    years = np.arange(rules.window)
    chance = Trend.fit(years, seen, rules).chance(years[-1:], rules.margin)[:, 0]
    passed["four_in_five"] = chance >= rules.cut_points[1]
    deserved["four_in_five"] = np.full(len(truth), (truth >= 0).mean() >= rules.objective)
    return pd.concat(
        pd.DataFrame({"passed": passed[scheme], "deserved": deserved[scheme]}, dtype=float).assign(
            scheme=scheme, attainment=attainment
        )
        for scheme in passed
    )


def observation_errors(series: EggSeries) -> tuple[float, float]:
    """The persistent and the annual standard deviation of a river's error, from its draws.

    One year cannot part the two, and its whole error then counts as persistent.
    """
    errors = series.errors()
    errors = errors - errors.mean(axis=0)
    annual = errors.var(axis=1, ddof=int(len(series.years) > 1)).mean()
    persistent = max(errors.var(axis=0).mean() - annual, 0)
    return float(np.sqrt(persistent)), float(np.sqrt(annual))
