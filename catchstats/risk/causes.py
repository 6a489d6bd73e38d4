"""A river's trend in eggs beside the trends that may explain it (W64 section 6.2.4)."""

import numpy as np
import pandas as pd

from catchstats.catch.totals import catch_totals
from catchstats.foundation.checks import require_columns
from catchstats.inputs.dataset import Dataset
from catchstats.risk.rules import Rules
from catchstats.risk.trend import Trend

# A year's mean flow from fewer days than this says more about the season than about the year.
_LEAST_DAYS = 300


def companion_trends(
    rivers: pd.DataFrame, data: Dataset, rules: Rules, classes: pd.DataFrame | None
) -> pd.DataFrame:
    """See `StockStatus.companion_trends`."""
    if classes is None:
        classes = data.rivers[["river", "region"]].rename(columns={"region": "cluster"})
    require_columns(classes, ["river", "cluster"], "classes")
    trends = rivers[["river"]].assign(eggs=rivers["annual_change"])
    cluster = trends["river"].map(dict(zip(classes["river"], classes["cluster"], strict=True)))
    others = [
        trends["eggs"][(cluster == own) & (trends["river"] != river)].dropna().median()
        for river, own in zip(trends["river"], cluster, strict=True)
    ]
    year = rivers["year"].max()

    def changes(table: pd.DataFrame, column: str) -> pd.Series:
        inside = table[table["year"].between(year - rules.window + 1, year)].dropna(subset=column)
        found = {river: _change(rows, column, rules) for river, rows in inside.groupby("river")}
        return trends["river"].map(found).astype(float)

    flows = data.flows.assign(year=data.flows["date"].dt.year)
    flows = flows.groupby(["river", "year"])["flow_m3s"].agg(["mean", "count"]).reset_index()
    totals = catch_totals(data)
    totals = totals[~totals["withheld"] & ~totals["incomplete"]]
    nets = totals[(totals["species"] == "salmon") & (totals["method"] == "net")]
    sea_trout = totals[(totals["species"] == "sea_trout") & (totals["method"] == "rod")]
    return trends.assign(
        flow=changes(flows[flows["count"] >= _LEAST_DAYS], "mean"),
        similar_rivers=others,
        net_catch=changes(nets, "catch"),
        sea_trout=changes(sea_trout, "catch"),
    )


def _change(rows: pd.DataFrame, column: str, rules: Rules) -> float:
    """The yearly change, by the model that is fitted to eggs. A zero is half the least other."""
    values = rows[column].to_numpy(dtype=float)
    if (values > 0).sum() < rules.least_years:
        return np.nan
    logs = np.log(np.maximum(values, values[values > 0].min() / 2))
    start, next_year = Trend.fit(rows["year"], logs, rules).line([0, 1])
    return float(np.expm1(next_year - start))
