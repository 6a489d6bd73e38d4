"""Adjusted means, their differences and slopes, with the conventions of emmeans."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd

from catchstats.formula.axes import factor_columns, variable_name
from catchstats.formula.evaluation import evaluate_column
from catchstats.formula.grid import Grid, reference_grid
from catchstats.formula.scales import rescaled
from catchstats.formula.state import Fit, critical_value, wald_columns
from catchstats.formula.syntax import parse
from catchstats.formula.tukey import range_quantile, range_tail
from catchstats.formula.values import Floats, Integers, Numbers, level_label, vector
from catchstats.foundation.checks import require_number
from catchstats.foundation.errors import InputError, require_choice, suggestion
from catchstats.foundation.wording import counted, listed

MOST_CONTRASTS = 300_000
_EFFECT_STEPS = 101

Names = str | Sequence[str] | None
Settings = Mapping[str, Any] | None


def _names(by: Names) -> list[str]:
    names = [by] if isinstance(by, str) else [] if by is None else by
    if not pd.api.types.is_list_like(names):
        raise InputError(f"Expected the name of a column or a list of names, not {by!r}.")
    return [str(name) for name in names]


def grid_for(fit: Fit, by: Names, at: Settings, covariates: str) -> Grid:
    """The reference grid. A column that only an offset uses has no place on it."""
    require_choice("covariates", covariates, ("means", "columns"))
    if not isinstance(at, Mapping | None):
        raise InputError(f"at is {at!r}. Expected columns and values, such as {{'flow': 20}}.")
    frame = fit.frame
    only_offset = {name for text in frame.terms.offsets for name in frame.columns_of(text)}
    only_offset -= set(frame.predictor_columns)
    chosen = {name: value for name, value in (at or {}).items() if name not in only_offset}
    grid = reference_grid(fit, _names(by), chosen, covariates == "columns")
    for name in grid.by:
        if len(grid.axes[name].values) == 1 and name not in chosen:
            fit.warn(
                f"{name} is a covariate, so it has one mean, at its average. Fit factor({name}) "
                f"for a mean of each {name}, or choose values with at={{{name!r}: [...]}}."
            )
    return grid


def _offset(grid: Grid, at: Mapping[str, Any], given: float | None) -> Floats | float:
    """Each offset at its mean, unless `at` sets the columns that it is made from.

    Like a covariate, an offset with just two values is held halfway between them.
    """
    if given is not None:
        return require_number("offset", given)
    frame, size = grid.fit.frame, len(grid.cells[0])
    total = np.zeros(size)
    if not any(name in at for text in frame.terms.offsets for name in frame.columns_of(text)):
        ends = [frame.offset.min(), frame.offset.max()]
        two_valued = np.isin(frame.offset, ends).all()
        return float(np.mean(ends if two_valued else frame.offset))
    for text in frame.terms.offsets:
        node, names = frame.terms.variables[text], frame.columns_of(text)
        if set(names).isdisjoint(at):
            values = frame.scope.numbers(evaluate_column(node, frame.scope), node)
            total += values[frame.rows].mean()
            continue
        columns = {name: _offset_column(grid, name, at, size) for name in names}
        scope = frame.scope.on(dict(columns), size)
        total += scope.numbers(evaluate_column(node, scope), node)
    return total


def _offset_column(grid: Grid, name: str, at: Mapping[str, Any], size: int) -> Numbers:
    if name in grid.by:
        return vector(grid.labels([name])[name])
    if name not in at:
        raise InputError(f"at sets only part of an offset. Give a value for {name!r} too.")
    return vector(np.full(size, require_number(f"at[{name!r}]", at[name])))


def _cell_names(grid: Grid, names: Sequence[str]) -> list[str]:
    columns = grid.labels(names).values()
    return [" ".join(map(level_label, cell)) for cell in zip(*columns, strict=True)] or ["overall"]


def _estimates(grid: Grid, rows: Floats, what: str) -> tuple[Floats, Floats]:
    with np.errstate(invalid="ignore"):
        estimate, error = grid.fit.combine(np.where(np.isfinite(rows), rows, np.nan))
    if (lost := np.isnan(estimate)).any():
        names = np.array(_cell_names(grid, [*grid.by, *grid.parents]))[lost]
        reason = "Each needs a combination that the data does not have."
        if not np.isfinite(rows).all():
            reason = "The formula has no value there. Choose other values with at={...}."
        grid.fit.warn(
            f"{counted(int(lost.sum()), what)} cannot be estimated, and so NA: "
            f"{listed(names, most=8)}. {reason}"
        )
    return estimate, error


def _labelled(grid: Grid, names: Sequence[str], columns: Mapping[str, Any]) -> pd.DataFrame:
    """Levels come first, and the groups that they are nested in last."""
    before, after = grid.labels(names), grid.labels(grid.parents)
    if clash := {*before, *after} & set(columns):
        raise InputError(f"The result has its own column {min(clash)!r}. Rename it in the table.")
    return pd.DataFrame({**before, **columns, **after})


def means_table(
    grid: Grid, at: Settings, offset: float | None, scale: str, level: float
) -> pd.DataFrame:
    require_choice("scale", scale, ("link", "response", "original"))
    fit, df = grid.fit, grid.fit.df(means=True)
    eta, error = _estimates(grid, grid.rows(), "mean")
    eta = eta + _offset(grid, at or {}, offset)
    reach = critical_value(level, df) * error
    scale = "link" if scale == "link" else "original"
    mean, error, lower, upper = rescaled(fit, scale, eta, error, eta - reach, eta + reach)
    dfs = np.where(np.isnan(eta), np.nan, df)
    columns = {"mean": mean, "std_error": error, "df": dfs, "lower": lower, "upper": upper}
    return _labelled(grid, grid.by, columns)


def effect_table(fit: Fit, of: str, by: Names, scale: str, level: float) -> pd.DataFrame:
    """Means at each level of a factor, or at close steps across the range of a covariate."""
    column, at = fit.frame.scope.columns.get(of), {}
    if isinstance(column, Numbers) and not column.logical and of not in factor_columns(fit):
        x = column.values[fit.frame.rows]
        x = x[~np.isnan(x)]
        shares = np.linspace(0, 1, _EFFECT_STEPS)  # Half by rank, so that a skewed x is smooth.
        steps = np.unique(np.quantile(x, shares) + x.min() + shares * np.ptp(x)) / 2
        at = {of: pd.to_datetime(steps, unit="D") if column.dates else steps}
    return means_table(grid_for(fit, [of, *_names(by)], at, "means"), at, None, scale, level)


def slopes_table(grid: Grid, of: str, level: float) -> pd.DataFrame:
    """The slope by one of the formula's variables, or the derivative by one of its columns."""
    fit, df = grid.fit, grid.fit.df(means=True)
    name = of if of in grid.axes else variable_name(of)
    numeric = [t for t, v in fit.frame.variables.items() if isinstance(v, Numbers) and not v.names]
    in_factors = {c for text in fit.design.levels for c in fit.frame.columns_of(text)}
    covariates = [column for column in grid.axes if column not in in_factors]
    if name in covariates:
        held = fit.frame.scope.numbers(grid.axes[name].values, parse("x"))
        spread = np.nanstd(fit.frame.scope.numbers(fit.frame.scope.columns[name], parse("x")))
        step = 1e-4 * (min(spread, np.abs(held).min() or spread) or 1)
    elif name in numeric and name not in grid.axes:
        step = 0.5
    else:
        choices = list(dict.fromkeys([*numeric, *covariates]))
        raise InputError(f"The model has no covariate {of!r}. {suggestion(of, choices)}")
    rows = (grid.moved(name, step).rows() - grid.moved(name, -step).rows()) / (2 * step)
    wald = wald_columns(*_estimates(grid, rows, "slope"), df, level)
    columns = {"slope": wald.pop("estimate"), "std_error": wald.pop("std_error"), "df": df}
    return _labelled(grid, grid.by, columns | wald)


