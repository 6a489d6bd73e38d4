"""The tables of logbooks and creel surveys. All but `every_year` take one year's rows."""

import calendar
from functools import partial

import pandas as pd

from catchstats.foundation.wording import counted, label, percent
from catchstats.report.blocks import Column, Table
from catchstats.report.section import Scope

_SOURCES = {"logbook": "Logbooks", "creel": "Creel survey"}
_ENDS = ("lower", "upper")
_private = partial(Column, withheld="withheld")
_RIVER = Column("river", "River", "river")
_SOURCE = Column("source", "Source")
_SPECIES = Column("species", "Species")
_RATES = [
    _private("trips", "Trips", "count"),
    _private("fish", "Fish", "count"),
    _private("fish_per_hour", "Fish per hour (95% interval)", "number", 3, _ENDS),
    _private("hours_per_fish", "Hours per fish", "number", 1),
    _private("fish_per_visit", "Fish per visit", "number", 2),
]


def _labelled(rows: pd.DataFrame) -> pd.DataFrame:
    words = rows.assign(species=rows["species"].map(label).str.capitalize())
    return words.assign(source=rows["source"].map(_SOURCES)) if "source" in rows else words


def rates(rows: pd.DataFrame) -> Table:
    """One species' catch rates."""
    species, year = rows[["species", "year"]].iloc[0]
    notes = []
    if left_out := int(rows["left_out"].sum()):
        notes.append(
            f"This leaves out {counted(left_out, 'trip')} with no hours or catch recorded, or "
            "unfinished and too short to give a rate."
        )
    if (rows["source"] == "creel").any():
        notes.append("Fish per visit is for finished trips only.")
    name = f"angler-rates-{species.replace('_', '-')}"
    caption = f"Anglers' catch rates of {label(species)}, {year}"
    return Table(name, caption, _labelled(rows), [_RIVER, _SOURCE, *_RATES], notes)


def every_year(rows: pd.DataFrame) -> Table:
    """The rates of all years, for the workbook."""
    columns = [_RIVER, Column("year", "Year", "year"), _SOURCE, _SPECIES, *_RATES]
    caption = "Anglers' catch rates, by year"
    return Table("angler-rates-by-year", caption, _labelled(rows), columns, workbook_only=True)


def spread(rows: pd.DataFrame) -> Table:
    """Blank visits, anglers with no fish, and the top tenth's share."""
    top_tenth = "top_tenth_share"
    columns = [
        _private("blank_visits", "Visits with no fish", "percent"),
        _private("share_with_none", "Anglers with no fish", "percent"),
        Column(top_tenth, "Taken by the top tenth", "percent", withheld=f"{top_tenth}_withheld"),
    ]
    caption = f"How the catch was spread among anglers, {rows['year'].iloc[0]}"
    return Table("angler-spread", caption, _labelled(rows), [_RIVER, _SOURCE, _SPECIES, *columns])


def comparison(rows: pd.DataFrame) -> Table:
    """Logbooks against whichever of the declared catch and the creel survey there is."""
    caption = f"Logbooks against statutory returns and the creel survey, {rows['year'].iloc[0]}"
    rows = rows.dropna(subset=["ratio", "logbook_share"], how="all")
    candidates = [
        Column("declared", "Declared rod catch", "count"),
        Column("logbook_share", "Share of it in logbooks", "percent"),
        Column("correlation", "Correlation of the months", "number", 2),
        Column("ratio", "Logbook rate over creel rate (95% interval)", "number", 1, _ENDS),
    ]
    columns = [column for column in candidates if rows[column.key].notna().any()]
    words = _labelled(rows) if len(rows) else rows
    return Table("logbooks-compared", caption, words, [_RIVER, _SPECIES, *columns])


def creel(rows: pd.DataFrame, scope: Scope) -> Table:
    """The hours fished and, where there were interviews, the catch."""
    months = [
        " to ".join(dict.fromkeys(calendar.month_abbr[month] for month in ends))
        for ends in zip(rows["first_month"], rows["last_month"], strict=True)
    ]
    hours_ends = ("hours_lower", "hours_upper")
    columns = [
        _RIVER,
        Column("months", "Months"),
        Column("hours", "All hours fished (95% interval)", "estimate", interval=hours_ends),
    ]
    if (rows["species"] != "").any():
        columns.insert(2, _SPECIES)
        columns.append(_private("catch", "Catch (95% interval)", "estimate", None, _ENDS))
    notes = [
        f"{scope.names[row.river]}: the figures stand for {percent(row.coverage)} of the days in "
        "those months, because some had no count of weekdays or none of weekends."
        for row in rows[rows["coverage"] < 0.999].drop_duplicates("river").itertuples()
    ]
    caption = f"Effort and catch estimated by creel survey, {rows['year'].iloc[0]}"
    return Table("creel-totals", caption, _labelled(rows).assign(months=months), columns, notes)
