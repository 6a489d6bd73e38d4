"""A dataset in memory: its description, its assumptions and its tidy tables."""

import math
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import cache
from pathlib import Path
from typing import Any, Self

import pandas as pd

from catchstats.foundation.checks import name_rows, require_columns, require_number, require_share
from catchstats.foundation.errors import InputError, require_choice, suggestion
from catchstats.foundation.results import Result
from catchstats.inputs.assumptions import settings
from catchstats.inputs.consistency import identity
from catchstats.inputs.schema import TableSchema, schemas


@dataclass(frozen=True, repr=False, eq=False)
class Dataset(Result):
    """One agency's rivers and what is known of them.

    Every table is an attribute (``data.catches``) with all of its columns, and has no rows where
    the dataset lacks it. Empty text is ``""``, an empty month is NA, and an empty number is NaN.
    """

    title: str
    tables: Mapping[str, pd.DataFrame]
    source: str = ""
    licence: str = ""
    simulated: bool = False
    report_year: int | None = None
    assumptions: Mapping[str, Any] = field(default_factory=dict)
    notes: tuple[str, ...] = ()
    folder: Path | None = None

    @classmethod
    def from_tables(
        cls, title: str = "Untitled", assumptions: Mapping[str, Any] | None = None, **tables: Any
    ) -> Self:
        """A dataset from tidy DataFrames in memory, named as its tables are.

        Names, types, choices, ranges and keys are checked. `load_dataset` checks a folder in full.
        """
        data = cls(title, {}).with_assumptions(**assumptions or {}).with_tables(**tables)
        for name, table in data.tables.items():
            _require_sound(table, schemas()[name])
        return data

    def __getattr__(self, name: str) -> pd.DataFrame:
        if name not in schemas():
            raise AttributeError(f"A dataset has no {name!r}. {suggestion(name, schemas())}")
        if name in self.tables:
            return self.tables[name]
        return _empty(name).copy()

    def has(self, table: str) -> bool:
        """Whether a table has any rows."""
        return table in self.tables and not self.tables[table].empty

    def setting(self, name: str) -> Any:
        """An assumption's value: the dataset's own, or else the default."""
        _require_known("setting", [name], settings())
        return self.assumptions.get(name, settings()[name].default)

    @property
    def names(self) -> dict[str, str]:
        """What the reader sees for each river's key."""
        return {
            river: name or river
            for river, name in zip(self.rivers["river"], self.rivers["name"], strict=True)
        }

    @property
    def year(self) -> int | None:
        """The year reported: the one stated, or else the last with catches or counts."""
        years = [int(getattr(self, t)["year"].max()) for t in ("catches", "counts") if self.has(t)]
        return self.report_year or max(years, default=None)

    def with_tables(self, **tables: pd.DataFrame) -> Self:
        """A copy with these tables in place of its own."""
        _require_known("table", tables, schemas())
        for name, table in tables.items():
            require_columns(table, (), f"The table {name}")
        completed = {name: schemas()[name].complete(table) for name, table in tables.items()}
        return replace(self, tables={**self.tables, **completed})

    def with_assumptions(self, **assumptions: Any) -> Self:
        """A copy with these settings changed."""
        _require_known("setting", assumptions, settings())
        return replace(self, assumptions={**self.assumptions, **assumptions})

    def until(self, year: int) -> Self:
        """The dataset as it stood at the end of `year`."""

        def earlier(table: pd.DataFrame) -> pd.DataFrame:
            if "date" in table:
                return table[table["date"].dt.year <= year].reset_index(drop=True)
            if "year" in table:
                return table[~(table["year"] > year).fillna(False)].reset_index(drop=True)
            return table

        tables = {
            name: table if name == "rivers" else earlier(table)
            for name, table in self.tables.items()
        }
        return replace(self, tables=tables, report_year=year)

    def _summary(self) -> list[str | pd.DataFrame]:
        rows = [(name, len(table)) for name, table in self.tables.items()]
        title = f"{self.title} (simulated data)" if self.simulated else self.title
        return [title, pd.DataFrame(rows, columns=["table", "rows"])]


def _require_sound(table: pd.DataFrame, schema: TableSchema) -> None:
    """Refuse an unknown choice, a figure out of its range, or two rows with one key."""
    for name, column in schema.columns.items():
        if column.choices:
            for value in set(table[name].unique()) - {""}:
                require_choice(f"{name} in {schema.name}", value, column.choices)
        low, high = column.bounds
        if (low, high) != (-math.inf, math.inf):
            values = table[name].to_numpy(float, na_value=math.nan)
            if (wrong := (values < low) | (values > high)).any():
                first = wrong & (values == values[wrong][0])
                place = f"{name} in {name_rows(first)} of {schema.name}"
                if column.type == "share":
                    require_share(place, float(values[first][0]))
                require_number(place, float(values[first][0]), low, high)
    if schema.key and (again := table.duplicated(list(schema.key))).any():
        repeated = identity(table[again].astype(object).iloc[0], schema)
        raise InputError(
            f"The table {schema.name} repeats a row ({repeated}). "
            f"It has one for each {schema.row}: delete one, or combine the two."
        )


def _require_known(kind: str, names: Iterable[str], known: Collection[str]) -> None:
    for name in names:
        if name not in known:
            raise InputError(f"There is no {kind} {name!r}. {suggestion(name, known)}")


@cache
def _empty(name: str) -> pd.DataFrame:
    return schemas()[name].complete(pd.DataFrame())


def require_dataset(data: object, *tables: str) -> None:
    """Refuse anything but a dataset with rows in each of `tables`."""
    if not isinstance(data, Dataset):
        raise InputError(
            f"data must be a dataset, not {type(data).__name__}. Read one with cs.load_dataset."
        )
    if absent := [f"{table}.csv" for table in tables if not data.has(table)]:
        raise InputError(
            f"{data.title} has no {' or '.join(absent)}, which this analysis needs. "
            "Bring in what is missing with catchstats import."
        )
