"""A model as JSON.

The file has the estimates, what the formula learned (levels, knots, centres) and the columns that
it used. Opening it estimates nothing again, yet the model gives every table that it gave before.
"""

from collections.abc import Mapping
from dataclasses import asdict, replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from catchstats.formula.design import plan_design
from catchstats.formula.estimation import at_coefficients, problem_for
from catchstats.formula.fitting import family_of
from catchstats.formula.frame import build_frame, read_scope
from catchstats.formula.responses import read_response
from catchstats.formula.robust import robust_errors
from catchstats.formula.state import ErrorsRequest, Fit, Request
from catchstats.formula.terms import read_terms
from catchstats.formula.values import Factor, column_value
from catchstats.foundation.errors import InputError
from catchstats.foundation.saving import write_saved

if TYPE_CHECKING:
    from catchstats.formula.model import Model

FORMAT = 1


def _written_column(column: pd.Series) -> dict[str, Any]:
    value = column_value(column)
    if not isinstance(value, Factor):
        kind = "logical" if value.logical else "date" if value.dates else "number"
        return {"kind": kind, "values": value.values}
    kind = "text" if value.text else "ordered" if value.ordered else "factor"
    numeric = not value.text and column.cat.categories.dtype.kind in "iuf"
    levels = column.cat.categories.tolist() if numeric else value.levels
    return {"kind": kind, "levels": levels, "codes": value.codes}


def _read_column(column: Mapping[str, Any]) -> Any:
    kind = column["kind"]
    if "codes" in column:
        factor = pd.Categorical.from_codes(column["codes"], column["levels"], kind == "ordered")
        return factor.astype(object) if kind == "text" else factor
    values = np.array(column["values"], dtype=float)
    if kind == "date":
        return pd.to_datetime(values, unit="D")
    return pd.array(values, dtype="boolean") if kind == "logical" else values


def save_fit(fit: Fit, path: str | Path) -> None:
    errors = fit.errors.request if fit.errors else None
    needed = {*fit.frame.scope.columns, *((errors.by, errors.time) if errors else ())}
    columns = {str(name): fit.table[name] for name in fit.table if str(name) in needed}
    content = {
        "request": asdict(fit.request),
        "dot_columns": fit.frame.terms.dot_columns,
        "shape": asdict(fit.family),
        "terms": fit.design.names,
        "coefficients": fit.estimate.coefficients,
        "converged": fit.estimate.converged,
        "separated_rows": np.flatnonzero(fit.estimate.adrift),
        "notes": fit.notes,
        "errors": asdict(errors) if errors else None,
        "learned": fit.frame.scope.memory,
        "columns": {name: _written_column(column) for name, column in columns.items()},
    }
    write_saved(path, "model", FORMAT, content)


def restore(content: Mapping[str, Any], format_version: int) -> "Model":
    """The model that `save_fit` wrote."""
    from catchstats.formula.model import Model

    request = Request(**content["request"])
    table = pd.DataFrame({name: _read_column(c) for name, c in content["columns"].items()})
    terms = read_terms(request.formula, content["dot_columns"])
    scope = replace(read_scope(terms, table, request.weights), memory=dict(content["learned"]))
    frame = build_frame(terms, scope, request.weights)
    family = family_of(replace(request, **content["shape"]))
    data, size = read_response(frame, family), len(frame.rows)
    design = plan_design(terms, frame.variables, size)
    coefficients = np.array(content["coefficients"], dtype=float)
    if design.names != content["terms"] or not np.isfinite(coefficients).all():
        raise InputError("its coefficients do not match its formula and data. Fit the model again.")
    matrix = design.matrix(frame.variables, size)
    estimate = replace(
        at_coefficients(problem_for(matrix, family), data, family, coefficients),
        adrift=np.isin(np.arange(size), content["separated_rows"]),
        converged=bool(content["converged"]),
    )
    fit = Fit(request, table, frame, design, matrix, data, estimate, tuple(content["notes"]))
    if content["errors"]:
        fit = replace(fit, errors=robust_errors(fit, ErrorsRequest(**content["errors"])))
    return Model(fit)
