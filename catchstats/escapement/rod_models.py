"""The rod catch to expect of a river, from its size, productivity and effort (W64 section 5)."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
import pandas as pd

from catchstats.escapement.rod_equations import (
    ALPHA,
    BETAS,
    FIRST_BETA,
    GAMMA,
    KAPPA,
    W64_GAMMA,
    Equations,
    Solution,
    equations,
    solve,
)
from catchstats.escapement.rod_table import rod_table
from catchstats.foundation.checks import require_number, tails
from catchstats.foundation.errors import InputError, require_choice, warn
from catchstats.foundation.results import Result, Skipped, skipped_sentences
from catchstats.foundation.wording import counted, listed, number
from catchstats.inputs.dataset import Dataset

CLASSES = "ABCDE"
CLASS_CAUTION = (
    "A class describes the fishery, never the escapement. A catch above the expected one can mean "
    "a large run, which leaves more spawners, or fish that are easy to catch, which leaves fewer."
)
_NO_OPTIMUM = (
    "The fit did not converge: it has no finite optimum, so no parameter or escapement is given. "
    "The expected catches and classes still stand. Add counted rivers, or fix beta."
)
_INSEPARABLE = 0.95


@dataclass(frozen=True, repr=False, eq=False)
class RodCatchFit(Result):
    """A fitted rod-catch model.

    Attributes
    ----------
    rivers
        ``river, region, rod_catch, expected_catch, residual`` (in natural logarithms), the ``rank``
        and ``rod_class`` by residual, and the ``catch_rank`` and ``catch_class`` by catch alone.
    converged
        False where the likelihood has no single best point.
    residual_ss, df_residual
        Of log catch, and of log run where counts are used.
    notes
        What a reader must know before using the fit.
    skipped
        The rivers left out. A catch of zero has no logarithm, so it is among the reasons.
    """

    model: int
    rivers: pd.DataFrame
    converged: bool
    residual_ss: float
    df_residual: int
    counted_rivers: int
    notes: tuple[str, ...]
    skipped: tuple[Skipped, ...]
    _table: pd.DataFrame
    _system: Equations
    _solution: Solution
    _terms: tuple[str, ...]

    def coefficients(self, *, level: float = 0.95) -> pd.DataFrame:
        """``term, estimate, std_error, lower, upper, fixed``.

        Alpha is catchability, beta is the run per unit of parr index, gamma is the power of river
        length, and kappa is the escapement per unit of parr index that gives half the most
        recruits. The intervals of alpha and beta are symmetrical in logarithms.
        """
        from scipy.special import stdtrit

        solution = self._solution
        estimate = np.where(solution.free & (not self.converged), np.nan, solution.parameters)
        error = np.full(len(estimate), np.nan)
        error[solution.free] = np.sqrt(np.diag(solution.covariance))
        reach = np.outer(stdtrit(solution.df, tails(level)), error)
        with np.errstate(over="ignore", divide="ignore", invalid="ignore"):
            ends = estimate * np.exp(reach / estimate)
        ends[:, GAMMA] = estimate[GAMMA] + reach[:, GAMMA]
        ends[:, KAPPA] = np.maximum(estimate[KAPPA] + reach[:, KAPPA], 0)
        table = pd.DataFrame({"term": self._terms, "estimate": estimate, "std_error": error})
        table = table.assign(lower=ends[0], upper=ends[1], fixed=~solution.free)
        return table[(table["term"] != "kappa") | (self.model == 5)].reset_index(drop=True)

    def correlations(self) -> pd.DataFrame:
        """The correlations between the estimates of the free parameters."""
        return _correlations(self._solution, self._terms)

    def known_runs(self) -> pd.DataFrame:
        """Alpha and beta as each counted river alone would have them (W64 Table 5.12)."""
        rows = self._table[self._table["run"].notna()].reset_index(drop=True)
        rate = (rows["rod_catch"] / rows["run"]).where(rows["rod_catch"] < rows["run"])
        size = rows["river_length_m"] ** self._solution.parameters[GAMMA]
        return rows[["river", "region", "run"]].assign(
            exploitation_rate=rows["rod_catch"] / rows["run"],
            alpha=-np.log1p(-rate) * size / rows["rod_effort"],
            beta_without_nets=rows["run"] / rows["parr_index"],
            beta_with_nets=(rows["run"] + rows["net_catch"]) / rows["parr_index"],
        )

    def escapement(self, *, quiet: bool = False) -> pd.DataFrame:
        """W64's two estimators of escapement (section 5.6), with a warning unless `quiet`.

        ``if_usual_catchability`` is ``R / (exp(α r / w^γ) − 1)``, and ``if_usual_run`` is
        ``β S − N − R``, or 0 if that is negative. Models 1 to 3 have the nets inside β. Released
        fish are counted as escaping. For an estimate with an interval, use `estimate_runs`.
        """
        if not quiet:
            warn(f"The two estimators move in opposite ways with the residual. {CLASS_CAUTION}")
        best, kept = self._solution.parameters, self._table["retained"]
        known = 1.0 if self.converged else np.nan
        return self.rivers[["river", "residual", "rod_class"]].assign(
            if_usual_catchability=known * (self._system.catch / self._system.rate(best) - kept),
            if_usual_run=known * (self._system.run(best) - kept).clip(lower=0),
        )

    def _summary(self) -> list[str | pd.DataFrame]:
        counts = f", {self.counted_rivers} of them counted" if self.counted_rivers else ""
        return [
            f"Rod-catch Model {self.model} on {counted(len(self.rivers), 'river')}{counts}",
            self.coefficients(),
            f"Residual sum of squares {number(self.residual_ss, 2)} "
            f"on {self.df_residual} degrees of freedom.",
            *self.notes,
            CLASS_CAUTION,
            *skipped_sentences(self.skipped),
        ]


def fit_rod_catch(
    data: Dataset | pd.DataFrame,
    model: int = 3,
    *,
    year: int | None = None,
    use_counts: bool = True,
    gamma: float | None = None,
    beta: float | Mapping[str, float] | None = None,
) -> RodCatchFit:
    """Fit ``rod catch = run × (1 − exp(−α effort / length^γ))`` across rivers, on logarithms.

    Parameters
    ----------
    data
        A dataset whose rivers have ``parr_index`` and ``river_length_m``. Or a table of ``river,
        rod_catch, rod_effort, parr_index, river_length_m``, and any of ``region``, ``net_catch``,
        ``retained`` and ``run`` (counted).
    model
        The run is ``β × parr index`` in Model 1, which fits γ, and in Model 2, which fixes it.
        Model 3 has a β for each region, Model 4 also takes off the net catch, and Model 5 also
        lets recruits fall with escapement.
    year
        The year of a dataset to use. By default, its report year.
    use_counts
        Put counted runs in the same likelihood. Without them, α and β can hardly be told apart.
    gamma
        A value at which to fix γ, in place of W64's 0.761.
    beta
        A value at which to fix β, or one for each of some regions.

    Returns
    -------
    The fit, with each river's expected catch and its class from A to E.

    References
    ----------
    Wyatt and Barnard (1997), R&D Technical Report W64, sections 5.3 to 5.7.

    Examples
    --------
    >>> import catchstats as cs
    >>> data = cs.load_dataset("data/england-wales-1993")
    >>> fit = cs.escapement.fit_rod_catch(data, 3, use_counts=False)
    >>> round(fit.residual_ss, 2)
    22.76
    """
    require_choice("model", model, (1, 2, 3, 4, 5))
    table, skipped = rod_table(data, year, with_nets=model >= 4)
    system, groups = equations(table, model, use_counts)
    terms = ("alpha", "gamma", "kappa", *(f"beta[{g}]" if g else "beta" for g in groups))
    fixed = _fixed(model, gamma, beta, groups)
    if len(table) < (fewest := max(len(terms) - len(fixed) + 2, 3)):
        problem = f"Model {model} needs {fewest} usable rivers here, and has {len(table)}."
        raise InputError(" ".join([problem, *skipped_sentences(skipped)]))
    _require_fish_past_the_nets(table, system, fixed)

    solution = solve(system, fixed)
    expected = system.run(solution.parameters) * system.rate(solution.parameters)
    rivers = table[["river", "region", "rod_catch"]].assign(
        expected_catch=expected, residual=np.log(system.catch / expected)
    )
    rivers["rank"], rivers["rod_class"] = _rank(rivers["residual"])
    rivers["catch_rank"], rivers["catch_class"] = _rank(rivers["rod_catch"])
    return RodCatchFit(
        model,
        rivers,
        solution.converged,
        float(solution.residual_ss),
        solution.df,
        int(np.isfinite(system.counted_run).sum()),
        _notes(solution, terms, system, groups),
        skipped,
        table,
        system,
        solution,
        terms,
    )


def _fixed(
    model: int, gamma: float | None, beta: float | Mapping[str, float] | None, groups: list[str]
) -> dict[int, float]:
    fixed = {} if model == 5 else {KAPPA: 0.0}
    if gamma is not None or model > 1:
        fixed[GAMMA] = require_number("gamma", W64_GAMMA if gamma is None else gamma, 0, 3)
    if beta is None:
        return fixed
    if isinstance(beta, Mapping) and model < 3:
        raise InputError(f"Model {model} has one beta. Give a number, or use Model 3, 4 or 5.")
    betas = beta if isinstance(beta, Mapping) else dict.fromkeys(groups, beta)
    for group, value in betas.items():
        require_choice("A region in beta", group, groups)
        fixed[FIRST_BETA + groups.index(group)] = require_number("beta", value, 1e-12)
    return fixed


def _require_fish_past_the_nets(
    table: pd.DataFrame, system: Equations, fixed: Mapping[int, float]
) -> None:
    betas = np.array([fixed.get(FIRST_BETA + group, np.inf) for group in system.group])
    if (emptied := betas * system.parr <= system.nets).any():
        raise InputError(
            f"At this beta the nets take every fish of {listed(table['river'][emptied], 6)}. "
            "Raise beta above the net catch over the parr index."
        )


def _rank(values: pd.Series) -> tuple[pd.Series, list[str]]:
    """Five equal classes from the top. As in W64 Table 5.14, E takes a small remainder."""
    rank = values.round(9).rank(method="min", ascending=False).astype(int)
    size = len(values) // 5 if len(values) >= 50 else len(values) / 5
    return rank, [CLASSES[min(int((place - 1) / size + 1e-9), 4)] for place in rank]


def _correlations(solution: Solution, terms: tuple[str, ...]) -> pd.DataFrame:
    free = list(np.array(terms)[solution.free])
    errors = np.sqrt(np.diag(solution.covariance))
    return pd.DataFrame(solution.covariance / np.outer(errors, errors), free, free)


def _notes(
    solution: Solution, terms: tuple[str, ...], system: Equations, groups: list[str]
) -> tuple[str, ...]:
    if not solution.converged:
        return (_NO_OPTIMUM,)
    notes = []
    with_alpha = _correlations(solution, terms)[terms[ALPHA]].filter(like="beta").min()
    if solution.free[BETAS].any() and not np.isfinite(system.counted_run).any():
        notes.append(
            "Catch alone cannot tell a large run from catchable fish: the estimates of alpha and "
            f"beta correlate at {number(with_alpha, 3)}. Counted rivers would separate them."
        )
    elif with_alpha < -_INSEPARABLE:
        notes.append("The counted rivers are too few to tell a large run from catchable fish.")
    if solution.free[KAPPA] and solution.parameters[KAPPA] == 0:
        notes.append("Kappa is zero: nothing shows recruits falling, and Model 5 is Model 4.")
    if (alone := solution.free[BETAS] & (np.bincount(system.group) == 1)).any():
        regions = listed(np.array(groups)[alone])
        notes.append(f"A river alone in its region sets its own expected catch: {regions}.")
    return tuple(notes)
