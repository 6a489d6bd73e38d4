"""Figures that are legal but unlikely. Each table's index is the row of its file.

A warning gives a row and no catch, since a net catch may be confidential.
"""

from collections.abc import Iterator

import pandas as pd

from catchstats.foundation.errors import Fault
from catchstats.foundation.wording import counted, label, listed
from catchstats.inputs.dataset import Dataset

JUMP = 10
# Smaller catches jump by chance.
LEAST_TO_JUMP = 50
FLAT_DAYS = 10
KG_PER_FISH = {"salmon": (0.7, 25.0), "sea_trout": (0.1, 10.0)}

# Two years that share fewer figures than this, or smaller ones, may do so by chance.
_LEAST_REPEATED_CELLS, _LEAST_REPEATED_SUM = 3, 30
_SEASON = ["river", "year", "method"]


def _series(data: Dataset) -> Iterator[tuple[str, str, pd.DataFrame, list[str]]]:
    """Each table of yearly figures, the column to blame, and what tells one series from another."""
    catch = data.catches[["retained", "released"]].sum(axis=1, min_count=1)
    yield "catches", "retained", data.catches.assign(value=catch), ["river", "species", "method"]
    yield "counts", "count", data.counts.assign(value=data.counts["count"]), ["river", "species"]
    effort = data.effort.assign(value=data.effort["effort"])
    yield "effort", "effort", effort, ["river", "method", "unit"]


def _named(row: pd.Series, by: list[str]) -> str:
    return ", ".join(row[n] if n == "river" else label(row[n]) for n in by if row[n])


def _totals(rows: pd.DataFrame, by: list[str]) -> pd.DataFrame:
    """Sums, each with the row of its largest part."""
    ordered = rows.dropna(subset="value").reset_index(names="row").sort_values("value")
    return ordered.groupby(by, as_index=False).agg(value=("value", "sum"), row=("row", "last"))


def _jumps(data: Dataset) -> Iterator[Fault]:
    cure = "Look for a slipped digit, another unit, or missing returns."
    for table, column, rows, by in _series(data):
        years = _totals(rows, [*by, "year"])
        before = years.groupby(by)[["value", "year"]].shift()
        pair = pd.concat([years["value"], before["value"]], axis=1)
        low, high = pair.min(axis=1), pair.max(axis=1)
        jumped = (before["year"] == years["year"] - 1) & (low > 0) & (high >= JUMP * low)
        years = years.assign(rose=years["value"] == high)[jumped & (high >= LEAST_TO_JUMP)]
        for _, year in years.iterrows():
            problem = (
                f"A tenfold {'jump' if year['rose'] else 'fall'} from {year['year'] - 1} to "
                f"{year['year']} ({_named(year, by)})"
            )
            yield Fault(problem, cure, f"{table}.csv", row=year["row"], column=column)
        months = _totals(rows, [*by, "month", "year"]).sort_values("value")
        groups = months.groupby([*by, "month"])["value"]
        next_best = groups.shift().where(groups.transform("size") > 3)
        record = (months["value"] == groups.transform("max")) & ~months["row"].isin(years["row"])
        towering = months["value"] >= (JUMP * next_best).clip(lower=LEAST_TO_JUMP)
        for _, month in months[record & towering & (next_best > 0)].iterrows():
            problem = (
                f"A tenfold jump over the same month of any other year ({_named(month, by)}, "
                f"{month['year']}, month {month['month']})"
            )
            yield Fault(problem, cure, f"{table}.csv", row=month["row"], column=column)


def _weights(data: Dataset) -> Iterator[Fault]:
    catches = data.catches
    each = catches["weight_kg"] / catches["retained"]
    for species, (low, high) in KG_PER_FISH.items():
        odd = catches[(catches["species"] == species) & ((each < low) | (each > high))]
        for row, river, year in odd[["river", "year"]].itertuples():
            yield Fault(
                f"The weight per fish is outside {low:g} to {high:g} kg "
                f"({river}, {year}, {label(species)})",
                "Give the total weight of the retained fish, in kilograms.",
                "catches.csv",
                row=row,
                column="weight_kg",
            )


def _parts_of_fish(data: Dataset) -> Iterator[Fault]:
    for table, column in (("catches", "retained"), ("catches", "released"), ("counts", "count")):
        figures = getattr(data, table)[column]
        if len(rows := figures.index[figures % 1 > 0]):
            problem = f"{counted(len(rows), 'figure')} with a fraction of a fish, the first here"
            cure = "Look for a point used between thousands, or for weights or means."
            yield Fault(problem, cure, f"{table}.csv", row=rows[0], column=column)


