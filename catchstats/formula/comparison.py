"""Compare models of the same data."""

import numpy as np
import pandas as pd
from scipy import special

from catchstats.formula.model import Model
from catchstats.formula.solver import dense, scale_rows
from catchstats.formula.state import Fit
from catchstats.foundation.errors import InputError, require_choice


def compare(*models: Model, test: str | None = None) -> pd.DataFrame:
    """Compare models by AIC, and test each against the one before, as R's ``anova(a, b)`` does.

    Parameters
    ----------
    models
        Two or more fits of the same response to the same rows.
    test
        'F' or 'LR' (likelihood ratio). By default F where the dispersion is estimated.

    Returns
    -------
    One row for each model: formula, family, df_residual, deviance, aic and delta_aic; then df,
    statistic and p_value, which are NaN unless it and the model before are nested.

    Examples
    --------
    >>> import catchstats as cs, pandas as pd
    >>> table = pd.DataFrame({"catch": [3, 5, 10, 14], "flow": [1, 2, 3, 4]})
    >>> small = cs.fit("catch ~ 1", table, family="poisson")
    >>> compare(small, small.update(". ~ . + flow"))["p_value"].round(4).tolist()
    [nan, 0.0022]
    """
    if len(models) < 2 or not all(isinstance(model, Model) for model in models):
        raise InputError("compare takes two or more models, as in compare(small, large).")
    require_choice("test", test, (None, "F", "LR"))
    fits = [model._fit for model in models]
    for place, fit in enumerate(fits[1:], start=2):
        _require_same_data(fits[0], fit, place)
    tests = [(np.nan, np.nan, np.nan)]
    for place in range(1, len(fits)):
        small, large = sorted(fits[place - 1 : place + 1], key=lambda fit: fit.parameters)
        if _nested(small, large):
            fullest = max((f for f in fits if f.family == large.family), key=lambda fit: fit.rank)
            tests.append(_test(small, large, fullest, test))
        else:
            tests.append(tests[0])
            large.warn(f"Models {place} and {place + 1} are not nested, so compare them by AIC.")
    names = ("formula", "family", "df_residual", "deviance", "aic")
    table = pd.DataFrame({name: [getattr(model, name) for model in models] for name in names})
    table["delta_aic"] = table["aic"] - table["aic"].min()
    table[["df", "statistic", "p_value"]] = np.array(tests, dtype=float)
    return table


def _require_same_data(first: Fit, other: Fit, place: int) -> None:
    if first.errors or other.errors:
        raise InputError("compare uses ordinary errors. For robust tests, use model.anova().")
    if first.data.y.shape != other.data.y.shape or first.n != other.n:
        raise InputError(
            f"Model 1 has {first.n:,} rows and model {place} has {other.n:,}, so they cannot be "
            "compared. Drop the rows with missing values from the table, and fit both again."
        )
    if not np.allclose(first.data.y, other.data.y):
        raise InputError(f"Models 1 and {place} have different responses, so cannot be compared.")
    if not np.allclose(first.data.weights, other.data.weights):
        raise InputError(f"Models 1 and {place} have different weights, so cannot be compared.")


def _nested(small: Fit, large: Fit) -> bool:
    """Whether the larger model can reproduce an arbitrary fit of the smaller."""
    names = (small.family.name, large.family.name)
    frees_shape = names[0] == names[1] or names == ("poisson", "negative_binomial")
    same = frees_shape if _shape_estimated(large) else small.family == large.family
    if not same or small.parameters == large.parameters:
        return False
    arbitrary = small.estimate.solution.inverse @ (2 + np.sin(np.arange(small.rank)))
    left = small.matrix @ arbitrary + small.data.offset - large.data.offset
    scale, inverse = np.sqrt(large.working_weights), large.estimate.solution.inverse
    whitened, left = scale_rows(large.matrix, scale), left * scale
    size = np.linalg.norm(left)
    left = left - dense(whitened @ (inverse @ (inverse.T @ (whitened.T @ left))))
    return bool(np.linalg.norm(left) <= 1e-4 * size)


def _shape_estimated(fit: Fit) -> bool:
    return fit.parameters > fit.rank + fit.family.scaled


def _test(small: Fit, large: Fit, fullest: Fit, test: str | None) -> tuple[float, float, float]:
    df = large.parameters - small.parameters
    if _shape_estimated(large):  # Deviances under different thetas or powers do not compare.
        if test == "F":
            raise InputError("Each model has its own theta or power, so use test='LR'.")
        ratio = max(2 * (large.log_likelihood - small.log_likelihood), 0)
        return df, ratio, special.chdtrc(df, ratio)
    ratio = max(small.estimate.deviance - large.estimate.deviance, 0) / fullest.dispersion
    if test == "LR" or not large.family.scaled:
        if test == "F":
            raise InputError(f"The {large.family.name} dispersion is fixed, so use test='LR'.")
        return df, ratio, special.chdtrc(df, ratio)
    return df, ratio / df, special.fdtrc(df, fullest.df_residual, ratio / df)
