"""Print a table that has confidential cells."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from catchstats.cli.output import Format, print_table, tell
from catchstats.foundation.wording import CONFIDENTIAL, is_missing, number, significant

if TYPE_CHECKING:
    import pandas as pd


def _written(value: float) -> str:
    if is_missing(value):
        return "NA"
    return number(value) if value % 1 == 0 or value >= 100 else significant(value)


def print_withheld(table: "pd.DataFrame", style: Format, figures: Sequence[str]) -> None:
    """As text, the `figures` that a row withholds show as [c]. CSV and JSON keep the flags.

    A figure's flag is ``withheld``, or else its own, such as ``catch_withheld`` for ``catch``.
    """
    flags = [column for column in table if column.endswith("withheld")]
    if style is Format.TEXT:
        hidden = {
            figure: table[figure].isna() & table.get(f"{figure}_withheld", table["withheld"])
            for figure in figures
        }
        cells = {f: table[f].map(_written).mask(hidden[f], CONFIDENTIAL) for f in figures}
        table = table.assign(**cells).drop(columns=flags)
        if any(rows.any() for rows in hidden.values()):
            tell(f"{CONFIDENTIAL} marks a figure that rests on too few people to be shown.")
    print_table(table, style)
