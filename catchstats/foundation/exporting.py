"""Tables as CSV and JSON, for other programs to read."""

import json

import pandas as pd

from catchstats.foundation.wording import is_missing

_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")


def _inert(value: object) -> object:
    """Text that a spreadsheet would run as a formula gets its mark for 'this is text'."""
    return f"'{value}" if isinstance(value, str) and value.startswith(_FORMULA_STARTS) else value


def csv_text(table: pd.DataFrame) -> str:
    """A table as CSV in which no text can run as a spreadsheet formula."""
    safe = table.apply(
        lambda column: column if column.dtype.kind in "biufM" else column.astype(object).map(_inert)
    )
    header = [_inert(name) for name in table.columns]
    return str(safe.to_csv(index=False, header=header, lineterminator="\n"))


def json_text(table: pd.DataFrame) -> str:
    """A table as a strict JSON list of rows, with null for what is missing or infinite."""

    def plain(value: object) -> object:
        if isinstance(value, pd.Timestamp):
            return value.date().isoformat()
        absent = (
            value is pd.NA or value is pd.NaT or (isinstance(value, float) and is_missing(value))
        )
        return None if absent else value

    rows = [{str(k): plain(v) for k, v in row.items()} for row in table.to_dict("records")]
    return json.dumps(rows, ensure_ascii=False, indent=1, default=str)
