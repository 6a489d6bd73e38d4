"""A check in plain words of what a model assumes."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import pandas as pd
from scipy import special

from catchstats.formula.fitting import separation_note
from catchstats.formula.robust import neighbours, sandwiched, time_order
from catchstats.formula.state import Fit
from catchstats.foundation.results import Result
from catchstats.foundation.wording import counted, listed, number, significant

#: A check fails when its p-value is under this and its effect is large enough to matter.
SIGNIFICANCE = 0.01
_LEAST_DISPERSION = 1.2
_LEAST_ZERO_RATIO = 1.1
_LEAST_CORRELATION = 0.1
_MOST_INFLATION = 10.0


class _Finding(NamedTuple):
    check: str
    statistic: float
    p_value: float
    passed: bool
    finding: str


@dataclass(frozen=True, repr=False, eq=False)
class Checks(Result):
    """`table` has a row for each check that applies: check, statistic, p_value, passed, finding."""

    table: pd.DataFrame

    @property
    def passed(self) -> bool:
        return bool(self.table["passed"].all())

    def _summary(self) -> list[str | pd.DataFrame]:
        failed = int((~self.table["passed"]).sum())
        checks = counted(len(self.table), "check")
        title = f"{failed} of {checks} found a problem." if failed else f"No problem in {checks}."
        rows = self.table.sort_values("passed", kind="stable").itertuples()
        return [title, *(f"{'OK' if row.passed else 'Problem'}: {row.finding}" for row in rows)]


def check_fit(fit: Fit, by: str | None, time: str | None) -> Checks:
    findings = [_convergence(fit), _collinearity(fit)]
    if fit.df_residual > 2 and not fit.is_exact and fit.estimate.deviance > 0:
        findings[1:1] = [_overdispersion(fit), _zeros(fit), _serial_correlation(fit, by, time)]
    return Checks(pd.DataFrame([found for found in findings if found], columns=_Finding._fields))


def _convergence(fit: Fit) -> _Finding | None:
    estimate = fit.estimate
    if fit.is_linear:
        return None
    passed = estimate.converged and not estimate.adrift.any()
    words = "The fit converged, and every estimate is finite."
    if not passed:
        stopped = "The fit did not converge. Look for extreme values, or simplify the model."
        words = separation_note(fit.frame, estimate) if estimate.converged else stopped
    return _Finding("convergence", np.nan, np.nan, passed, words)


def _overdispersion(fit: Fit) -> _Finding | None:
    """Pearson's statistic. Single trials cannot show overdispersion."""
    binomial = fit.family.name == "binomial"
    if fit.family.scaled or (binomial and fit.data.weights.max() <= 1):
        return None
    ratio = float(fit.pearson @ fit.pearson) / fit.df_residual
    p_value = float(special.chdtrc(fit.df_residual, ratio * fit.df_residual))
    passed = p_value >= SIGNIFICANCE or ratio < _LEAST_DISPERSION
    times = f"the variance is {significant(ratio)} times what the family allows"
    cure = "the quasipoisson or negative_binomial family"
    cure = cure if fit.family.name == "poisson" else "model.robust()"
    words = f"Overdispersion: {times}, so the standard errors are too small. Use {cure}."
    words = f"No sign of overdispersion: {times}." if passed else words
    return _Finding("overdispersion", ratio, p_value, passed, words)


def _zeros(fit: Fit) -> _Finding | None:
    if fit.family.name in ("gaussian", "gamma", "binomial"):
        return None
    data, used = fit.data, fit.data.counted
    nothing, mu = np.zeros(fit.n), fit.estimate.mu[used]
    chances = fit.family.below(nothing, mu, data.weights[used], fit.dispersion)[1]
    observed, expected = int((data.y[used] == 0).sum()), float(chances.sum())
    spread = np.sqrt(np.maximum(chances @ (1 - chances), 1e-300))
    p_value = float(special.ndtr((expected - observed + 0.5) / spread))
    if expected < 5 and observed:  # Too few for the normal approximation.
        p_value = float(special.gammainc(observed, expected))
    ratio = observed / max(expected, 1e-300)
    passed = p_value >= SIGNIFICANCE or ratio < _LEAST_ZERO_RATIO
    count = f"{counted(observed, 'zero')}, where the model expects {number(expected, 1)}"
    cure = "Look for periods with no fishing, or model the zeros and the positive catches apart."
    if fit.family.name == "poisson":
        cure = "Look for periods with no fishing, or try the negative_binomial family."
    words = f"No excess of zeros: {count}." if passed else f"Excess zeros: {count}. {cure}"
    return _Finding("excess zeros", ratio, p_value, passed, words)


