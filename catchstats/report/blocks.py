"""What a section can put on a page.

Every string here is plain text. The templates add all markup and escape the text, so nothing that
a user typed can become markup.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Literal

import pandas as pd

if TYPE_CHECKING:
    from catchstats.plots import theme

#: How a column's values are written. `river` turns keys into names; `count` is a whole number;
#: `estimate` is whole things to three significant figures; `number` is three significant figures,
#: or the column's `decimals`; `percent`, `change` and `probability` take fractions.
Style = Literal[
    "text",
    "river",
    "year",
    "count",
    "estimate",
    "number",
    "percent",
    "change",
    "probability",
    "p_value",
]


@dataclass(frozen=True)
class Heading:
    """A heading inside a section."""

    text: str


@dataclass(frozen=True)
class Paragraph:
    """Sentences. ``see`` names tables and figures, which are cited by number at its end."""

    text: str
    see: Sequence[str] = ()


@dataclass(frozen=True)
class Bullets:
    """A list."""

    items: Sequence[str]


@dataclass(frozen=True)
class Caution:
    """A boxed warning against misreading a result."""

    text: str


@dataclass(frozen=True)
class Column:
    """A column of a table.

    `label` carries the unit. `interval` names the columns of the lower and upper ends, shown in
    brackets on a page and as columns of their own in downloads. `withheld` names a column that is
    true where the cell is confidential.
    """

    key: str
    label: str
    style: Style = "text"
    decimals: int | None = None
    interval: tuple[str, str] | None = None
    withheld: str | None = None


@dataclass(frozen=True, eq=False)
class Table:
    """A numbered table, which also goes to a CSV download and to the workbook.

    `name` is lower case with hyphens, and unique in the report. Seven columns fit a page. A table
    with no rows is left out. With `total`, the last row is a total and stays last. With
    `workbook_only`, it is too long to read and is on no page.
    """

    name: str
    caption: str
    rows: pd.DataFrame
    columns: Sequence[Column]
    notes: Sequence[str] = ()
    total: bool = False
    workbook_only: bool = False


@dataclass(frozen=True, eq=False)
class Figure:
    """A numbered figure.

    `finding` is its alternative text, and says what the figure shows to be so. `draw` is a
    ``functools.partial`` of a function in `catchstats.plots`, given no more data than it draws:
    it runs in another process, and only when its arguments have changed.
    """

    name: str
    caption: str
    finding: str
    draw: Callable[[], "theme.Figure"]


Block = Heading | Paragraph | Bullets | Caution | Table | Figure
