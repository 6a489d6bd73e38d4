"""One model for each river, with their tables stacked."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from catchstats.formula.fitting import checked_terms, fit_terms
from catchstats.formula.frame import read_scope
from catchstats.formula.model import Model
from catchstats.formula.prediction import prediction_table
from catchstats.formula.state import Fit, Request
from catchstats.formula.terms import Terms
from catchstats.formula.values import Integers, level_label
from catchstats.foundation.checks import name_rows, require_columns
from catchstats.foundation.errors import InputError, suggestion, warn
from catchstats.foundation.parallel import map_parallel
from catchstats.foundation.results import Result, Skipped, skipped_sentences
from catchstats.foundation.wording import counted, listed


@dataclass(frozen=True, repr=False, eq=False)
class Models(Result):
    """What `fit_each` returns. Each method takes the arguments of the `Model` method of its name.

    Attributes
    ----------
    by
        The column that names the groups, which comes first in every table.
    models
        The model of each group that could be fitted.
    skipped
        Each other group, with the reason.
    """

    by: str
    models: dict[Any, Model]
    skipped: tuple[Skipped, ...]
    _quiet: bool = False

    def _summary(self) -> list[str | pd.DataFrame]:
        title = f"{next(iter(self.models.values()))._title()}, for each {self.by}"
        return [title, self.overview().drop(columns="notes"), *skipped_sentences(self.skipped)]

    def __getitem__(self, group: Any) -> Model:
        if group not in self.models:
            reasons = [f"It {s.reason}." for s in self.skipped if s.river == level_label(group)]
            cure = reasons[0] if reasons else suggestion(group, self.models)
            raise InputError(f"There is no model for the {self.by} {group!r}. {cure}")
        return self.models[group]

    def __iter__(self) -> Iterator[Any]:
        return iter(self.models)

    def __len__(self) -> int:
        return len(self.models)

    def overview(self) -> pd.DataFrame:
        """One row for each model: its size, its fit and its notes."""
        names = ("n", "df_residual", "deviance", "dispersion", "r_squared", "aic", "converged")
        columns = {name: [getattr(model, name) for model in self.models.values()] for name in names}
        notes = [" ".join(model.notes) for model in self.models.values()]
        return pd.DataFrame({self.by: list(self.models), **columns, "notes": notes})

    def coefficients(self, **options: Any) -> pd.DataFrame:
        return self._stack(lambda model: model.coefficients(**options))

    def anova(self, type: int | str = 2) -> pd.DataFrame:
        return self._stack(lambda model: model.anova(type))

    def sums_of_squares(self, **options: Any) -> pd.DataFrame:
        return self._stack(lambda model: model.sums_of_squares(**options))

    def means(self, by: Any = None, **options: Any) -> pd.DataFrame:
        return self._stack(lambda model: model.means(by, **options), "mean")

    def contrasts(self, by: Any, **options: Any) -> pd.DataFrame:
        return self._stack(lambda model: model.contrasts(by, **options), "estimate")

    def slopes(self, of: str, by: Any = None, **options: Any) -> pd.DataFrame:
        return self._stack(lambda model: model.slopes(of, by, **options), "slope")

    def unusual(self, **options: Any) -> pd.DataFrame:
        return self._stack(lambda model: model.unusual(**options))

    def check(self, **options: Any) -> pd.DataFrame:
        return self._stack(lambda model: model.check(**options).table)

    def robust(self, kind: str = "HC3", **options: Any) -> "Models":
        models, failures = self._each(lambda _, model: model.robust(kind, **options))
        errors = [model._fit.errors for model in models.values()]
        for caution in dict.fromkeys(e.caution for e in errors if e and e.caution):
            self._warn(caution)
        return replace(self, models=models, skipped=self.skipped + failures)

    def predict(
        self,
        new: pd.DataFrame | None = None,
        *,
        interval: str = "confidence",
        scale: str = "response",
        level: float = 0.95,
    ) -> pd.DataFrame:
        """Each row of `new` from the model of its own group, or NaN where there is none."""
        if new is None:
            return self._stack(lambda m: m.predict(interval=interval, scale=scale, level=level))
        require_columns(new, [self.by], "The new data")
        labels = np.array([level_label(group) for group in new[self.by]], dtype=object)

        def predicted(group: Any, model: Model) -> pd.DataFrame:
            rows = np.flatnonzero(labels == level_label(group))
            table = prediction_table(model._fit, new.iloc[rows], interval, scale, level, rows)
            return table.set_axis(rows)

        table = pd.concat(self._each(predicted)[0].values()).reindex(range(len(new)))
        if (lost := table["fit"].isna()).any():
            self._warn(
                f"There is no prediction for {name_rows(lost)}: a value is missing, or no model "
                f"covers that {self.by} and combination."
            )
        table.insert(0, self.by, new[self.by].array)
        return table.set_axis(new.index)

    def _warn(self, message: str) -> None:
        if not self._quiet:
            warn(message)

    def _each(self, work: Callable[[Any, Model], Any]) -> tuple[dict, tuple[Skipped, ...]]:
        """What each group gives. A fault that every group has is the caller's, and is raised."""
        outcomes, failures = {}, {}
        for group, model in self.models.items():
            try:
                outcomes[group] = work(group, model)
            except InputError as error:
                failures[group] = error
        if not outcomes:
            raise next(iter(failures.values()))
        skipped = tuple(_skip(group, error, "gives no result") for group, error in failures.items())
        if skipped:
            self._warn(" ".join(skipped_sentences(skipped)))
        return outcomes, skipped

    def _stack(self, table_of: Callable[[Model], pd.DataFrame], needed: str = "") -> pd.DataFrame:
        tables, _ = self._each(lambda _, model: table_of(model))
        stacked = pd.concat(tables.values(), ignore_index=True)
        groups = pd.Index(list(tables)).repeat([len(table) for table in tables.values()])
        stacked = stacked.drop(columns=self.by, errors="ignore")
        stacked.insert(0, self.by, groups)
        if needed and len(lost := groups[stacked[needed].isna()].unique()):
            self._warn(f"Some rows cannot be estimated, and are NA, for {listed(lost, most=8)}.")
        return stacked


