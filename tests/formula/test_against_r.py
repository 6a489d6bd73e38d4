"""Every part of every stored case agrees with R: to 1e-6 for least squares, 1e-4 for a GLM."""

import json
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import catchstats as cs
from catchstats.formula import design

REFERENCE = Path(__file__).parent / "reference"
CASES = list(pd.read_csv(REFERENCE / "cases.csv", keep_default_na=False).itertuples())
TYPES = {"I": 1, "II": 2, "III": 3}


def assert_agrees(table, expected, columns, tolerance):
    for column in columns:
        wanted = np.array([row[column] for row in expected], dtype=float)
        # R finds the studentised range to about 1e-8, and its quantiles to 1e-4.
        floor = 1e-7 if column == "p_value" else 1e-3 * tolerance
        np.testing.assert_allclose(table[column], wanted, tolerance, floor, err_msg=column)


@pytest.fixture(params=["dense", "sparse"])
def storage(request, monkeypatch):
    """The cases are small, so the route for large data has to be forced."""
    if request.param == "sparse":
        monkeypatch.setattr(design, "_DENSE_CELLS", 0)
        monkeypatch.setattr(design, "_DENSE_SHARE", 2)


@pytest.mark.parametrize("case", CASES, ids=lambda case: case.case)
def test_a_case_agrees_with_r(case, storage):
    table = pd.read_csv(REFERENCE / case.data)
    r = json.loads((REFERENCE / "answers" / f"{case.case}.json").read_text(encoding="utf-8"))
    arguments = (case.formula, table, case.family, case.weights or None)
    if "fit" in r["refused"]:
        with pytest.raises(cs.InputError, match=r"rows? \d"):
            cs.fit(*arguments, quiet=True)
        return
    model = cs.fit(*arguments, quiet=True)
    tolerance = 1e-6 if case.family == "gaussian" else 1e-4
    for name in ("n", "df_residual", "deviance", "dispersion", "aic", "theta"):
        if r[name] is not None:
            assert getattr(model, name) == pytest.approx(r[name], rel=tolerance), name

    assert list(model.coefficients()["term"]) == [row["term"] for row in r["coefficients"]]
    tested = ["estimate", "std_error", "statistic", "p_value"]
    assert_agrees(model.coefficients(), r["coefficients"], tested, tolerance)

    for name, expected in r["anova"].items():
        if expected is None:
            with pytest.raises(cs.InputError, match="aliased"):
                model.anova(TYPES[name])
        elif not any(f"anova.{name}:" in note and "converge" in note for note in r["warnings"]):
            found = model.anova(TYPES[name]).rename(columns={"deviance": "sum_sq"})
            assert list(found["term"]) == [row["term"] for row in expected]
            assert_agrees(found, expected, ["df", "sum_sq", "statistic", "p_value"], tolerance)

    np.testing.assert_allclose(model.fitted()[:5], r["fitted"], tolerance)
    if r["predictions"]:
        new = table.iloc[[row["row"] - 1 for row in r["predictions"]]]
        assert_agrees(model.predict(new), r["predictions"], ["fit", "std_error"], tolerance)

    for part, covariates in (("means", "means"), ("means_minitab", "columns")):
        if r[part]:
            found = model.means(case.means_of, covariates=covariates)
            assert list(map(str, found[case.means_of])) == [row["level"] for row in r[part]]
            assert_agrees(found, r[part], ["mean", "std_error", "df", "lower", "upper"], tolerance)
    if r["pairwise"]:
        found = model.contrasts(case.means_of)
        assert list(found["contrast"]) == [
            f"{p['level_1']} - {p['level_2']}" for p in r["pairwise"]
        ]
        assert_agrees(found, r["pairwise"], [*tested, "df", "lower", "upper"], tolerance)
