"""A gauge's readings, made into daily mean flows in cubic metres a second."""

import re

import numpy as np
import pandas as pd

from catchstats.foundation.wording import counted, listed
from catchstats.inputs.headings import unit_of
from catchstats.inputs.importing.context import captions, says, stated_unit
from catchstats.inputs.importing.extraction import DETAIL, read_column
from catchstats.inputs.importing.parts import RIVER_DETAILS, Options, Part, readable_columns
from catchstats.inputs.reading.cells import Column, Mask, Sheet, text_of
from catchstats.inputs.values import read_values
from catchstats.inputs.wordings import plain, unit_named, wordings

# Marks the rows whose flow is still a depth, which needs the catchment's area.
RUNOFF = "_runoff"

_LEAST_SHARE_OF_A_DAY = 0.5
_NO_READING = re.compile(r"-999+(?:[.,](?:0+|9+))?")


def is_flow(part: Part, options: Options) -> bool:
    """Refuse rainfall, level, peaks, and readings that nothing calls flow."""
    sheet, column = part.sheet, part.columns["flow_m3s"][0]
    measures = [text.rsplit("/measures/", 1)[-1] for text in part.texts("measure")]
    named = says(column.heading, [*wordings().flow_words, "q"])
    titles = [text for _, text in captions(sheet)] if not (measures or named) else []
    flowing = [text for text in measures + titles if says(text, wordings().flow_words)]
    wrong = [
        text for text in measures if says(text, wordings().not_flow + wordings().not_daily_means)
    ]
    wrong += [text for text in titles if says(text, wordings().not_flow) and text not in flowing]
    if wrong:
        cure = "Only flow can be imported. Download the station's daily mean or 15-minute flow."
        sheet.fault(f"This is not flow: the file measures {wrong[0][:100]!r}", cure)
        return False
    series = [text for text in part.texts("measure") if "/measures/" in text]
    if len(series) > 1 and "river" not in part.columns:
        sheet.fault(f"The file has {len(series)} series of readings", "Import one for each river.")
        return False
    units = [unit_of(column, readable_columns("flows")["flow_m3s"]), *part.texts("unit")]
    if not (named or flowing or any(units) or "unit" in options.given):
        sheet.fault(
            "That is ambiguous: nothing says that these readings are flow, and not level or rain",
            "If they are flow, give their unit, as in --unit m3/s.",
            sheet.header_row,
            column.heading,
        )
        return False
    return True


def _units(part: Part, options: Options) -> Column:
    """Each reading's unit: from the file, or else from the options, or else m3/s."""
    sheet, column = part.sheet, part.columns["flow_m3s"][0]
    unit = unit_of(column, readable_columns("flows")["flow_m3s"])
    if not unit and part.texts("unit"):
        return part.columns["unit"][0]
    given = unit_named(options.given.get("unit", ""))
    if unit and given and unit != given:
        problem = f"The heading says {unit}, and {given} was given"
        sheet.fault(problem, "Leave --unit out.", sheet.header_row, column.heading)
    unit = unit or given or stated_unit(sheet, ("flow", "runoff"))
    unit = unit or next((u for u in wordings().units if _measured_in(part, u)), "")
    if not unit:
        sheet.note(
            "No unit is given, so flow is read as m3/s. --unit gives another", column.heading
        )
    return Column.constant("unit", unit or "m3/s", len(sheet.rows))


def _measured_in(part: Part, unit: str) -> bool:
    about = wordings().units[unit]
    spelt = [unit, *about["written"]] if about["of"] == "flow" else []
    return any(says(text, spelt) for text in part.texts("measure"))


def _usable(part: Part) -> Mask:
    """The readings that no quality flag condemns, and that are not a logger's code for none."""
    flows, flags = part.columns["flow_m3s"][0], wordings().quality
    usable = ~flows.each(lambda cell: bool(_NO_READING.fullmatch(text_of(cell))), bool)
    if not usable.all():
        part.sheet.note(f"Read {flows.cell(usable.argmin())} as no reading", flows.heading)
    for column in part.columns.get("quality", ()):
        condemned = column.each(lambda cell: plain(text_of(cell)) in flags["unusable"], bool)
        passed = column.each(lambda cell: plain(text_of(cell)) in ("", *flags["usable"]), bool)
        cure = "That flag is not known. Use good, estimated, suspect or missing, or --ignore it."
        part.sheet.refuse(column, ~condemned & ~passed, cure)
        if condemned.any():
            kinds = listed(map(repr, sorted(set(column.texts()[condemned]))), joiner="or")
            left_out = counted(condemned.sum(), "reading")
            part.sheet.note(f"Left out {left_out} flagged {kinds}", column.heading)
        usable &= ~condemned
    return usable