def _skip(group: Any, error: InputError, what: str) -> Skipped:
    return Skipped(level_label(group), f"{what} ({str(error).splitlines()[0].rstrip('.')})")


def _fit_group(
    request: Request, terms: Terms, piece: tuple[pd.DataFrame, Integers]
) -> Fit | InputError:
    try:
        return fit_terms(request, terms, *piece)
    except InputError as error:
        return error


def fit_each(
    formula: str,
    table: pd.DataFrame,
    by: str = "river",
    family: str = "gaussian",
    weights: str | None = None,
    *,
    power: float | None = None,
    theta: float | None = None,
    quiet: bool = False,
) -> Models:
    """Fit the same formula to each river. One that fails is reported, and the rest go on.

    Parameters
    ----------
    by
        The column whose values each get a model.
    formula, table, family, weights, power, theta, quiet
        As for `fit`.

    Returns
    -------
    Models
        It gives the tables of a `Model`, stacked, with the `by` column first.

    Examples
    --------
    >>> import pandas as pd
    >>> table = pd.DataFrame(
    ...     {"river": ["Dee"] * 3 + ["Wye"] * 3, "flow": [1, 2, 3] * 2, "catch": [2, 5, 6, 1, 3, 7]}
    ... )
    >>> fit_each("catch ~ flow", table).slopes("flow")[["river", "slope"]].round(1)
      river  slope
    0   Dee    2.0
    1   Wye    3.0
    """
    request = Request(formula, family, weights, power, theta, quiet=True)
    terms = checked_terms(request, table, besides=by)
    if not isinstance(by, str):
        raise InputError(f"by is {by!r}. Expected one column's name. Join several into one first.")
    require_columns(table, [by])
    read_scope(terms, table.iloc[:0], weights)
    codes, groups = pd.factorize(table[by], sort=True)
    if not len(groups):
        raise InputError(f"No rows are left to fit: none has a {by}.")
    order = np.argsort(codes, kind="stable")
    unnamed, *positions = np.split(order, np.searchsorted(codes[order], np.arange(len(groups))))
    pieces = [(table.iloc[rows], rows) for rows in positions]
    fits = map_parallel(partial(_fit_group, request, terms), pieces, f"Fitting each {by}")
    outcomes = dict(zip(groups.tolist(), fits, strict=True))
    models = {group: Model(fit) for group, fit in outcomes.items() if isinstance(fit, Fit)}
    skipped = tuple(
        _skip(group, error, "could not be fitted")
        for group, error in outcomes.items()
        if isinstance(error, InputError)
    )
    if not models:
        raise InputError(f"No {by} could be fitted. For {groups[0]}: {fits[0]}")
    result = Models(by, models, skipped, quiet)
    if len(unnamed):
        result._warn(f"Left out {name_rows(codes < 0)}: {by} is missing.")
    if skipped:
        result._warn(" ".join(skipped_sentences(skipped)))
    if noted := [f"{group}: {' '.join(m.notes)}" for group, m in models.items() if m.notes]:
        more = f" The notes on {counted(len(noted) - 3, 'other')} are in .overview()."
        result._warn(" ".join(noted[:3]) + (more if len(noted) > 3 else ""))
    return result
