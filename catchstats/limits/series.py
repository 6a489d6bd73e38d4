"""A stock-recruitment series, checked and ready to fit."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from catchstats.foundation.checks import name_rows, numbers, require_columns
from catchstats.foundation.errors import InputError, require_choice
from catchstats.foundation.wording import counted
from catchstats.limits.error_models import ERROR_MODELS, Array


@dataclass(frozen=True, eq=False)
class Series:
    """The cohorts that can be fitted. `used` marks them among the table's rows.

    `years` is NaN where the table does not give them.
    """

    stock: Array
    recruits: Array
    used: NDArray[np.bool_]
    notes: tuple[str, ...]
    years: Array

    @property
    def unit(self) -> float:
        """The geometric mean of the stock."""
        return float(np.exp(np.log(self.stock).mean()))


def read_series(table: pd.DataFrame, errors: str) -> Series:
    """The rows of a table that say something about the curve, with notes on the others."""
    require_choice("errors", errors, ERROR_MODELS)
    require_columns(table, ["stock", "recruits"])
    stock, recruits = (numbers(table, name, minimum=0) for name in ("stock", "recruits"))
    missing = np.isnan(stock + recruits)
    unstocked = ~missing & (stock == 0)
    reasons = [
        (missing, "the stock or the recruits are missing"),
        (unstocked, "the stock is zero, where every curve gives no recruits"),
    ]
    notes = tuple(
        f"Left out {counted(int(rows.sum()), 'cohort')} ({name_rows(rows)}): {reason}."
        for rows, reason in reasons
        if rows.any()
    )
    used = ~missing & ~unstocked
    if used.any() and not recruits[used].any():
        raise InputError("Column 'recruits' is zero in every row, so there is no curve to fit.")
    if errors == "lognormal" and (failures := used & (recruits == 0)).any():
        raise InputError(
            f"Column 'recruits' is zero in {name_rows(failures)}, and lognormal errors take its "
            "logarithm. Leaving out a failed cohort would flatter the curve: use errors='poisson'."
        )
    years = np.full(len(table), np.nan)
    if list(table).count("year") == 1:
        years = pd.to_numeric(table["year"], errors="coerce").to_numpy(float, na_value=np.nan)
    return Series(stock[used], recruits[used], used, notes, years[used])


def require_spread(stock: Array, parameters: int, what: str = "The table") -> None:
    """Refuse a series that is too short, or too narrow, to fix this many parameters."""
    if len(stock) <= parameters:
        raise InputError(
            f"{what} has {counted(len(stock), 'cohort')} with a stock above zero. A curve of "
            f"{parameters} parameters needs at least {parameters + 1}."
        )
    if (levels := len(np.unique(stock))) < parameters:
        raise InputError(
            f"{what} has only {counted(levels, 'level')} of stock, so the likelihood is flat and "
            "the curve cannot be estimated. It needs years of both low and high stock."
        )
