"""Sum net returns into the rows of the catches and effort tables."""

import pandas as pd

from catchstats.foundation.errors import InputError, warn
from catchstats.foundation.wording import counted, listed
from catchstats.inputs.dataset import Dataset, require_dataset
from catchstats.inputs.nets.ages import sea_ages
from catchstats.inputs.nets.gears import EFFORT_UNITS
from catchstats.inputs.nets.returns import dated, licence_days, missing_returns, return_faults
from catchstats.inputs.nets.weights import class_weights_kg

_SEASON = ["river", "year", "gear"]
_CELL = ["river", "year", "month", "gear"]


def with_net_returns(data: Dataset) -> Dataset:
    """Add a dataset's net returns to its catches and effort, by month and gear.

    Where the catches or the effort already cover a river's nets for a month or a whole year, they
    stand, and nothing is counted twice. A warning says where they disagree with the returns.
    Nothing confidential is withheld: `publishable` does this, and then withholds.

    Parameters
    ----------
    data
        A dataset.

    Returns
    -------
    A copy with the new rows. Salmon are split by `sea_ages`, and weights are those of the middle
    of each class. Effort is in the first of tides, hours and draws that every day fished in the
    season gives, or else in days.

    Examples
    --------
    >>> import catchstats as cs
    >>> demo = cs.load_dataset("data/demo")
    >>> data = cs.inputs.Dataset.from_tables(rivers=demo.rivers, net_returns=demo.net_returns)
    >>> cs.inputs.nets.with_net_returns(data).effort["unit"].unique().tolist()
    ['tides']
    """
    require_dataset(data)
    if not data.has("net_returns"):
        return data
    if faults := return_faults(data.net_returns):
        raise InputError(faults)
    catches, effort = _catches(data.net_returns), _effort(data.net_returns)
    stated = _covered(catches, data.catches, ["river", "year", "species"])
    _warn_of_disagreement(catches[stated], data)
    new = {
        "catches": _noting_missing(_split_by_age(catches[~stated], data), data),
        "effort": effort[~_covered(effort, data.effort, ["river", "year"])],
    }
    return data.with_tables(
        **{name: pd.concat([getattr(data, name), rows]) for name, rows in new.items() if len(rows)}
    )


def _catches(returns: pd.DataFrame) -> pd.DataFrame:
    """Both species for each month with a return. A count left empty leaves its month unknown."""
    rows = dated(returns)
    weight_kg = rows["count"] * class_weights_kg(rows["weight_class"])["middle"]
    rows = rows.assign(retained=rows["count"], weight_kg=weight_kg.mask(rows["count"] == 0, 0))
    totals = []
    for species in ("salmon", "sea_trout"):
        fish = rows[["retained", "weight_kg"]].where(rows["species"].isin([species, ""]), 0)
        total = fish.groupby([rows[key] for key in _CELL]).sum(skipna=False).round(1)
        totals.append(total.reset_index().assign(species=species, method="net", sea_age=""))
    return pd.concat(totals, ignore_index=True)


def _split_by_age(catches: pd.DataFrame, data: Dataset) -> pd.DataFrame:
    """Whole fish of each age, in the months whose salmon were all weighed."""
    salmon = catches[(catches["species"] == "salmon") & catches["weight_kg"].notna()]
    if salmon.empty:
        return catches
    seasons = dated(data.net_returns)[["river", "year"]]
    wanted = _matches(seasons, salmon, ["river", "year"])
    ages = sea_ages(data.with_tables(net_returns=data.net_returns[wanted]))
    ages = ages[ages["basis"] != "not split"]
    salmon = salmon[_matches(salmon, ages, ["river", "year"])]

    older = ages[["count", "weight_kg"]].mul(ages["msw_share"], axis=0)
    older = older.groupby([ages[key] for key in _CELL]).sum()
    older = salmon[_CELL].join(older, on=_CELL).fillna(0)
    count = older["count"].round()
    weight_kg = older["weight_kg"].mask(count == 0, 0)
    weight_kg = weight_kg.mask(count == salmon["retained"], salmon["weight_kg"]).round(1)
    grilse = salmon.assign(
        sea_age="1SW",
        retained=salmon["retained"] - count,
        weight_kg=(salmon["weight_kg"] - weight_kg).round(1),
    )
    msw = salmon.assign(sea_age="MSW", retained=count, weight_kg=weight_kg)
    split = pd.concat([catches.drop(salmon.index), grilse, msw])
    return split.sort_values([*_CELL, "species", "sea_age"], ignore_index=True)


def _noting_missing(catches: pd.DataFrame, data: Dataset) -> pd.DataFrame:
    notes = {}
    for year, returns in data.net_returns.groupby(data.net_returns["date"].dt.year):
        if (catches["year"] == year).any():
            missing = missing_returns(data.with_tables(net_returns=returns))
            for river, count in missing["river"].value_counts().items():
                lacking = counted(count, "monthly return")
                notes[river, year] = f"The net catch of {year} lacks {lacking}."
    seasons = zip(catches["river"], catches["year"], strict=True)
    return catches.assign(note=[notes.get(season, "") for season in seasons])


def _effort(returns: pd.DataFrame) -> pd.DataFrame:
    days = licence_days(returns)
    seasons = [days[key] for key in _SEASON]
    days = days.assign(effort=days["fished"].astype(float), unit="days")
    for unit in reversed(EFFORT_UNITS):
        amounts = days[unit].where(days["fished"], 0)
        complete = amounts.notna().groupby(seasons).transform("all")
        days["effort"] = days["effort"].mask(complete, amounts)
        days["unit"] = days["unit"].mask(complete, unit)
    days["licences"] = days.groupby(_SEASON)["licence"].transform("nunique")
    effort = days.groupby([*_CELL, "unit", "licences"], as_index=False).agg(
        effort=("effort", "sum"), returns=("licence", "nunique")
    )
    return effort.assign(method="net")


def _matches(rows: pd.DataFrame, others: pd.DataFrame, keys: list[str]) -> pd.Series:
    found = pd.MultiIndex.from_frame(rows[keys]).isin(pd.MultiIndex.from_frame(others[keys]))
    return pd.Series(found, rows.index)


def _covered(sums: pd.DataFrame, table: pd.DataFrame, keys: list[str]) -> pd.Series:
    """Which sums a table has already. Gear is ignored, lest another name for one count it twice."""
    nets = table[table["method"] == "net"]
    annual = nets["month"].isna()
    return _matches(sums, nets[annual], keys) | _matches(sums, nets[~annual], [*keys, "month"])


def _warn_of_disagreement(sums: pd.DataFrame, data: Dataset) -> None:
    """Returns may cover part of a stated catch, but cannot hold more fish than it."""
    keys = ["river", "year", "species"]
    returned = sums.groupby(keys)["retained"].sum()
    stated = data.catches[data.catches["method"] == "net"].groupby(keys)["retained"].sum()
    more = returned.index[returned > stated.reindex(returned.index)]
    if seasons := list(dict.fromkeys(f"{data.names[river]} in {year}" for river, year, _ in more)):
        warn(
            f"The net returns hold more fish than the catches table for {listed(seasons, 8)}. "
            "The catches table is used. Remove its net rows there to use the returns."
        )
