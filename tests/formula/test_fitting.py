"""Awkward tables are fitted as R would fit them, and bad ones are refused by row."""

import numpy as np
import pandas as pd
import pytest

import catchstats as cs
from catchstats.formula import compare, estimation

CLASSIC = "log10(catch + 1) ~ log10(flow) + factor(month) + factor(year)"


def with_cell(table, column, row, value):
    kind = object if isinstance(value, str) else float
    return table.assign(**{column: table[column].astype(kind).where(table.index != row - 1, value)})


@pytest.mark.parametrize(
    ("formula", "family", "cell", "message"),
    [
        ("catch ~ log(flow)", "gaussian", ("flow", 5, 0), r"log\(flow\) is infinite in row 5"),
        ("log(flow) ~ Q", "gaussian", ("flow", 5, 0), "row 5. Zero has no logarithm"),
        ("catch ~ offset(log(Q))", "poisson", ("Q", 7, 0), "infinite in row 7"),
        ("catch ~ flow", "poisson", ("catch", 3, -2), r"-2 \(row 3\).*no negative"),
        ("catch ~ flow", "negative_binomial", ("catch", 3, -2), r"-2 \(row 3\)"),
        ("catch ~ flow", "tweedie", ("catch", 3, -2), r"-2 \(row 3\)"),
        ("flow ~ Q", "gamma", ("flow", 9, 0), r"0 \(row 9\).*positive"),
        ("cbind(`1SW`, catch) ~ 1", "binomial", ("catch", 2, -1), r"-1 \(row 2\)"),
        ("I(flow / 1000) ~ 1", "binomial", ("flow", 2, 3000), r"3 \(row 2\).*0 to 1"),
        ("catch ~ log(flow)", "gaussian", ("flow", 5, "dry"), r"'dry' \(row 5\)"),
        ("catch ~ flow", "gaussian", ("flow", 5, "dry"), r"looks like numbers.*\(row 5\)"),
        ("catch ~ flow", "gaussian", ("catch", 6, "nil"), r"'nil' \(row 6\)"),
        ("catch ~ poly(flow, 2)", "gaussian", ("flow", 4, np.nan), "missing in row 4"),
    ],
)
def test_a_bad_cell_is_refused_by_its_row(formula, family, cell, message, one_river):
    with pytest.raises(cs.InputError, match=message):
        cs.fit(formula, with_cell(one_river, *cell), family)


@pytest.mark.parametrize(
    ("misuse", "message"),
    [
        (lambda t: cs.fit("catch ~ flow", t[:3].assign(flow=np.nan)), "No rows.*rows 1, 2 and 3"),
        (lambda t: cs.fit("catch ~ flow", t[:0]), "no rows"),
        (lambda t: cs.fit("catch ~ factor(year)", t[:8]), "only the level '2001'"),
        (lambda t: cs.fit(t, "catch ~ flow"), "comes before the table"),
        (lambda t: cs.fit("catch ~ flow", t.to_dict()), "must be a DataFrame"),
        (lambda t: cs.fit("catch ~ flow", t, "Gamma"), "Did you mean 'gamma'"),
        (lambda t: cs.fit("catch ~ flow", t, weights=t["Q"]), "name of a column"),
        (lambda t: cs.fit("catch ~ flow", with_cell(t, "Q", 2, -1), weights="Q"), "row 2"),
        (lambda t: cs.fit("catch ~ flow", t, "poisson", theta=2), "theta belongs to"),
        (lambda t: cs.fit("catch ~ flow", t, "tweedie", power=2), "between 1 and 2"),
        (lambda t: cs.fit("catch ~ flow", pd.concat([t, t["flow"]], axis=1)), "more than one"),
        (lambda t: cs.fit("x ~ 1", t[:3].assign(x=[*"abc"]), "binomial"), "outcome needs two"),
    ],
)
def test_a_fit_that_cannot_be_made_says_why(misuse, message, one_river):
    with pytest.raises(cs.InputError, match=message):
        misuse(one_river)


