"""The series of catch, effort and counts that W27's methods work on, by year or by month."""

import numpy as np
import pandas as pd

from catchstats.escapement.chain import build_chain
from catchstats.escapement.counts import SPECIES
from catchstats.escapement.evidence import gather_evidence
from catchstats.escapement.exploitation import DEFAULT
from catchstats.foundation.checks import numbers, require_columns
from catchstats.foundation.errors import InputError, require_choice
from catchstats.inputs.assumptions import default
from catchstats.inputs.dataset import Dataset


def yearly_series(data: Dataset | pd.DataFrame, species: str) -> pd.DataFrame:
    """By river and year: ``catch, retained, effort, net_catch`` and any counted ``run``.

    ``assumed_run`` is the run to take where there is no count, and ``basis`` is its source.
    """
    require_choice("species", species, SPECIES)
    return _of_dataset(data, species) if isinstance(data, Dataset) else _of_table(data)


def _of_dataset(data: Dataset, species: str) -> pd.DataFrame:
    evidence = gather_evidence(data)
    evidence = evidence[evidence["species"] == species].reset_index(drop=True)
    chain = build_chain(data, evidence)
    return evidence[["river", "year"]].assign(
        catch=evidence["catch"].mask(evidence["incomplete"]),
        **evidence[["retained", "effort", "net_catch"]],
        run=evidence["counted_run"],
        assumed_run=chain.best(np.arange(len(evidence))).run[:, 0],
        basis=chain.exploitation.basis,
    )


def _of_table(given: pd.DataFrame) -> pd.DataFrame:
    require_columns(given, ["year", "catch", "effort"])
    table = pd.DataFrame({"year": numbers(given, "year", allow_missing=False).astype(int)})
    table.insert(0, "river", given["river"].astype("str").to_numpy() if "river" in given else "")
    if (repeated := table["year"][table.duplicated()]).size:
        raise InputError(f"The table has {repeated.iloc[0]} twice. Give one row a river and year.")
    for name in ("catch", "retained", "effort", "net_catch", "run", "assumed_run"):
        table[name] = numbers(given, name, minimum=0) if name in given else np.nan
    on_default = table["catch"] / default("default_exploitation_rate")
    basis = given["basis"].to_numpy() if "basis" in given else "stated run"
    return table.assign(
        retained=table["retained"].fillna(table["catch"]),
        net_catch=table["net_catch"] if "net_catch" in given else 0.0,
        assumed_run=table["assumed_run"].fillna(on_default),
        basis=np.where(table["assumed_run"].notna(), basis, DEFAULT),
    ).sort_values(["river", "year"])


def logbook_months(trips: pd.DataFrame, species: str) -> pd.DataFrame:
    """``catch`` and ``effort`` in hours, by year and month, and by river where trips name it."""
    dates = pd.to_datetime(trips["date"], errors="coerce").dt
    trips = trips.assign(year=dates.year, month=dates.month, catch=trips[species])
    trips = trips.assign(effort=trips["hours"]).dropna(subset=["catch", "effort"])
    keys = [key for key in ("river", "year", "month") if key in trips]
    return trips.groupby(keys, as_index=False)[["catch", "effort"]].sum()