def extract_flows(part: Part, options: Options) -> pd.DataFrame | None:
    """A part's readings, with NaN for those that are flagged. None where they are not flow."""
    sheet, known = part.sheet, readable_columns("flows")
    values = {
        name: read_column(sheet, part.columns[name], known[name])
        for name in ("river", "date", "time", *RIVER_DETAILS)
        if name in part.columns and (name != "region" or part.texts(name))
    }
    units, usable = _units(part, options), _usable(part)
    runoff = units.each(lambda cell: unit_named(text_of(cell)) == "mm/day", bool)
    column, flows = part.columns["flow_m3s"][0], np.full(len(sheet.rows), np.nan)
    if (rows := usable & runoff).any():
        flows[rows] = read_values(sheet.only(rows), column.take(rows), known["flow_m3s"])
    if (rows := usable & ~runoff).any():
        own = sheet.only(rows), [column.take(rows)], known["flow_m3s"], units.take(rows)
        flows[rows] = read_column(*own)
    times = values.pop("time") if "time" in values else np.full(len(flows), "", object)
    values |= {"flow_m3s": flows, RUNOFF: runoff, DETAIL: times}
    readings = pd.DataFrame(values, index=sheet.rows)
    return readings[readings["date"].notna() & (readings["river"] != "")]


def refuse_two_gauges(sheet: Sheet, readings: pd.DataFrame) -> None:
    """A river has one series of flows, and two gauges' readings would be spliced into it."""
    if "gauge" in readings:
        gauges = readings[readings["gauge"] != ""].groupby("river")["gauge"].unique()
        for river, found in gauges[gauges.map(len) > 1].items():
            cure = "Keep the rows of one. If one gauge was renumbered, --ignore that column."
            sheet.fault(f"{river!r} has readings from the gauges {listed(found, 4)}", cure)


def in_cubic_metres(sheet: Sheet, readings: pd.DataFrame, areas: pd.Series) -> pd.DataFrame:
    """Turn depths of runoff into flows: m³/s = mm a day × km² / 86.4."""
    runoff = readings[RUNOFF]
    if not runoff.any():
        return readings
    area = readings["river"].map(areas).where(lambda km2: km2 > 0)
    for river in readings.loc[runoff & area.isna(), "river"].unique():
        sheet.fault(
            f"The flow is in mm a day, and the catchment area of {river!r} is not known",
            "Give it with --area KM2, or as catchment_area_km2 in rivers.csv.",
        )
    for km2 in area[runoff].dropna().unique():
        sheet.note(f"Turned mm a day into m3/s over {km2:g} km2")
    flows = readings["flow_m3s"]
    return readings.assign(flow_m3s=flows.mask(runoff, flows * area / 86.4))


def daily_means(sheet: Sheet, readings: pd.DataFrame) -> pd.DataFrame:
    """The mean of each day that has at least half of the gauge's usual number of readings."""
    moment = ["river", "date", DETAIL]
    readings = readings[~readings.duplicated([*moment, "flow_m3s"])]
    stated = readings[readings["flow_m3s"].notna()]
    for row, reading in stated[stated.duplicated(moment)].head(20).iterrows():
        problem = f"An earlier row has another flow for {reading['date']:%Y-%m-%d} at the same time"
        sheet.fault(problem, "Delete one, or give each reading its time.", row)
    dated = readings.assign(date=readings["date"].dt.floor("D")).reset_index(names="row")
    days = dated.groupby(["river", "date"], as_index=False, sort=False).agg(
        flow_m3s=("flow_m3s", "mean"),
        usable=("flow_m3s", "count"),
        readings=("flow_m3s", "size"),
        row=("row", "first"),
    )
    months = days["date"].dt.to_period("M")
    usual = days.groupby(["river", months])["readings"].transform("median")
    whole = days["usable"] >= _LEAST_SHARE_OF_A_DAY * usual
    if len(days) < len(readings):
        sheet.note(f"Made {counted(len(readings), 'reading')} into means of calendar days")
    if len(days) > 2 and not days.assign(date=months).duplicated(["river", "date"]).any():
        sheet.note("No month has more than one reading. Each is stored as one day's flow")
    if not whole.all():
        sheet.note(
            f"Left out {counted((~whole).sum(), 'day')} with too few usable readings, or none"
        )
    means = days[whole].set_index("row")[["river", "date", "flow_m3s"]]
    return means.assign(flow_m3s=means["flow_m3s"].round(9))
