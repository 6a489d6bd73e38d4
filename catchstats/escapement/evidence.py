"""Everything that a dataset says about each run, and the rules for its awkward years."""

import pandas as pd

from catchstats.catch.raising import raised_effort, raising_factors
from catchstats.catch.totals import catch_totals
from catchstats.escapement.biology import spawner_biology
from catchstats.escapement.counts import STOCK, STOCK_YEAR, annual_counts
from catchstats.escapement.notes import row_notes
from catchstats.inputs.dataset import Dataset

#: A river that usually yields more than this does not yield none by chance.
_SMALL_CATCH = 10
#: A blank season with under this share of the river's usual effort counts as a closed one.
_SLIGHT_EFFORT = 0.1
_SIZES = ("river_length_m", "catchment_area_km2")


def gather_evidence(data: Dataset) -> pd.DataFrame:
    """One row for each river, species and year with a rod catch, a count or a closed fishery.

    ``catch``, ``retained`` and ``released`` are raised. ``counted`` marks a count that can be
    used, and ``fished`` a catch that says something of the run.
    """
    totals = catch_totals(data)
    rod, net = (totals[totals["method"] == m].set_index(STOCK_YEAR) for m in ("rod", "net"))
    counts, effort = annual_counts(data), _rod_effort(data)
    rows = _stock_years(rod.index.union(counts.index), effort)
    rows = rows.join(rod[["retained", "released", "catch", "incomplete"]], on=STOCK_YEAR)
    rows = rows.join(counts, on=STOCK_YEAR).join(effort, on=["river", "year"])
    for flag in ("incomplete", "above_fishery", "partial"):
        rows[flag] = rows[flag].eq(True)
    rows = _judge_counts(_judge_catches(_raise(data, rows)))
    parts = [_net_catch(net, rows), _stated_rates(data, rows), spawner_biology(data, rows)]
    rows = pd.concat([rows, *parts], axis=1)
    return rows.assign(size=rows["river"].map(_river_sizes(data)), note=row_notes(rows))


def _rod_effort(data: Dataset) -> pd.DataFrame:
    """Effort in the commonest unit, and whether the effort in every unit was nil."""
    effort = raised_effort(data)
    effort = effort[effort["method"] == "rod"]
    effort = effort.assign(total_effort=effort["total_effort"].mask(effort["incomplete"]))
    years = effort.assign(nil=effort["total_effort"] == 0, some=effort["declared_effort"] > 0)
    years = years.groupby(["river", "year"]).agg({"nil": "all", "some": "any"})
    unit = effort["unit"][effort["total_effort"] > 0].mode()
    comparable = effort[effort["unit"].isin(unit[:1])].set_index(["river", "year"])["total_effort"]
    return years.assign(effort=comparable.where(comparable > 0))


def _stock_years(recorded: pd.MultiIndex, effort: pd.DataFrame) -> pd.DataFrame:
    rows = recorded.to_frame(index=False)
    closed = effort.index[effort["nil"]].to_frame(index=False)
    closed = rows[STOCK].drop_duplicates().merge(closed, on="river")
    rows = pd.concat([rows, closed]).drop_duplicates()
    rows = rows.astype({"river": "str", "species": "str", "year": "int64"})
    return rows.sort_values(STOCK_YEAR, ignore_index=True)


def _raise(data: Dataset, rows: pd.DataFrame) -> pd.DataFrame:
    factor = raising_factors(data, rows.assign(method="rod"))["raising_factor"]
    declared = rows["catch"].mask(rows["nil"].eq(True) & rows["catch"].isna(), 0.0)
    released = rows["released"].fillna(declared * 0)
    return rows.assign(
        declared_catch=declared,
        raising_factor=factor,
        catch=declared * factor,
        retained=(declared - released) * factor,
        released=released * factor,
        incomplete=rows["incomplete"] | (rows["retained"].isna() & rows["released"].notna()),
    )


def _judge_catches(rows: pd.DataFrame) -> pd.DataFrame:
    """Tell a blank season from a closed one. Only the first says that the run was small."""
    catch, nil_effort = rows["catch"], rows["nil"].eq(True)
    stocks = [rows[key] for key in STOCK]
    usual_catch = catch.where(catch > 0).groupby(stocks).transform("median")
    usual_effort = rows["effort"].groupby(stocks).transform("median")
    closed = (catch == 0) & (nil_effort | (rows["effort"] < _SLIGHT_EFFORT * usual_effort))
    tried = rows["some"].eq(True) | (usual_catch <= _SMALL_CATCH)
    fished_zero = (catch == 0) & ~closed & tried
    return rows.drop(columns=["nil", "some"]).assign(
        fished=(catch > 0) | fished_zero,
        closed=closed,
        fished_zero=fished_zero,
        unexplained_zero=(catch == 0) & ~closed & ~fished_zero,
        no_record=catch.isna(),
        no_effort=(catch > 0) & nil_effort,
        incomplete=rows["incomplete"] & catch.notna(),
    )


def _judge_counts(rows: pd.DataFrame) -> pd.DataFrame:
    run = rows["passed"] + rows["retained"].where(rows["above_fishery"], 0.0)
    under_kill = ~rows["partial"] & (rows["retained"] > run)
    counted = rows["passed"].notna() & ~rows["partial"] & ~under_kill
    return rows.assign(
        counted=counted,
        counted_run=run.where(counted),
        count_under_kill=under_kill,
        recaught=counted & (rows["catch"] > run),
        **{flag: rows[flag] & ~counted for flag in ("closed", "fished_zero", "unexplained_zero")},
    )


def _net_catch(net: pd.DataFrame, rows: pd.DataFrame) -> pd.DataFrame:
    """The fish that nets declared killing. A river with no net rows in any year has no nets."""
    found = rows[STOCK_YEAR].join(net[["retained", "withheld"]], on=STOCK_YEAR)
    withheld = found["withheld"].eq(True)
    netted = pd.MultiIndex.from_frame(rows[STOCK]).isin(net.index.droplevel("year"))
    catch = found["retained"].mask(withheld).where(netted, 0.0)
    return pd.DataFrame({"net_catch": catch, "net_withheld": withheld})


def _stated_rates(data: Dataset, rows: pd.DataFrame) -> pd.DataFrame:
    stated = data.exploitation_rates
    stated = stated.assign(cv=stated["cv"].fillna(data.setting("stated_rate_cv")))
    dated = stated[stated["year"].notna()].astype({"year": "int64"}).set_index(STOCK_YEAR)
    undated = stated[stated["year"].isna()].set_index(STOCK)
    this_year = rows[STOCK_YEAR].join(dated[["rate", "cv"]], on=STOCK_YEAR)
    any_year = rows[STOCK].join(undated[["rate", "cv"]], on=STOCK)
    return pd.DataFrame(
        {
            "stated_rate": this_year["rate"].fillna(any_year["rate"]),
            "stated_cv": this_year["cv"].fillna(any_year["cv"]),
            "stated_for_year": this_year["rate"].notna(),
        }
    )


def _river_sizes(data: Dataset) -> pd.Series:
    """Whichever measure of size the most rivers have."""
    rivers = data.rivers.set_index("river")
    sizes = [rivers[name].astype(float) for name in _SIZES if name in rivers]
    return max((size.where(size > 0) for size in sizes), key=pd.Series.count)
