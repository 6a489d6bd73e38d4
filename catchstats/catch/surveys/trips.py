"""Trips and interviews, made ready to sum."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from catchstats.catch.selection import SPECIES
from catchstats.foundation.errors import InputError, require_choice
from catchstats.inputs.dataset import Dataset, require_dataset

GROUPINGS = ("river", "region", "year", "month", "beat", "gear", "target")


def cell_keys(by: str | Sequence[str]) -> list[str]:
    """Logbooks and interviews, and the two species, are never pooled."""
    keys = [by] if isinstance(by, str) else list(dict.fromkeys(by))
    if "angler" in keys:
        raise InputError("Anglers are confidential, so by cannot include 'angler'. Leave it out.")
    for key in keys:
        require_choice("by", key, (*GROUPINGS, "source", "species"))
    return [*(key for key in keys if key in GROUPINGS), "source", "species"]


def species_trips(data: Dataset) -> pd.DataFrame:
    """One row for each trip and each species that its river's records ever give a figure for.

    ``usable`` is false without hours or a catch, and for an unfinished trip that has barely begun.
    ``cluster`` joins trips that are not independent: one angler's or, without codes, one day's.
    """
    require_dataset(data, "logbooks")
    trips = data.logbooks.sort_values(list(data.logbooks), ignore_index=True)
    days = -1 - pd.factorize(trips["date"], sort=True)[0]
    trips = trips.assign(
        year=trips["date"].dt.year.astype(int),
        month=trips["date"].dt.month.astype(int),
        region=trips["river"].map(data.rivers.set_index("river")["region"]).fillna(""),
        coded=trips["angler"] != "",
        cluster=np.where(trips["angler"] != "", pd.factorize(trips["angler"], sort=True)[0], days),
    )
    others = [name for name in trips if name not in (*SPECIES, "angler")]
    long = trips.melt(others, SPECIES, var_name="species", value_name="fish")
    recorded = long.groupby(["river", "source", "species"])["fish"].transform("count") > 0
    begun = long["complete"] | (long["hours"] >= data.setting("shortest_unfinished_hours"))
    return long.assign(usable=begun & (long["hours"] > 0) & long["fish"].notna())[recorded]