def _serial_correlation(fit: Fit, by: str | None, time: str | None) -> _Finding | None:
    """The lag-one correlation, against its exact mean and variance for this design.

    Fitted factors make independent errors look negatively correlated, so zero is the wrong
    yardstick. The moments are those of Durbin and Watson's (1950) ratio of quadratic forms.
    """
    rows, steps = time_order(fit, by, time)
    if not (steps == 1).any():
        return None
    size, df = len(fit.pearson), fit.df_residual
    lag = neighbours(size, rows, (steps == 1) / 2)
    once, twice = sandwiched(fit, np.ones(size), lag), sandwiched(fit, np.ones(size), lag @ lag)
    expected = -np.trace(once) / df
    squares = (lag * lag).sum() - 2 * np.trace(twice) + (once * once).sum()
    spread = np.sqrt(max(2 * (squares - df * expected**2) / (df * (df + 2)), 1e-300))
    correlation = float(fit.pearson @ (lag @ fit.pearson) / (fit.pearson @ fit.pearson))
    p_value = float(special.ndtr((expected - correlation) / spread))
    passed = p_value >= SIGNIFICANCE or correlation - expected < _LEAST_CORRELATION
    found = (
        f"successive residuals have a correlation of {number(correlation, 2)}, where "
        f"independent errors would give {number(expected, 2)}"
    )
    cure = "Ordinary standard errors are then too small: use model.robust('AR1')."
    words = f"No sign of serial correlation: {found}."
    words = words if passed else f"Serial correlation: {found}. {cure}"
    return _Finding("serial correlation", correlation, p_value, passed, words)


def variance_inflation(fit: Fit) -> dict[str, float]:
    """Fox and Monette's (1992) generalised inflation of each term, per degree of freedom.

    Terms made from the same columns, such as flow and its square or an interaction and its main
    effects, are collinear by design. So each is judged against the terms that share no column.
    """
    frame, design, solution = fit.frame, fit.design, fit.estimate.solution
    sources = [
        {c for part in term for c in frame.columns_of(part.variable)} for term in design.terms
    ]
    owner = design.term_of_column[solution.kept]
    centred = solution.triangle[int(frame.terms.intercept) :]
    inflation = {}
    for position, own in enumerate(sources):
        others = [i for i, other in enumerate(sources) if other and not other & own]
        mine, theirs = centred[:, owner == position], centred[:, np.isin(owner, others)]
        if own and mine.size and theirs.size:
            alone = np.diagonal(np.linalg.qr(mine, mode="r"))
            after = np.diagonal(np.linalg.qr(np.hstack([theirs, mine]), mode="r"))[-len(alone) :]
            inflation[design.labels[position]] = float(np.exp(np.log((alone / after) ** 2).mean()))
    return inflation


def _collinearity(fit: Fit) -> _Finding:
    if aliased := [fit.design.names[i] for i in np.flatnonzero(fit.estimate.solution.aliased)]:
        words = f"Exact collinearity: the data cannot estimate {listed(aliased, most=5)}."
        return _Finding("collinearity", np.inf, np.nan, False, words)
    inflation = variance_inflation(fit)
    worst = max(inflation.values(), default=1.0)
    words = f"Little collinearity: no variance is inflated more than {number(worst, 1)} times."
    if high := [label for label, value in inflation.items() if value > _MOST_INFLATION]:
        words = (
            f"Collinearity: other terms inflate the variance of {listed(high, most=5)} up to "
            f"{number(worst)} times, so their effects cannot be told apart. Drop or combine one."
        )
    return _Finding("collinearity", worst, np.nan, not high, words)
