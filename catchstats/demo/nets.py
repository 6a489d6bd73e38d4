"""The estuary net fisheries, and their licensees' returns for the last year."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from catchstats.demo import stocks
from catchstats.demo.world import (
    MONTHS,
    PROGRESS,
    SEA_AGES,
    SPECIES,
    YEARS,
    Array,
    position,
    take,
    tidy,
)
from catchstats.foundation.draws import generator
from catchstats.inputs.nets.weights import KG_PER_POUND

#: Nets do better in a dry month, when fish wait in the estuary.
NET_FLOW_SLOPE = -0.2

_SEASON = np.isin(MONTHS, [5, 6, 7, 8])
_TIDES_A_MONTH = 12
# River, gear, licences in the first and last years, share of the run taken at first, last year.
_FISHERIES = (
    ("Aldwen", "Drift Net", 14, 6, 0.16, 2024),
    ("Brannock", "Haaf or Heave Net", 20, 7, 0.14, 2024),
    ("Farrow", "T-Net", 8, 4, 0.12, 2024),
    ("Lathen", "Seine or Draw Net", 12, 5, 0.15, 2024),
    ("Merrow", "Seine or Draw Net", 9, 5, 0.12, 2024),
    ("Merrow", "Lave Net", 6, 2, 0.04, 2024),
    ("Nantel", "Seine or Draw Net", 8, 3, 0.18, 2014),
    ("Ashlode", "Seine or Draw Net", 10, 4, 0.15, 2024),
    ("Culver", "Seine or Draw Net", 5, 2, 0.12, 2024),
    ("Varne", "Drift Net", 7, 4, 0.1, 2024),
)


@dataclass(frozen=True)
class NetFishery:
    """One gear on one river. Its licences are by year, and are nil once it has closed."""

    river: str
    gear: str
    licences: Array
    tides: Array
    caught: Array


def simulate_nets(
    seed: int, returning: Array, flow_anomaly: Array
) -> tuple[list[NetFishery], Array]:
    """Each net fishery, and the run that gets past them into each river."""
    rng = generator(seed, "demo", "nets")
    run, fisheries = returning.copy(), []
    for river, gear, first, last, rate, last_year in _FISHERIES:
        at = position(river)
        licences = np.round(first + (last - first) * PROGRESS).astype(int) * (last_year >= YEARS)
        tides = rng.binomial(2 * _TIDES_A_MONTH * licences[:, None] * _SEASON, 0.5)
        passing = stocks.timing()[at] * _SEASON[:, None]
        pressure = rate * tides / (first * _TIDES_A_MONTH) * rng.lognormal(0, 0.2, (len(YEARS), 1))
        pressure *= np.exp(NET_FLOW_SLOPE * flow_anomaly[at])
        caught = take(rng, run[at], pressure[..., None] * passing / passing.sum(axis=0))
        run[at] -= caught.sum(axis=1)
        fisheries.append(NetFishery(river, gear, licences, tides, caught))
    return fisheries, run


def net_tables(seed: int, fisheries: list[NetFishery]) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The catches and effort of the nets, whose licensees declare everything."""
    rng = generator(seed, "demo", "net weights")
    axes = {"year": YEARS, "month": MONTHS}
    catches, effort = [], []
    for net in fisheries:
        labels = {"river": net.river, "method": "net", "gear": net.gear}
        fishing = net.licences[:, None] * _SEASON
        caught = tidy(
            {**axes, "stock": range(3)},
            species=SPECIES,
            sea_age=SEA_AGES,
            retained=net.caught,
            weight_kg=stocks.total_weights_kg(rng, net.caught),
            licensees=fishing[..., None],
        )
        fished = tidy(axes, effort=net.tides, licences=fishing, returns=fishing)
        catches.append(caught[caught["licensees"] > 0].drop(columns="stock").assign(**labels))
        effort.append(fished[fished["licences"] > 0].assign(**labels, unit="tides"))
    return pd.concat(catches), pd.concat(effort)


