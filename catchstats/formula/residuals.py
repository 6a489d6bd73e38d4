"""Residuals, leverage and influence, as R defines them."""

import numpy as np
import pandas as pd
from scipy import special

from catchstats.formula.state import Fit
from catchstats.formula.values import Floats
from catchstats.foundation.checks import require_number
from catchstats.foundation.draws import generator
from catchstats.foundation.errors import require_choice

KINDS = ("deviance", "response", "pearson", "working", "standardised", "studentised", "quantile")


@np.errstate(divide="ignore", invalid="ignore")  # A row that is fitted exactly has no scale.
def residuals_of(fit: Fit, kind: str, seed: int = 0) -> Floats:
    require_choice("kind", kind, KINDS)
    family, data, mu = fit.family, fit.data, fit.estimate.mu
    match kind:
        case "response":
            return data.y - mu
        case "working":
            return (data.y - mu) / family.slope(mu)
        case "pearson":
            return fit.pearson
        case "quantile":
            return _quantile_residuals(fit, seed)
    squares = data.weights * np.maximum(family.unit_deviance(data.y, mu), 0)
    deviance = np.sign(data.y - mu) * np.sqrt(squares)
    if kind == "deviance":
        return deviance
    free = np.where(data.counted & (fit.leverage < 1), 1 - fit.leverage, np.nan)
    if kind == "standardised":
        return deviance / np.sqrt(fit.dispersion * free)
    # Williams's (1987) approximation to deleting the row, which is exact for least squares.
    deleted = np.sign(deviance) * np.sqrt(squares + fit.leverage * fit.pearson**2 / free)
    if family.name in ("poisson", "binomial"):
        return deleted
    return deleted / np.sqrt((fit.estimate.deviance - squares / free) / (fit.df_residual - 1))


def _quantile_residuals(fit: Fit, seed: int) -> Floats:
    """Dunn and Smyth (1996): normal under the model, with a count's step spread at random."""
    data = fit.data
    weights = np.where(data.counted, data.weights, 1)
    low, high = fit.family.below(data.y, fit.estimate.mu, weights, fit.dispersion)
    shares = low + (high - low) * generator(seed, "quantile residuals").random(len(low))
    return np.where(data.counted, special.ndtri(np.clip(shares, 1e-16, 1 - 1e-16)), np.nan)


def influence_table(fit: Fit) -> pd.DataFrame:
    standardised = residuals_of(fit, "standardised")
    with np.errstate(divide="ignore", invalid="ignore"):
        cooks = (fit.pearson / (1 - fit.leverage)) ** 2 * fit.leverage / fit.dispersion / fit.rank
    columns = {
        "row": fit.frame.row_numbers(fit.frame.rows),
        "observed": fit.data.y,
        "fitted": fit.estimate.mu,
        "residual": fit.data.y - fit.estimate.mu,
        "standardised": standardised,
        "leverage": fit.leverage,
        "cooks_distance": np.where(np.isnan(standardised), np.nan, cooks),
    }
    return pd.DataFrame(columns, index=fit.index)


def unusual_table(fit: Fit, beyond: float) -> pd.DataFrame:
    """Minitab's rules, which W27 follows: a large residual, or three times the mean leverage."""
    table = influence_table(fit)
    large = table["standardised"].abs().to_numpy() > require_number("beyond", beyond, 0)
    remote = fit.leverage > min(3 * fit.rank / fit.n, 0.99)
    reasons = np.array(["", "large residual", "high leverage", "large residual, high leverage"])
    return table.assign(reason=reasons[large + 2 * remote])[large | remote]
