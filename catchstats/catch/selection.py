"""The part of a dataset that a caller asked for."""

from collections.abc import Iterable
from dataclasses import replace

from catchstats.foundation.errors import require_choice
from catchstats.inputs.dataset import Dataset

SPECIES = ("salmon", "sea_trout")
METHODS = ("rod", "net")


def choose_method(data: Dataset, method: str | None) -> str:
    """The method asked for, or else rods, or nets in a dataset without rods."""
    if method is None:
        return "net" if set(data.catches["method"].unique()) == {"net"} else "rod"
    require_choice("method", method, METHODS)
    return method


def choose_rivers(data: Dataset, river: str | Iterable[str] | None) -> Dataset:
    """The dataset of one river or several, or all of it."""
    if river is None:
        return data
    several = isinstance(river, Iterable) and not isinstance(river, str)
    keys = [str(key) for key in river] if several else [str(river)]
    for key in keys:
        require_choice("river", key, list(data.names))
    tables = {
        name: table[table["river"].isin(keys)].reset_index(drop=True) if "river" in table else table
        for name, table in data.tables.items()
    }
    return replace(data, tables=tables)


def main_fisheries(data: Dataset) -> Dataset:
    """The dataset with one fishery on each river: rods where they report by month, or else nets."""
    catches = data.catches
    rod = catches["method"] == "rod"
    with_rods = catches["river"].isin(catches.loc[rod & catches["month"].notna(), "river"].unique())
    return data.with_tables(catches=catches[rod | ~with_rods])