def net_returns_table(seed: int, fisheries: list[NetFishery]) -> pd.DataFrame:
    """The last year's tides and fish, shared among licensees and days. One return is missing."""
    rng = generator(seed, "demo", "net returns")
    months = [
        _month_of_returns(rng, net, number, month)
        for number, net in enumerate(fisheries, start=1)
        for month in MONTHS[_SEASON]
        if net.licences[-1]
    ]
    table = pd.concat([pd.DataFrame(month) for month in months])
    day = ["licence", "river", "gear", "date", "tides"]
    table = table.groupby([*day, "species", "weight_class"], as_index=False)["count"].sum()
    # A day's effort stands on each of its rows, so a day with fish needs no row without.
    table = table[(table["count"] > 0) | ~table.duplicated(day, keep=False)]
    table = table[(table["licence"] != "N04-02") | (table["date"].dt.month != 7)]
    return table.assign(
        hours=(3.5 * table["tides"]).where(table["gear"] != "T-Net"),
        draws=(5 * table["tides"]).where(table["gear"] == "Seine or Draw Net"),
    )


def _month_of_returns(
    rng: np.random.Generator, net: NetFishery, number: int, month: int
) -> dict[str, object]:
    """A row for each day fished, then one for each fish."""
    days = pd.date_range(f"{YEARS[-1]}-{month}-01", periods=28, unit="s")
    weekdays = days[days.day_of_week < 5].to_numpy()
    slots = 2 * net.licences[-1] * len(weekdays)
    tides = rng.choice(slots, net.tides[-1, month - 1], replace=False) // 2
    outings, tides_fished = np.unique(tides, return_counts=True)

    stock = np.repeat(np.arange(3), net.caught[-1, month - 1])
    pounds = stocks.weights_kg(rng, month, stock) / KG_PER_POUND
    top = np.array([20, 20, 10])[stock]
    classes = np.clip(np.floor(pounds), np.array([2, 2, 1])[stock], top).astype(int)
    labels = [
        f"{lb}+" if lb == last else f"{lb}-{lb + 1}" for lb, last in zip(classes, top, strict=True)
    ]

    taken_on = rng.choice(len(outings), len(stock), p=tides_fished / tides_fished.sum())
    rows = np.concatenate([np.arange(len(outings)), taken_on])
    licensee, day = np.divmod(outings[rows], len(weekdays))
    return {
        "licence": [f"N{number:02}-{n + 1:02}" for n in licensee],
        "river": net.river,
        "gear": net.gear,
        "date": weekdays[day],
        "tides": tides_fished[rows],
        "species": [""] * len(outings) + list(SPECIES[stock]),
        "weight_class": [""] * len(outings) + labels,
        "count": [0] * len(outings) + [1] * len(stock),
    }


def scales_table(seed: int, net: NetFishery) -> pd.DataFrame:
    """Scale readings from 150 of the salmon that a net fishery took in its last three years."""
    rng = generator(seed, "demo", "scales")
    caught = net.caught[-3:, :, :2]
    sampled = np.sort(rng.choice(caught.size, 150, p=caught.ravel() / caught.sum()))
    year, month, stock = np.unravel_index(sampled, caught.shape)
    dates = {"year": YEARS[-3:][year], "month": MONTHS[month], "day": rng.integers(1, 29, 150)}
    return pd.DataFrame(
        {
            "river": net.river,
            "date": pd.to_datetime(dates),
            "weight_kg": stocks.weights_kg(rng, MONTHS[month], stock).round(1),
            "sea_age": SEA_AGES[stock],
        }
    )


def fisheries_table() -> pd.DataFrame:
    """Two coastal fisheries, each of which would take fish bound for several rivers."""
    takes = {
        "Fells coast drift nets": ["Aldwen", "Brannock", "Correl", "Drummel", "Farrow"],
        "Great Sound nets": ["Lathen", "Merrow", "Quenna", "Bewlin", "Varne"],
    }
    return pd.DataFrame(
        [(fishery, river) for fishery, names in takes.items() for river in names],
        columns=["fishery", "river"],
    )
