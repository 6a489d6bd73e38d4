"""Schemes saved in format 1 keep opening. The files in saved/ must never be written again.

Each holds the rivers Early 1 to 4 in one cluster, and Late 1 to 4 in another.
"""

import json
from pathlib import Path

import pandas as pd
import pytest

import catchstats as cs

SAVED = Path(__file__).parent / "saved"
YEARS = {"year": range(2001, 2009), "catch": [2000, 2100, 1900, 2000, 1500, 1600, 1400, 1500]}
LIKE_THE_EARLY_RIVERS = {
    "pattern": YEARS,
    "elliott": YEARS,
    "timing": {"year": 2001, "month": [4, 6, 9], "catch": [210, 95, 22]},
    "attributes": {"length_km": [102], "grilse_share": 0.4},
}


@pytest.mark.parametrize("by", LIKE_THE_EARLY_RIVERS)
def test_a_scheme_of_format_1_still_assigns(by):
    scheme = cs.load(SAVED / f"{by}.json")
    clusters = scheme.members.set_index("river")["cluster"]
    placed = scheme.assign(pd.DataFrame(LIKE_THE_EARLY_RIVERS[by]).assign(river="New")).iloc[0]
    assert placed["cluster"] == clusters["Early 1"] != clusters["Late 1"]
    assert placed["nearest"].count("Early") == 3
    assert "8 rivers in 2 clusters" in repr(scheme)


@pytest.mark.parametrize(
    ("part", "value"), [("tree", [[0, 1, 1, 2]]), ("profiles", [[1]]), ("recipe", {"by": "x"})]
)
def test_a_damaged_scheme_is_refused(tmp_path, part, value):
    saved = json.loads((SAVED / "pattern.json").read_text(encoding="utf-8"))
    saved["content"][part] = value
    (file := tmp_path / "scheme.json").write_text(json.dumps(saved), encoding="utf-8")
    with pytest.raises(cs.InputError, match="damaged"):
        cs.load(file)