def contrasts_table(
    fit: Fit, by: Names, within: Names, at: Settings, covariates: str, level: float
) -> pd.DataFrame:
    grid = grid_for(fit, [*_names(by), *_names(within)], at, covariates)
    compared, groups = grid.by[: len(_names(by))], grid.by[len(_names(by)) :]
    rows, names = grid.rows(), _cell_names(grid, compared)
    if len(set(_cell_names(grid, grid.by))) < len(rows):
        names = _cell_names(grid, [*compared, *grid.parents])
    keys = np.column_stack([np.zeros(len(rows)), *map(grid.places, reversed(groups))])
    family = np.unique(keys, axis=0, return_inverse=True)[1].ravel()
    pairs = sum(int(count * (count - 1) // 2) for count in np.bincount(family))
    if not 0 < pairs <= MOST_CONTRASTS:
        raise InputError(
            f"There are {pairs:,} pairs to compare. Expected from 1 to the limit of "
            f"{MOST_CONTRASTS:,}. Name a factor, or pick its levels with at={{...}}."
        )
    tables = []
    for members in (np.flatnonzero(family == number) for number in range(family.max() + 1)):
        first, second = np.triu_indices(len(members), 1)
        table = _tukey(fit, rows[members], first, second, level)
        first, second = members[first], members[second]
        contrast = [f"{names[i]} - {names[j]}" for i, j in zip(first, second, strict=True)]
        shared = {name: labels[first] for name, labels in grid.labels(groups).items()}
        tables.append(pd.DataFrame({"contrast": contrast, **table, **shared}))
    result = pd.concat(tables, ignore_index=True)
    if len(lost := result["contrast"][result["estimate"].isna()]):
        fit.warn(
            f"{counted(len(lost), 'contrast')} cannot be estimated, and so NA: "
            f"{listed(lost, most=5)}. Each needs a combination that the data does not have."
        )
    return result


def _tukey(
    fit: Fit, rows: Floats, first: Integers, second: Integers, level: float
) -> dict[str, Floats]:
    """Tukey's honest significant differences, with Kramer's allowance for unequal errors."""
    df = fit.df(means=True)
    estimate, error = _differences(fit, rows, first, second)
    wald = wald_columns(estimate, error, df, level)
    if len(rows) > 2:
        reach = range_quantile(level, len(rows), df) / np.sqrt(2) * error
        wald["p_value"] = range_tail(np.sqrt(2) * np.abs(wald["statistic"]), len(rows), df)
        wald["lower"], wald["upper"] = estimate - reach, estimate + reach
    wald["df"] = np.where(np.isnan(estimate), np.nan, df)
    order = ("estimate", "std_error", "p_value", "df", "statistic", "lower", "upper")
    return {name: wald[name] for name in order}


def _differences(
    fit: Fit, rows: Floats, first: Integers, second: Integers
) -> tuple[Floats, Floats]:
    """Each row is multiplied out once, however many pairs it is in."""
    estimates, spread = rows @ fit.estimate.coefficients, rows @ fit.root
    errors, estimable = [np.zeros(0)], [np.zeros(0, dtype=bool)]
    for i in range(len(rows) - 1):
        errors.append(np.linalg.norm(spread[i] - spread[i + 1 :], axis=1))
        estimable.append(fit.estimate.solution.estimable(rows[i] - rows[i + 1 :]))
    known = np.where(np.concatenate(estimable), 1, np.nan)
    return (estimates[first] - estimates[second]) * known, np.concatenate(errors) * known
