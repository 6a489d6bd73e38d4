"""What stands behind a report: notes on its data, the assumptions used, and its inputs."""

from collections.abc import Mapping, Sequence
from typing import Any

import pandas as pd

from catchstats.foundation.version import VERSION
from catchstats.foundation.wording import label, listed
from catchstats.inputs.assumptions import settings
from catchstats.inputs.dataset import Dataset
from catchstats.report.blocks import Block, Column, Heading, Paragraph, Table
from catchstats.report.section import Scope

_CHECKSUM_DIGITS = 16


def data_notes(scope: Scope) -> list[str]:
    """The dataset's own notes, then each note on a row of a river that the report covers."""
    rivers_by_note: dict[str, dict[str, None]] = {}
    for table in scope.data.tables.values():
        if {"note", "river"} <= set(table):
            noted = scope.rows(table[table["note"] != ""])
            for river, note in zip(noted["river"], noted["note"], strict=True):
                rivers_by_note.setdefault(note, {})[scope.names[river]] = None
    on_rows = [f"{listed(rivers, most=12)}: {note}" for note, rivers in rivers_by_note.items()]
    return [*scope.data.notes, *sorted(on_rows)]


def record_blocks(scope: Scope, used: Sequence[str], checksums: Mapping[str, str]) -> list[Block]:
    """The assumptions that the sections used, and the checksum of each input file."""
    files = [(name, digest[:_CHECKSUM_DIGITS]) for name, digest in checksums.items()]
    inputs: list[Block] = [
        Heading("Inputs"),
        Paragraph(
            f"This report was made by catchstats {VERSION}. The same version, files and "
            "assumptions give the same numbers.",
            see=["checksums"],
        ),
        Table(
            "checksums",
            "The files behind this report",
            pd.DataFrame(files, columns=["file", "checksum"]),
            [Column("file", "File"), Column("checksum", "SHA-256 checksum begins")],
        ),
    ]
    return [*_assumptions(scope.data, used), *inputs] if used else inputs


def _assumptions(data: Dataset, used: Sequence[str]) -> list[Block]:
    rows = [
        {
            "setting": f"{label(name).capitalize()}. {settings()[name].meaning}",
            "value": setting_text(data.setting(name)),
            "origin": "Set for this dataset."
            if name in data.assumptions
            else settings()[name].origin,
        }
        for name in dict.fromkeys(used)
    ]
    columns = [Column("setting", "Setting"), Column("value", "Value"), Column("origin", "Origin")]
    return [
        Heading("Assumptions"),
        Paragraph("Each of these is a setting that the dataset can change.", see=["assumptions"]),
        Table("assumptions", "The assumptions used", pd.DataFrame(rows), columns),
    ]


def setting_text(value: Any) -> str:
    """A setting's value, as a reader would write it."""
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, Mapping):
        value = [f"{key}: {setting_text(item)}" for key, item in value.items()]
    if isinstance(value, list | tuple):
        value = ", ".join(map(setting_text, value))
    return "none" if value is None or value == "" else str(value)
