"""Residuals, trees, clusters and components agree with R."""

import json
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from sklearn.metrics import adjusted_rand_score

import catchstats as cs

REFERENCE = Path(__file__).parent / "reference"
pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")


@pytest.mark.parametrize("case", ["wide", "tall", "gaps"])
def test_pattern_agrees_with_r(case):
    r = json.loads((REFERENCE / f"{case}.json").read_text(encoding="utf-8"))
    scheme = cs.classify_rivers(
        pd.read_csv(REFERENCE / f"{case}.csv"), clusters=r["k"], resamples=0
    )
    residuals = scheme.profiles.loc[r["rivers"]]
    np.testing.assert_allclose(residuals, np.array(r["residuals"], float), atol=1e-9)
    np.testing.assert_allclose(scheme.tree[:, 2], r["heights"], atol=1e-9)
    clusters = scheme.members.set_index("river").loc[r["rivers"], "cluster"]
    assert adjusted_rand_score(clusters, r["clusters"]) == 1


@pytest.mark.parametrize("case", ["wide", "tall", "gaps"])
def test_components_agree_with_r(case):
    r = json.loads((REFERENCE / f"{case}.json").read_text(encoding="utf-8"))
    table = pd.DataFrame(np.array(r["residuals"], float).T, columns=r["rivers"]).fillna(0)
    table["river"] = [f"Year {year}" for year in r["years"]]
    found = cs.classify_rivers(table, "attributes", 2, resamples=0).components
    variances = found.eigenvalues["eigenvalue"][: len(r["variances"])]
    np.testing.assert_allclose(variances, r["variances"], atol=1e-8)
    loadings = found.loadings.loc[r["rivers"]].iloc[:, :3].abs()
    np.testing.assert_allclose(loadings, r["abs_loadings"], atol=1e-7)


def test_a_small_p_value_that_falls_short_says_what_was_needed():
    scheme = cs.classify_rivers(pd.read_csv(REFERENCE / "tall.csv"), clusters=4)
    assert "(p = 0.02, where clusters that overlap need 0.01)" in str(scheme)
