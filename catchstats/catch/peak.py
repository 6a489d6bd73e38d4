"""The flow at which catch or effort peaks (W27 section 4.4)."""

import numpy as np
import pandas as pd

from catchstats.catch.scatter import Floats
from catchstats.formula import Model
from catchstats.foundation.checks import require_columns, tails
from catchstats.foundation.errors import InputError
from catchstats.foundation.wording import significant


def peak_flow(model: Model, *, by: str | None = None, level: float = 0.95) -> pd.DataFrame:
    """The flow at which ``b1 log(flow) + b2 log(flow)^2`` is greatest: ``exp(-b1 / (2 b2))``.

    Parameters
    ----------
    model
        A model that is a quadratic in the logarithm of ``flow``, however that is written.
    by
        The column, such as ``river``, whose levels each have a curve of their own.
    level
        The level of the interval, which is Fieller's.

    Returns
    -------
    A row for each curve: ``flow``, ``lower``, ``upper`` and a ``note``. The flow is missing where
    the curve has no peak among the flows observed, and so is an end of the interval beyond them.
    """
    if not isinstance(model, Model):
        raise InputError(f"model must be a fitted model, not {type(model).__name__}. Use cs.fit.")
    require_columns(model.data, ["flow", *([by] if by else [])], "The model's table")
    if by is None:
        return pd.DataFrame([_peak(model, model.data, level)])
    curves = model.data.groupby(by, observed=True)
    return pd.DataFrame({by: name, **_peak(model, rows, level)} for name, rows in curves)


def _curve(model: Model, rows: pd.DataFrame) -> Floats:
    """The two combinations of coefficients that are b1 and b2, read from the design itself."""
    names = [name for name in ("flow", "relative_flow") if name in rows]

    def design(log_flow: float) -> Floats:
        flows = rows[names].div(rows["flow"], axis=0) * np.exp(log_flow)
        return model.design_rows(rows.assign(**flows)).to_numpy()

    below, middle, above, further = map(design, (-1, 0, 1, 2))
    linear, square = (above - below) / 2, (above + below) / 2 - middle
    if np.allclose(linear, 0) or not np.allclose(further, middle + 2 * linear + 4 * square):
        raise InputError("A peak needs a model with the terms log(flow) + I(log(flow)^2).")
    if not (np.allclose(linear, linear[0]) and np.allclose(square, square[0])):
        raise InputError(
            "The model has more than one curve in flow. Name the column that tells them apart, "
            "as in by='river'."
        )
    return np.array([linear[0], square[0]])


def _peak(model: Model, rows: pd.DataFrame, level: float) -> dict[str, float | str]:
    from scipy.special import stdtrit

    critical = stdtrit(model.df_residual, tails(level)[1])
    curve = _curve(model, rows)
    linear, square = slopes = model.combine(curve)["estimate"].to_numpy()
    least, most = rows["flow"].agg(["min", "max"])
    observed = f"the flows observed ({significant(least)} to {significant(most)})"
    peak = -linear / (2 * square) if square < -1e-12 else np.nan
    if not np.log(least) <= peak <= np.log(most):
        note = f"There is no peak within {observed}."
        return {"flow": np.nan, "lower": np.nan, "upper": np.nan, "note": note}
    # The interval holds the flows at which the curve's slope may be zero.
    covariance = curve @ model.covariance().fillna(0).to_numpy() @ curve.T
    form = np.outer(slopes, slopes) - critical**2 * covariance
    roots = np.roots([4 * form[1, 1], 4 * form[0, 1], form[0, 0]])
    ends = [x.real for x in roots if np.isreal(x) and np.log(least) <= x.real <= np.log(most)]
    lower = max((end for end in ends if end < peak), default=np.nan)
    upper = min((end for end in ends if end > peak), default=np.nan)
    note = f"The interval runs beyond {observed}." if np.isnan(lower + upper) else ""
    return {"flow": np.exp(peak), "lower": np.exp(lower), "upper": np.exp(upper), "note": note}
