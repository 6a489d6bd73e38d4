"""Every curve and error model on one series, side by side (W64 2.4.2 and 6.1.1)."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from catchstats.foundation.checks import require_share, tails
from catchstats.foundation.errors import InputError, require_choice
from catchstats.foundation.results import Result
from catchstats.foundation.wording import percent, significant
from catchstats.limits.curve import require_positive
from catchstats.limits.error_models import ERROR_MODELS
from catchstats.limits.fitted_curve import FittedCurve
from catchstats.limits.fitting import fit_form
from catchstats.limits.forms import FORMS
from catchstats.limits.series import read_series

_COLUMNS = ["curve", "errors", "max_gain", "lower", "upper", "deviance", "aic", "note"]


@dataclass(frozen=True, repr=False, eq=False)
class CurveComparison(Result):
    """What `compare_curves` returns.

    Attributes
    ----------
    table
        ``curve``, ``errors``, ``max_gain``, ``lower``, ``upper``, ``deviance``, ``aic`` and
        ``note``. A curve with no fit or no target has gaps, and its note says why.
    fits
        Each fit, by its curve and errors.
    """

    table: pd.DataFrame
    fits: Mapping[tuple[str, str], FittedCurve]
    eggs_per_smolt: float
    level: float
    notes: tuple[str, ...]

    def _summary(self) -> list[str | pd.DataFrame]:
        title = (
            f"The stock at maximum gain for {significant(self.eggs_per_smolt, 5)} eggs per smolt, "
            f"with {percent(self.level)} intervals"
        )
        remarks = [
            f"{FORMS[curve].title} ({', '.join(rows['errors'])}): {note}"
            for (curve, note), rows in self.table.groupby(["curve", "note"], sort=False)
            if note
        ]
        return [title, self.table.drop(columns="note"), *self.notes, *remarks]


def compare_curves(
    table: pd.DataFrame,
    eggs_per_smolt: float,
    *,
    curves: Sequence[str] = tuple(FORMS),
    errors: Sequence[str] = tuple(ERROR_MODELS),
    eggs_per_smolt_cv: float = 0.0,
    level: float = 0.9,
    draws: int = 1000,
    seed: int = 1,
) -> CurveComparison:
    """Fit every curve with every error model, and set their maximum-gain targets side by side.

    The arguments are those of `fit_stock_recruitment` and `FittedCurve.reference_points`. The AIC
    is of the recruits themselves, so normal and lognormal fits compare. A Poisson fit with a
    dispersion has none.

    References
    ----------
    Wyatt and Barnard (1997), W64 sections 2.4.2 and 6.1.1.

    Examples
    --------
    >>> from catchstats.limits import bush_series
    >>> found = compare_curves(bush_series(), 644.64, curves=["ricker"])
    >>> found.table["max_gain"].round().tolist()
    [503.0, 518.0, 548.0]
    """
    require_positive("eggs_per_smolt", eggs_per_smolt)
    require_share("eggs_per_smolt_cv", eggs_per_smolt_cv)
    tails(level)
    left_out = read_series(table, "normal").notes
    rows, fits = [], {}
    for curve in _chosen("curves", curves, FORMS):
        for model in _chosen("errors", errors, ERROR_MODELS):
            row: dict[str, Any] = {"curve": curve, "errors": model}
            try:
                fit = fit_form(
                    FORMS[curve], read_series(table, model), model, draws=draws, seed=seed
                )
                fits[curve, model] = fit
                row |= {"deviance": fit.deviance, "aic": _aic(fit)}
                targets, _ = fit._reference_points(eggs_per_smolt, eggs_per_smolt_cv, level)
                row |= dict(targets.rename(columns={"stock": "max_gain"}).iloc[0])
                row["note"] = " ".join(fit.notes[len(left_out) :])
            except InputError as reason:
                row["note"] = str(reason)
            rows.append(row)
    if not fits:
        raise InputError(f"No curve could be fitted. {rows[0]['note']}")
    compared = pd.DataFrame(rows, columns=_COLUMNS)
    return CurveComparison(compared, fits, eggs_per_smolt, level, left_out)


def _chosen(argument: str, names: Sequence[str], valid: Mapping[str, Any]) -> list[str]:
    chosen = [names] if isinstance(names, str) else list(names)
    for name in chosen or [""]:
        require_choice(argument, name, valid)
    return chosen


def _aic(fit: FittedCurve) -> float:
    if fit.errors == "poisson" or fit.deviance == 0:
        return np.nan
    recruits = fit._series.recruits
    size = len(recruits)
    jacobian = 2 * np.log(recruits).sum() if fit.errors == "lognormal" else 0
    parameters = size - fit.df_residual + 1
    return float(size * (np.log(2 * np.pi * fit.deviance / size) + 1) + jacobian + 2 * parameters)