def _catch_without_effort(data: Dataset) -> Iterator[Fault]:
    """Catch in a month with no effort, or in a season with none where other seasons have some."""
    stated = data.effort.dropna(subset="effort")
    caught = data.catches[data.catches[["retained", "released"]].sum(axis=1) > 0]
    caught = caught[caught["method"].isin(stated["method"])].reset_index(names="row")
    for name, by in (("season", _SEASON), ("month", [*_SEASON, "month"])):
        totals = stated.groupby(by, as_index=False).agg(**{f"in_{name}": ("effort", "sum")})
        caught = caught.merge(totals, how="left", on=by)
    idle = caught[~(caught["in_season"] > 0) | (caught["in_month"] == 0)]
    for (river, method), rows in idle.groupby(["river", "method"]):
        yield Fault(
            f"Catch without effort ({river}, {method}, {listed(sorted(set(rows['year'])), 4)})",
            "Add the effort to effort.csv, if it is known.",
            "catches.csv",
            row=rows["row"].iloc[0],
        )


def _copies(
    rows: pd.DataFrame, by: list[str], cell: list[str]
) -> Iterator[tuple[str, int, pd.Series]]:
    """Each year of a series whose every cell is as in an earlier year, with that year."""
    rows = rows[rows["value"] > 0].reset_index(names="row")
    marks = pd.util.hash_pandas_object(rows[[*cell, "value"]], index=False)
    groups = rows.assign(mark=marks).groupby([*by, "year"], as_index=False)
    years = groups.agg(
        mark=("mark", "sum"), kinds=("value", "nunique"), sum=("value", "sum"), row=("row", "first")
    )
    years = years[(years["kinds"] >= _LEAST_REPEATED_CELLS) & (years["sum"] >= _LEAST_REPEATED_SUM)]
    first = years.groupby([*by, "mark"])["year"].transform("first")
    for place, year in years[first != years["year"]].iterrows():
        yield _named(year, by), first[place], year


def _repeated_years(data: Dataset) -> Iterator[Fault]:
    regions = data.rivers.drop_duplicates("river").set_index("river")["region"]
    dates = data.flows["date"].dt
    flows = data.flows.assign(value=data.flows["flow_m3s"], year=dates.year, day=dates.day_of_year)
    searches = [("flows", flows[flows["day"] <= 365], ["river"], ["day"])]
    for table, _, rows, by in _series(data):
        annual = rows.assign(region=rows["river"].map(regions))[rows["month"].isna()]
        searches.append((table, rows[rows["month"].notna()], by, ["month"]))
        searches.append((table, annual, ["region", *by[1:]], ["river"]))
    for table, rows, by, cell in searches:
        for series, earlier, year in _copies(rows, by, cell):
            problem = f"{year['year']} repeats {earlier}, figure for figure ({series})"
            cure = "Check that one year was not copied over the other."
            yield Fault(problem, cure, f"{table}.csv", row=year["row"])


def _flat_flows(data: Dataset) -> Iterator[Fault]:
    flows = data.flows.dropna(subset="flow_m3s").sort_values(["river", "date"])
    before = flows.shift()
    same = (flows["river"] == before["river"]) & (flows["flow_m3s"] == before["flow_m3s"])
    run = (~same | (flows["date"] - before["date"] > pd.Timedelta(days=1))).cumsum()
    starts = flows.assign(days=run.map(run.value_counts()))[~run.duplicated()]
    for river, runs in starts[starts["days"] >= FLAT_DAYS].groupby("river"):
        longest = runs.iloc[runs["days"].argmax()]
        others = f", the longest of {len(runs)} such runs" if len(runs) > 1 else ""
        yield Fault(
            f"The flow is flat at {longest['flow_m3s']:.4g} for {longest['days']} days from "
            f"{longest['date']:%Y-%m-%d}{others} ({river})",
            "If the gauge was stuck or a gap was filled, delete those days.",
            "flows.csv",
            row=longest.name,
            column="flow_m3s",
        )


def unlikely_figures(data: Dataset) -> list[list[Fault]]:
    """The warnings about a dataset, a list for each kind."""
    checks = (_jumps, _weights, _parts_of_fish, _catch_without_effort, _repeated_years, _flat_flows)
    return [list(check(data)) for check in checks]
