"""The same fit in statsmodels, for the tests and plots that only it has."""

from typing import Any

import pandas as pd

from catchstats.formula.solver import dense
from catchstats.formula.state import Fit


def statsmodels_result(fit: Fit) -> Any:
    from statsmodels.genmod import families
    from statsmodels.genmod.generalized_linear_model import GLM
    from statsmodels.regression.linear_model import OLS, WLS

    data, used, kept = fit.data, fit.data.counted, fit.estimate.solution.kept
    names, index = [fit.design.names[i] for i in kept], fit.index[used]
    design = pd.DataFrame(dense(fit.matrix[used][:, kept]), index, names)
    y = pd.Series(data.y[used], index, name=fit.frame.terms.response.text)
    weights, offset = data.weights[used], data.offset[used]
    if fit.errors:
        fit.warn("The statsmodels result has ordinary standard errors, not the robust ones.")
    if fit.is_linear:
        weighted = fit.request.weights is not None
        return (WLS(y - offset, design, weights) if weighted else OLS(y - offset, design)).fit("qr")
    shape, log = vars(fit.family), families.links.Log()
    family = {
        "poisson": families.Poisson,
        "quasipoisson": families.Poisson,
        "negative_binomial": lambda: families.NegativeBinomial(alpha=1 / shape["theta"]),
        "gamma": lambda: families.Gamma(log),
        "binomial": families.Binomial,
        "tweedie": lambda: families.Tweedie(log, shape["power"]),
    }[fit.family.name]()
    model = GLM(y, design, family, offset=offset, var_weights=weights)
    scaled = fit.family.scaled
    return model.fit(fit.estimate.coefficients[kept], scale="X2" if scaled else None, use_t=scaled)
