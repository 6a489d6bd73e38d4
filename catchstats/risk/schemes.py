"""Face value, benefit of the doubt and fail safe, over one year or several (W64 section 2.9)."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd

from catchstats.foundation.checks import tails
from catchstats.risk.series import LEVEL, EggSeries
from catchstats.risk.trend import BlurredTrend, Trend

# With fewer years than this, the scatter and its autocorrelation cannot be told from the level.
_LEAST_FOR_SCATTER = 3
_COLUMNS = (
    *("river", "year", "years_used", "attainment", "lower", "upper", "chance_above_limit"),
    *("face_value", "benefit_of_doubt", "fail_safe"),
)


def scheme_table(series: Sequence[EggSeries], years: int) -> pd.DataFrame:
    """See `StockStatus.schemes`."""
    rows = [_judged(river.during(river.years > river.year - years)) for river in series]
    return pd.DataFrame(rows, columns=_COLUMNS)


def _judged(series: EggSeries) -> tuple[Any, ...]:
    if series.years.size == 0:
        return (series.river, series.year, 0, *[np.nan] * 4, "", "", "")
    mean = series.log_attainment.mean()
    if len(series.years) < _LEAST_FOR_SCATTER:
        draws = mean + series.errors().mean(axis=1)
        chance, ends = (draws >= 0).mean(), np.quantile(draws, tails(LEVEL))
    else:
        level = Trend.fit(series.years, series.log_attainment, series.rules, slope=False)
        # The level is the plain mean, as at face value; the fit supplies only its uncertainty.
        shift = mean - level.line([series.year])
        errors = shift + series.errors().mean(axis=1, keepdims=True)
        blurred = BlurredTrend(level, [series.year], 0.0, errors)
        chance, ends = blurred.chance()[0], blurred.quantiles(tails(LEVEL))[:, 0]
    verdicts = ["Pass" if v else "Fail" for v in series.rules.passes(mean >= 0, chance).values()]
    attainment = np.exp([mean, *ends]) * series.eggs.any()
    return (series.river, series.year, len(series.years), *attainment, chance, *verdicts)
