"""Checks on what a plot is given."""

import pandas as pd

from catchstats.foundation.errors import InputError


def require_result(result: object, kind: type, source: str) -> None:
    """Refuse anything but the result of the function `source` in `cs.catch`."""
    if not isinstance(result, kind):
        raise InputError(
            f"This plot needs the whole result of cs.catch.{source}, not a {type(result).__name__}."
        )


def require_rows(table: pd.DataFrame) -> None:
    """Refuse a table with nothing in it."""
    if table.empty:
        raise InputError("There is nothing to draw: the table has no rows.")
