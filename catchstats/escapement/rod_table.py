"""The table that the rod-catch models are fitted to: one year, with a row for each river."""

import numpy as np
import pandas as pd

from catchstats.escapement.evidence import gather_evidence
from catchstats.foundation.checks import numbers, require_columns
from catchstats.foundation.errors import InputError, require_choice
from catchstats.foundation.results import Skipped
from catchstats.foundation.wording import listed
from catchstats.inputs.dataset import Dataset

ATTRIBUTES = ("parr_index", "river_length_m")
_POSITIVE = {
    "rod_catch": "caught no salmon by rod, which a model of logarithms cannot use",
    "rod_effort": "has no rod effort above zero",
    "parr_index": "has no parr index",
    "river_length_m": "has no river length",
}


def rod_table(
    data: Dataset | pd.DataFrame, year: int | None, with_nets: bool
) -> tuple[pd.DataFrame, tuple[Skipped, ...]]:
    """The rivers that a model can use, with every column, and the others with their reasons."""
    given = _from_dataset(data, year) if isinstance(data, Dataset) else data
    require_columns(given, ["river", *_POSITIVE, *(["net_catch"] if with_nets else [])])
    if (repeated := given["river"][given["river"].duplicated()]).size:
        raise InputError(f"{repeated.iloc[0]!r} has more than one row. Give one year at a time.")
    table = pd.DataFrame({"river": given["river"].astype("str").to_numpy()})
    table["region"] = (
        given["region"].astype("str").fillna("").to_numpy() if "region" in given else ""
    )
    for name in (*_POSITIVE, "net_catch", "retained", "run"):
        table[name] = numbers(given, name, minimum=0) if name in given else np.nan
    table["retained"] = table["retained"].fillna(table["rod_catch"])
    table["run"] = table["run"].where(table["run"] > 0)

    faults = {"has no complete record of its salmon rod catch": table["rod_catch"].isna()}
    faults |= {reason: ~(table[name] > 0) for name, reason in _POSITIVE.items()}
    faults["has no net catch that can be shown"] = table["net_catch"].isna() & with_nets
    reasons = np.select(list(faults.values()), list(faults), "")
    skipped = (Skipped(r, str(why)) for r, why in zip(table["river"], reasons, strict=True) if why)
    return table[reasons == ""].reset_index(drop=True), tuple(skipped)


def _from_dataset(data: Dataset, year: int | None) -> pd.DataFrame:
    if absent := [name for name in ATTRIBUTES if name not in data.rivers]:
        raise InputError(
            f"rivers.csv has no column {listed(absent, joiner='or')}. "
            "Add what is missing, since the rod-catch models need both for each river."
        )
    evidence = gather_evidence(data)
    salmon = evidence[evidence["species"] == "salmon"]
    if salmon.empty:
        raise InputError("The dataset has no salmon rod catches. Add them to catches.csv.")
    year = data.year if year is None else year
    require_choice("year", year, sorted(set(salmon["year"]), reverse=True))
    rows = salmon[salmon["year"] == year].set_index("river")
    rows = rows.assign(catch=rows["catch"].mask(rows["incomplete"]))
    names = {"catch": "rod_catch", "effort": "rod_effort", "counted_run": "run"}
    rows = rows.rename(columns=names)[[*names.values(), "net_catch", "retained"]]
    return data.rivers[["river", "region", *ATTRIBUTES]].join(rows, on="river")