@pytest.mark.parametrize(
    ("misuse", "message"),
    [
        (lambda m: m.predict(m.data[:3].assign(month=[3, 1, 4])), r"level '1'.*in row 2"),
        (lambda m: m.predict(m.data[:3].assign(flow=[3, 1, 0])), "infinite in row 3"),
        (lambda m: m.predict(m.data.drop(columns="flow")), "new data has no column 'flow'"),
        (lambda m: m.means("yeer"), "Did you mean 'year'"),
        (lambda m: m.means("year", at={"month": 1}), "no level '1'"),
        (lambda m: m.means("year", level=95), "looks like a percentage"),
        (lambda m: m.slopes("month"), "no covariate 'month'"),
        (lambda m: m.anova(4), "type cannot be 4"),
        (lambda m: m.robust("cluster"), "need by="),
        (lambda m: m.robust("cluster", by=["year", "month"]), "one column's name"),
        (lambda m: m.robust("AR1", time="year"), "repeats a time in rows 2, 3"),
        (lambda m: m.robust("HC1", lags=2), "does not apply"),
        (lambda m: m.update(data=m.data), "cannot be 'data'"),
        (lambda m: compare(m, m.update(table=m.data[1:])), "112 rows and model 2 has 111"),
        (lambda m: compare(m, m.update("catch ~ .")), "different responses"),
    ],
)
def test_a_result_that_cannot_be_given_says_why(misuse, message, one_river):
    with pytest.raises(cs.InputError, match=message):
        misuse(cs.fit(CLASSIC, one_river))


@pytest.mark.parametrize(
    ("work", "message"),
    [
        (lambda t: cs.fit("catch ~ year", t), r"straight-line trend.*factor\(year\)"),
        (lambda t: cs.fit("catch ~ flow + I(2 * flow)", t), r"Aliased.*NA: I\(2 \* flow\)"),
        (lambda t: cs.fit("flow ~ Q", t, "poisson"), "not a whole count in rows 1, 2"),
        (lambda t: cs.fit("flow ~ I(flow / 3)", t), "fits every row exactly"),
        (lambda t: cs.fit("catch ~ flow", t[:2]), "a coefficient for every row"),
        (lambda t: cs.fit("catch ~ offset(flow / 5)", t, "poisson"), r"offset\(log\(effort\)\)"),
        (lambda t: cs.fit("month ~ 1", t, "negative_binomial"), "Theta has no finite estimate"),
        (lambda t: cs.fit(CLASSIC, t).update(". ~ . - year"), "Taking out year changes nothing"),
        (lambda t: cs.fit(CLASSIC, t).robust("cluster", by="year"), "far too small"),
        (lambda t: cs.fit(CLASSIC, t).robust("HAC"), r"of factor\(year\) lies within one short"),
        (lambda t: cs.fit(CLASSIC, t).means("flow"), "flow is a covariate"),
        (lambda t: cs.fit(CLASSIC, t).means(at={"flow": 0}), "formula has no value there"),
        (lambda t: cs.fit(CLASSIC, t).predict(with_cell(t, "flow", 2, np.nan)), "for row 2"),
        (lambda t: compare(cs.fit("catch ~ Q", t), cs.fit("catch ~ C + flow", t)), "not nested"),
    ],
)
def test_what_needs_care_is_warned_of(work, message, one_river):
    with pytest.warns(cs.CatchstatsWarning, match=message):
        work(one_river.assign(C=one_river["C"].fillna(10)))


def test_each_row_left_out_is_counted_with_its_reason(one_river):
    table = with_cell(with_cell(one_river, "flow", 3, np.nan), "flow", 8, -1)
    with pytest.warns(cs.CatchstatsWarning, match="Left out 2 of 112 rows"):
        model = cs.fit(CLASSIC, table)
    assert model.dropped.to_dict("list") == {
        "row": [3, 8],
        "reason": ["flow is missing", "log10(flow) is undefined"],
    }
    assert list(model.residuals().index) == list(table.index.drop([2, 7]))


@pytest.mark.parametrize(
    "change",
    [
        lambda t: t.convert_dtypes(),
        lambda t: t.astype(object),
        lambda t: t.sample(frac=1, random_state=1).set_axis([0] * len(t)),
        lambda t: t.astype({"year": float, "month": "uint8"}),
        lambda t: t.assign(
            month=pd.Categorical(t["month"], range(1, 13)),
            river=pd.Categorical(t["river"], ["Avon", *sorted(set(t["river"]))]),
        ),
    ],
    ids=["nullable", "objects", "shuffled", "other numbers", "unused categories"],
)
def test_the_answer_does_not_depend_on_how_the_table_is_held(change, monthly):
    formula = "catch ~ log(flow) + river + factor(month) + factor(year) + `rod days`"
    plain, other = (
        cs.fit(formula, t, "quasipoisson", quiet=True) for t in (monthly, change(monthly))
    )
    pd.testing.assert_frame_equal(other.coefficients(), plain.coefficients())
    pd.testing.assert_frame_equal(other.anova(3), plain.anova(3))
    np.testing.assert_allclose(other.means("month")["mean"], plain.means("month")["mean"])


def test_a_later_change_to_the_table_does_not_reach_the_model(one_river):
    table = one_river.copy()
    model = cs.fit(CLASSIC, table)
    before = model.means("year")
    table.loc[:, "flow"] = 1.0
    pd.testing.assert_frame_equal(model.update().means("year"), before)


