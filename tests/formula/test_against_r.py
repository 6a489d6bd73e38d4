"""Every part of every stored case agrees with R: to 1e-6 for least squares, 1e-4 for a GLM."""

import json
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import catchstats as cs

REFERENCE = Path(__file__).parent / "reference"
CASES = [
    case
    for name in ("cases.csv", "more_cases.csv")
    for case in pd.read_csv(REFERENCE / name, keep_default_na=False).itertuples()
]
TYPES = {"I": 1, "II": 2, "III": 3}


def assert_agrees(table, expected, columns, tolerance):
    for column in columns:
        wanted = np.array([row[column] for row in expected], dtype=float)
        # R finds the studentised range to about 1e-8, and its quantiles to 1e-4.
        floor = 1e-7 if column == "p_value" else 1e-3 * tolerance
        np.testing.assert_allclose(table[column], wanted, tolerance, floor, err_msg=column)


@pytest.mark.parametrize("case", CASES, ids=lambda case: case.case)
def test_a_case_agrees_with_r(case, storage):
    table = pd.read_csv(REFERENCE / case.data)
    r = json.loads((REFERENCE / "answers" / f"{case.case}.json").read_text(encoding="utf-8"))
    arguments = (case.formula, table, case.family, case.weights or None)
    if "fit" in r["refused"]:
        with pytest.raises(cs.InputError, match=r"rows? \d"):
            cs.fit(*arguments, quiet=True)
        return
    model = cs.fit(*arguments, power=1.5 if case.family == "tweedie" else None, quiet=True)
    tolerance = 1e-6 if case.family == "gaussian" else 1e-4
    for name in ("n", "df_residual", "deviance", "dispersion", "aic", "theta"):
        if r[name] is not None:
            assert getattr(model, name) == pytest.approx(r[name], rel=tolerance), name

    assert list(model.coefficients()["term"]) == [row["term"] for row in r["coefficients"]]
    tested = ["estimate", "std_error", "statistic", "p_value"]
    assert_agrees(model.coefficients(), r["coefficients"], tested, tolerance)

    for name, expected in r["anova"].items():
        stalled = any(f"anova.{name}:" in note and "converge" in note for note in r["warnings"])
        if "aliased" in r["refused"].get(f"anova.{name}", "") and case.family == "gaussian":
            with pytest.raises(cs.InputError, match="aliased"):
                model.anova(TYPES[name])
        elif expected is not None and not stalled:
            found = model.anova(TYPES[name]).rename(columns={"deviance": "sum_sq"})
            assert list(found["term"]) == [row["term"] for row in expected]
            assert_agrees(found, expected, ["df", "sum_sq", "statistic", "p_value"], tolerance)

    np.testing.assert_allclose(model.fitted()[:5], r["fitted"], tolerance)
    if r["predictions"]:
        new = table.iloc[[row["row"] - 1 for row in r["predictions"]]]
        assert_agrees(model.predict(new), r["predictions"], ["fit", "std_error"], tolerance)
    if r.get("influence"):
        found = model.influence().assign(studentised=model.residuals("studentised"))
        assert_agrees(found[:3], r["influence"], r["influence"][0], tolerance)

    for part, covariates in (("means", "means"), ("means_minitab", "columns")):
        if r.get(part):
            found = model.means(case.means_of, covariates=covariates)
            assert list(map(str, found[case.means_of])) == [row["level"] for row in r[part]]
            assert_agrees(found, r[part], ["mean", "std_error", "df", "lower", "upper"], tolerance)
    if r.get("pairwise"):
        found = model.contrasts(case.means_of)
        assert list(found["contrast"]) == [
            f"{p['level_1']} - {p['level_2']}" for p in r["pairwise"]
        ]
        assert_agrees(found, r["pairwise"], [*tested, "df", "lower", "upper"], tolerance)
