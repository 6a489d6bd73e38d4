"""The figures that W27 prints. Its Ribble flows are not printed, so the gauge's stand in."""

import re
import shutil
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import catchstats as cs
from catchstats.catch.reaches import components_of
from catchstats.inputs import Dataset

REFERENCE = Path(__file__).parent / "reference"
FORMULAS = {
    "first_order": "log10(catch + 1) ~ log10(flow) + factor(month) + factor(year)",
    "quadratic": "log10(catch + 1) ~ log10(flow) + I(log10(flow)^2) + factor(month) + factor(year)",
    "season_by_year": "log10(catch + 1) ~ log10(flow) + season * factor(year)",
}
SEASONS = {"spring": [3, 4, 5], "summer": [6, 7, 8], "autumn": [9, 10]}


def printed(name, model):
    table = pd.read_csv(REFERENCE / f"w27_appendix_3_{name}.csv")
    return table[table["model"] == model]


@pytest.fixture(scope="module")
def catches(root):
    return pd.read_csv(root / "analyses" / "tables" / "ribble_rod_catch.csv")


@pytest.fixture(scope="module")
def ribble(real, catches):
    days = pd.concat(pd.read_csv(file, sep="\t") for file in (real / "flows").glob("71001-*"))
    flows = {
        "river": "Ribble",
        "date": pd.to_datetime(days["date"].astype(str), format="%Y%m%d"),
        "flow_m3s": days["discharge_spec"] * 1145 / 86.4,
    }
    return Dataset.from_tables(
        rivers=pd.DataFrame({"river": ["Ribble"], "region": "North West"}),
        catches=catches.rename(columns={"catch": "retained"}).assign(
            river="Ribble", species="salmon", method="rod"
        ),
        flows=pd.DataFrame(flows).reset_index(drop=True),
    )


@pytest.fixture(scope="module")
def months(ribble):
    return cs.catch.catch_flow_table(ribble, seasons=SEASONS).query("month >= 3")


def test_the_catches_have_the_printed_total_sum_of_squares(catches):
    model = cs.fit("log10(catch + 1) ~ 1", catches.query("month >= 3"))
    assert model.deviance == pytest.approx(46.5109, abs=5e-5)


def test_june_to_october_has_the_total_of_table_24d(catches):
    model = cs.fit("log(catch + 1) ~ 1", catches.query("month >= 6 and year <= 1990"))
    assert model.deviance == pytest.approx(105.33, abs=5e-3)


def test_the_reports_model_gives_the_printed_slope(ribble):
    slope = cs.catch.year_means(ribble).slopes.iloc[0]
    assert slope["estimate"] == pytest.approx(0.47879, abs=0.002)
    assert slope["std_error"] == pytest.approx(0.09642, abs=1e-4)
    assert slope["r_squared"] == pytest.approx(1 - 5.053 / 46.5109, abs=2e-4)


def test_january_and_february_are_left_out_and_named(ribble):
    series = cs.catch.index_estimates(ribble).series.iloc[0]
    assert (series["months"], series["left_out"]) == (112, "January and February (almost no catch)")


@pytest.mark.parametrize("model", FORMULAS)
def test_the_sums_of_squares_are_those_printed(months, model):
    expected = printed("anova", model)
    found = cs.fit(FORMULAS[model], months).sums_of_squares()
    assert found["df"].tolist() == expected["df"].tolist()
    for ours, theirs in (("sequential", "seq_ss"), ("adjusted", "adj_ss")):
        np.testing.assert_allclose(found[ours][:-1], expected[theirs][:-1], rtol=0.01, atol=0.02)


def test_the_residual_sum_of_squares_is_within_a_thousandth_of_that_printed(months):
    assert cs.fit(FORMULAS["first_order"], months).deviance == pytest.approx(5.053, rel=1e-3)


def test_the_printed_constant_is_that_of_sum_to_zero_contrasts(months):
    constant = cs.fit(FORMULAS["first_order"], months).means(at={"flow": 1}).iloc[0]
    assert [constant["mean"], constant["std_error"]] == pytest.approx([0.6507, 0.1262], abs=0.005)


@pytest.mark.parametrize("model", ["first_order", "quadratic"])
def test_the_adjusted_year_means_and_their_errors_are_those_printed(ribble, model):
    expected = printed("adjusted_means", model).query("factor == 'year'")
    found = cs.catch.year_means(ribble, formula=FORMULAS[model]).table
    logs = np.log10(found[["adjusted", "upper"]] + 1)
    np.testing.assert_allclose(logs["adjusted"], expected["adjusted_mean_log10"], atol=0.01)
    errors = (logs["upper"] - logs["adjusted"]) / 1.987
    np.testing.assert_allclose(errors, expected["se_log10"], atol=5e-4)


def test_a_raw_year_mean_is_the_mean_of_its_logged_months(ribble, months):
    logs = np.log10(months["catch"] + 1).groupby(months["year"]).mean()
    np.testing.assert_allclose(cs.catch.year_means(ribble).table["raw"], 10**logs - 1)


def test_the_unusual_months_are_those_printed(months):
    model = cs.fit(FORMULAS["first_order"], months)
    found = months.loc[model.residuals("standardised").abs() > 2, ["year", "month"]]
    expected = printed("unusual_observations", "first_order")[["year", "month"]]
    assert sorted(found.to_numpy().tolist()) == sorted(expected.to_numpy().tolist())


def test_the_peak_is_where_the_printed_coefficients_put_it(months):
    peak = cs.catch.peak_flow(cs.fit(FORMULAS["quadratic"], months))["flow"][0]
    assert peak == pytest.approx(10 ** (1.4179 / (2 * 0.3829)), rel=0.03)


@pytest.mark.filterwarnings("ignore:The scenario goes outside")
def test_the_worked_analysis_gives_the_printed_slope_once_it_has_flows(
    root, ribble, command, tmp_path, monkeypatch
):
    shutil.copytree(root / "analyses" / "tables", tmp_path / "tables")
    monkeypatch.chdir(tmp_path)
    ribble.flows[["date", "flow_m3s"]].to_csv("flows.csv", index=False)
    options = ("--into", "tables/ribble-gauge", "--river", "Ribble", "--region", "North West")
    assert command("import", "flows.csv", *options).code == 0
    document, names = (root / "analyses" / "ribble.qmd").read_text(encoding="utf-8"), {}
    for cell in re.findall(r"^```\{python\}\n(.*?)^```", document, re.MULTILINE | re.DOTALL):
        exec(cell, names)
    assert names["model"].coefficients()["estimate"][1] == pytest.approx(0.47879, abs=0.002)


@pytest.mark.parametrize("season", ["March-April", "May-June", "July-September"])
def test_the_wye_components_follow_from_its_correlations(season):
    pairs, expected = (
        pd.read_csv(REFERENCE / name).query("season == @season", local_dict={"season": season})
        for name in ("wye_area_correlations.csv", "w27_table_18b.csv")
    )
    matrix = pairs.pivot(index="area_a", columns="area_b", values="correlation")
    variances, loadings = components_of(matrix)
    # The correlations are printed to two decimals, and a component's sign is arbitrary.
    eigenvalues = expected.loc[expected["quantity"] == "eigenvalue", "value"]
    np.testing.assert_allclose(variances["eigenvalue"], eigenvalues, atol=0.015)
    for number, rows in expected.dropna().groupby("component"):
        ours = loadings.loc[rows["area"], f"pc{number}"].to_numpy()
        np.testing.assert_allclose(ours * np.sign(ours @ rows["value"]), rows["value"], atol=0.015)
