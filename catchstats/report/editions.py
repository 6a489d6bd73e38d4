"""The record of an edition, and the figures that changed between two."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any

import pandas as pd

from catchstats.foundation.errors import InputError
from catchstats.foundation.saving import read_saved, write_saved
from catchstats.inputs.assumptions import settings
from catchstats.report import cells
from catchstats.report.outline import Outline
from catchstats.report.provenance import setting_text

RECORD = "edition.json"
_FORMAT = 1
_CHANGE_COLUMNS = ["dataset", "report", "table", "row", "column", "old", "new"]


def write_edition(folder: Path, outlines: Sequence[Outline], checksums: Mapping[str, str]) -> None:
    """Record every table as printed, with the settings and checksums behind it."""
    data = outlines[0].scope.data
    names = data.names
    tables = [
        {
            "report": outline.scope.region or "National summary",
            "name": table.name,
            "caption": table.caption,
            "keys": [column.key for column in table.columns],
            "labels": [column.label for column in table.columns],
            "rows": cells.written_rows(table, names),
        }
        for outline in outlines
        for table in outline.results
    ]
    content = {
        "title": data.title,
        "year": outlines[0].scope.year,
        "simulated": data.simulated,
        "settings": {name: setting_text(data.setting(name)) for name in settings()},
        "checksums": checksums,
        "tables": tables,
    }
    write_saved(folder / RECORD, "edition", _FORMAT, content)


def changed_figures(old: Path, new: Path) -> pd.DataFrame:
    """Every printed figure and setting that differs between two editions.

    Each is a rendered site, one dataset's folder in a site, or that folder's ``edition.json``.
    """
    before, after = _editions(old), _editions(new)
    if len(before) == len(after) == 1:
        before = dict(zip(after, before.values(), strict=True))
    elif old.is_file() or (old / RECORD).exists():
        after = {name: after[name] for name in before if name in after}
    changes = [
        (name, *change)
        for name in {**before, **after}
        for change in _changes(before.get(name), after.get(name))
    ]
    return pd.DataFrame(changes, columns=_CHANGE_COLUMNS)


def _editions(path: Path) -> dict[str, dict[str, Any]]:
    files = [path] if path.is_file() else [*path.glob(RECORD)] or sorted(path.glob(f"*/{RECORD}"))
    if not files:
        raise InputError(
            f"{path}: has no {RECORD}. Give a rendered site, or a dataset's folder in one."
        )
    editions = {}
    for file in files:
        kind, format_version, content = read_saved(file)
        if kind != "edition" or format_version > _FORMAT or "tables" not in content:
            raise InputError(f"{file}: is not an edition that this version of catchstats can read.")
        editions[file.resolve().parent.name] = content
    return editions


def _changes(old: dict[str, Any] | None, new: dict[str, Any] | None) -> Iterator[tuple[str, ...]]:
    if old is None or new is None:
        yield "All", "All", "", "", *("present" if edition else "" for edition in (old, new))
        return
    for name, value in new["settings"].items():
        if old["settings"].get(name, value) != value:
            yield "All", "Settings", name, "Value", old["settings"][name], value
    before, after = ({(t["report"], t["name"]): t for t in e["tables"]} for e in (old, new))
    for key, table in {**before, **after}.items():
        pair = [before.get(key), after.get(key)]
        depth = _label_depth([version for version in pair if version])
        was, now = (_cells(version, depth) if version else {} for version in pair)
        for place, (label, _) in {**was, **now}.items():
            values = [version[place][1] if place in version else "" for version in (was, now)]
            if values[0] != values[1]:
                yield table["report"], table["caption"], place[0], label, *values


def _label_depth(versions: list[dict[str, Any]]) -> int:
    """How many leading columns it takes to tell the rows apart, in both versions of a table."""
    width = min(len(version["keys"]) for version in versions)
    for depth in range(1, width):
        if all(len({tuple(row[:depth]) for row in v["rows"]}) == len(v["rows"]) for v in versions):
            return depth
    return 1


def _cells(table: dict[str, Any], depth: int) -> dict[tuple[str, int, str], tuple[str, str]]:
    found = {}
    seen: Counter[str] = Counter()
    for row in table["rows"]:
        name = ", ".join(row[:depth])
        seen[name] += 1
        for key, label, value in [*zip(table["keys"], table["labels"], row, strict=True)][depth:]:
            found[name, seen[name], key] = (label, value)
    return found
