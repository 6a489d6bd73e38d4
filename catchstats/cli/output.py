"""Results go to standard output; everything else goes to standard error."""

from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

if TYPE_CHECKING:
    import pandas as pd

    from catchstats.inputs.dataset import Dataset


class Format(StrEnum):
    """How a table is printed."""

    TEXT = "text"
    CSV = "csv"
    JSON = "json"


FormatOption = Annotated[Format, typer.Option("--format", help="How to print the table.")]
DatasetArgument = Annotated[
    Path, typer.Argument(metavar="DATASET", help="A dataset's folder, such as data/demo.")
]


def tell(message: str) -> None:
    """Write a note, a warning or a fault."""
    typer.echo(message, err=True)


def print_table(table: "pd.DataFrame", style: Format) -> None:
    """Print a table: rounded as text, and in full as CSV or as a JSON list of rows."""
    from catchstats.foundation.exporting import csv_text, json_text
    from catchstats.foundation.results import table_text

    writers = {Format.TEXT: table_text, Format.CSV: csv_text, Format.JSON: json_text}
    typer.echo(writers[style](table).rstrip("\n"))


def open_dataset(folder: Path) -> "Dataset":
    """Load a dataset whose figures are about to be printed."""
    from catchstats.inputs import load_dataset
    from catchstats.inputs.publishing import publishable

    data = load_dataset(folder)
    if data.simulated:
        tell(f"{data.title}: simulated data.")
    return publishable(data)
