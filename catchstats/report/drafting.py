"""Write one report as a folder that Quarto can typeset with no kernel.

The prose goes into ``report.qmd``. Tables, figures and titles go into ``page.json``, and a filter
puts them in place after Quarto's own passes. So a cell is never read as Markdown, a long table
costs Quarto little, and a figure's alternative text reaches Word.
"""

import json
from collections.abc import Mapping
from dataclasses import asdict
from pathlib import Path
from typing import Any

import pandas as pd

from catchstats.foundation.exporting import csv_text
from catchstats.report import cells
from catchstats.report.blocks import Figure, Table
from catchstats.report.house_style import HouseStyle
from catchstats.report.outline import Outline
from catchstats.report.project import Project, copy_file
from catchstats.report.section import Scope
from catchstats.report.templates import fill
from catchstats.report.widths import column_widths

_PAGE_CHARACTERS = 100
_NARROWEST_TABLE = 0.6


def report_title(scope: Scope, style: HouseStyle) -> tuple[str, str]:
    """A report's title and subtitle."""
    title = scope.region or "National summary"
    subtitle = f"{style.title}, {scope.year}" if scope.year else style.title
    return title, f"{subtitle} (simulated data)" if scope.data.simulated else subtitle


def draft_report(
    folder: Path,
    page: str,
    outline: Outline,
    images: Mapping[Figure, Path],
    commentary: str,
    project: Project,
    style: HouseStyle,
) -> None:
    """Write the report's source, its figures and its tables' downloads."""
    data, files = outline.scope.data, f"{page}_files"
    (folder / files).mkdir(parents=True, exist_ok=True)
    profiles = {profile.river: f"river-{n}" for n, profile in enumerate(outline.profiles, start=1)}
    title, subtitle = report_title(outline.scope, style)
    content: dict[str, Any] = {
        "title": title,
        "subtitle": subtitle,
        "dataset": data.title,
        "simulated": data.simulated,
        "agency": style.agency,
        "logo": f"logo{style.logo.suffix}" if style.logo else "",
        "colour": style.colour,
        "accent": style.accent,
        "commentary": commentary,
        "key_figures": [asdict(figure) for figure in outline.key_figures],
        "tables": [],
        "figures": [],
    }
    if style.logo:
        copy_file(style.logo, folder / content["logo"])
    for table, number in outline.tables.items():
        download = (
            f"{files}/{'simulated-' if data.simulated else ''}table-{number}-{table.name}.csv"
        )
        (folder / download).write_text(_csv(table, data.names), encoding="utf-8-sig")
        content["tables"].append({**_table(table, number, data.names, profiles), "csv": download})
    for figure, number in outline.figures.items():
        file = f"{files}/figure-{number}.png"
        copy_file(images[figure], folder / file)
        caption = f"Figure {number}. {figure.caption}"
        content["figures"].append({"file": file, "caption": caption, "finding": figure.finding})
    (folder / "page.json").write_text(json.dumps(content), encoding="utf-8")
    source = fill(
        project, "report.qmd", report=outline, data=data, style=style, commentary=bool(commentary)
    )
    (folder / "report.qmd").write_text(source, encoding="utf-8")


def _csv(table: Table, names: Mapping[str, str]) -> str:
    columns = cells.data_columns(table, names)
    rows = pd.DataFrame([column.values for column in columns], dtype=object).T
    return csv_text(rows.set_axis([column.label for column in columns], axis="columns"))


def _table(
    table: Table, number: int, names: Mapping[str, str], profiles: Mapping[str, str]
) -> dict[str, Any]:
    header, rows = [column.label for column in table.columns], cells.written_rows(table, names)
    widths = column_widths(header, rows, _PAGE_CHARACTERS)
    filled = sum(widths) / _PAGE_CHARACTERS
    first = table.columns[0]
    rivers = table.rows[first.key] if first.style == "river" else [""] * len(rows)
    return {
        "caption": f"Table {number}. {table.caption}",
        "header": header,
        "rows": rows,
        "numeric": [cells.is_numeric(column) for column in table.columns],
        "links": [profiles.get(river, "") for river in rivers],
        "total": table.total,
        "notes": " ".join([*table.notes, *cells.shorthand_note(rows)]),
        "widths": [width / sum(widths) * min(1, max(filled, _NARROWEST_TABLE)) for width in widths],
        "scale": min(1, 1 / filled),
    }