@pytest.mark.parametrize(
    ("formula", "family"),
    [
        ("I(flow > 10) ~ flow", "binomial"),
        ("I(catch > 20 | month == 10) ~ factor(month)", "binomial"),
        ("I(catch * (month > 3)) ~ factor(month) + flow", "poisson"),
        ("I(catch * (month > 3)) ~ factor(month) + flow", "negative_binomial"),
        ("I(catch * (month > 3)) ~ factor(month) + flow", "quasipoisson"),
    ],
)
def test_separation_is_reported(formula, family, one_river, storage):
    with pytest.warns(cs.CatchstatsWarning, match="Separation.* in rows"):
        model = cs.fit(formula, one_river, family)
    assert model.separated
    assert not model.check().passed


def test_empty_cells_beside_cells_with_no_catch_leave_the_cell_means(logbook, storage, tmp_path):
    table = logbook[:90].dropna(subset=["caught", "height"])
    cells = table.groupby(["height", "beat"])["caught"]
    model = cs.fit("caught ~ factor(height) * beat", table, "poisson", quiet=True)
    assert model.separated
    model.save(tmp_path / "m.json")
    for found in (model, cs.load(tmp_path / "m.json")):
        assert found.n - found.df_residual == cells.ngroups
        np.testing.assert_allclose(found.predict(table)["fit"], cells.transform("mean"), atol=1e-8)


def test_a_failure_to_converge_is_reported(one_river, monkeypatch):
    monkeypatch.setattr(estimation, "MOST_ITERATIONS", 1)
    with pytest.warns(cs.CatchstatsWarning, match="did not converge"):
        assert not cs.fit("catch ~ flow", one_river, "poisson").converged


def test_a_raw_cubic_in_a_large_table_is_as_accurate_as_an_orthogonal_one():
    rng = np.random.default_rng(1)
    table = pd.DataFrame(
        {"river": rng.integers(0, 60, 9000), "year": rng.integers(1950, 2020, 9000)}
    )
    table["catch"] = rng.poisson(np.exp(2 + np.sin(table["year"] / 15) + table["river"] / 60))
    for family in ("gaussian", "quasipoisson"):
        raw, orthogonal = (
            cs.fit(f"catch ~ factor(river) + {trend}", table, family).predict(table[:50])
            for trend in ("year + I(year^2) + I(year^3)", "poly(year, 3)")
        )
        pd.testing.assert_frame_equal(raw, orthogonal, rtol=1e-7)


def test_update_keeps_a_bracketed_comparison_whole(one_river):
    model = cs.fit("catch ~ Q + (flow > 10) + mean_kg", one_river, quiet=True)
    assert model.update(". ~ . - Q").terms == ("flow > 10", "mean_kg")


def test_update_without_a_formula_keeps_the_same_rows(annual):
    model = cs.fit("catch ~ . - sst", annual, quiet=True)
    assert model.update(family="poisson").n == model.n == annual["sst"].count() < len(annual)


def test_a_mean_is_named_however_its_factor_is_spaced(one_river):
    means = cs.fit("catch ~ cut(month, c(2, 6, 10))", one_river).means("cut(month,c(2,6,10))")
    expected = one_river.groupby(one_river["month"] > 6)["catch"].mean()
    np.testing.assert_allclose(means["mean"], expected)


def test_dates_may_be_given_as_text_once_they_were_fitted_as_dates(logbook):
    dated = logbook.dropna().astype({"date": "datetime64[s]"})
    model = cs.fit("hours ~ date", dated)
    expected = model.predict(dated[:1])["fit"].tolist()
    assert model.predict(logbook[:1])["fit"].tolist() == expected
    assert model.means(at={"date": logbook["date"][0]})["mean"].tolist() == pytest.approx(expected)


def test_the_side_by_side_table_holds_types_1_and_3_and_the_total(one_river):
    model, y = cs.fit(CLASSIC, one_river), np.log10(one_river["catch"] + 1)
    table = model.sums_of_squares()
    assert list(table["term"]) == [*model.terms, "Residuals", "Total"]
    np.testing.assert_allclose(table["sequential"][:-1], model.anova(1)["sum_sq"])
    np.testing.assert_allclose(table["adjusted"][:-1], model.anova(3)["sum_sq"][1:])
    assert table["sequential"].iloc[-1] == pytest.approx(((y - y.mean()) ** 2).sum())


def test_a_model_prints_as_text_and_as_a_table(one_river):
    model = cs.fit("catch ~ I(flow < 9)", one_river)
    assert "112 rows, 110 residual df" in repr(model)
    assert "<td>I(flow &lt; 9)TRUE</td>" in model._repr_html_()
