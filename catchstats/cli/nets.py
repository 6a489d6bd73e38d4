"""``catchstats nets``: the net return forms, and what comes back on them."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from catchstats.cli.output import (
    DatasetArgument,
    Format,
    FormatOption,
    open_dataset,
    print_table,
    tell,
)
from catchstats.cli.tables import Reading, reads_files
from catchstats.cli.withheld import print_withheld
from catchstats.foundation.errors import Fault, InputError
from catchstats.foundation.wording import counted

if TYPE_CHECKING:
    import pandas as pd

YearOption = Annotated[int | None, typer.Option(help="The season. By default, the last.")]


def _months(text: str | None) -> range | None:
    if text is None:
        return None
    first, _, last = text.partition("-")
    last = last or first
    if not (first.isdecimal() and last.isdecimal() and 1 <= int(first) <= int(last) <= 12):
        raise InputError(f"--months is {text!r}. Expected a month or a run of them, such as 5-8.")
    return range(int(first), int(last) + 1)


def form(
    file: Annotated[Path, typer.Argument(help="The workbook to write, ending in .xlsx.")],
    wide_classes: Annotated[
        bool, typer.Option("--wide-classes", help="The form for large fisheries.")
    ] = False,
    licence: Annotated[str, typer.Option(help="Fill in the licence number.")] = "",
    river: Annotated[str, typer.Option(help="Fill in the river.")] = "",
    gear: Annotated[str, typer.Option(help="Fill in the type of net.")] = "",
    year: Annotated[int | None, typer.Option(min=1800, max=2099, help="Fill in the year.")] = None,
    months: Annotated[str | None, typer.Option(help="A sheet for each month, as in 5-8.")] = None,
) -> None:
    """Write a blank monthly return for a licensee to fill in.

    \b
    Example:
      catchstats nets form return.xlsx --river Aldwen --year 2025 --months 5-8
    """
    from catchstats.inputs.nets import write_form

    if file.exists():
        raise InputError(f"{file} already exists, and may be filled in. Choose another name.")
    write_form(
        file,
        wide_classes=wide_classes,
        licence=licence,
        river=river,
        gear=gear,
        year=year,
        months=_months(months),
    )
    tell(f"Wrote {file}.")


def check(
    paths: Annotated[list[Path], typer.Argument(help="Filled-in forms, or a dataset's folder.")],
) -> None:
    """List every fault in filled-in forms, or in a dataset's net returns.

    \b
    Example:
      catchstats nets check returns/*.xlsx
    """
    faults: list[Fault] = []
    for path in paths:
        try:
            returns = _checked_returns(path)
        except InputError as error:
            faults += error.faults or [Fault(str(error))]
        else:
            months = returns.assign(date=returns["date"].dt.to_period("M"))
            made = len(months.drop_duplicates(["licence", "river", "gear", "date"]))
            typer.echo(f"{path}: {counted(made, 'monthly return')}, with no faults.")
    if faults:
        raise InputError(faults)


def _checked_returns(path: Path) -> "pd.DataFrame":
    from catchstats.inputs import load_dataset
    from catchstats.inputs.nets import read_form
    from catchstats.inputs.nets.returns import effort_gaps, return_faults

    if not path.is_dir():
        return read_form(path)
    returns = load_dataset(path).net_returns
    for gap in effort_gaps(returns):
        tell(f"Warning: {gap}")
    if faults := return_faults(returns):
        raise InputError(faults)
    return returns


@reads_files
def missing(
    folder: DatasetArgument,
    year: YearOption = None,
    months: Annotated[
        str | None,
        typer.Option(help="The months due, as in 5-8. By default, those that others made."),
    ] = None,
    licences: Annotated[
        Path | None, typer.Option(help="A file of the licences issued: licence, river, gear.")
    ] = None,
    style: FormatOption = Format.TEXT,
    *,
    reading: Reading,
) -> None:
    """List the monthly returns that have not come in, for sending reminders.

    \b
    Example:
      catchstats nets missing data/demo --months 5-8
    """
    from catchstats.inputs import load_dataset, read_table
    from catchstats.inputs.nets import missing_returns

    data = load_dataset(folder)
    register = read_table(licences, **reading) if licences else None
    overdue = missing_returns(data, year=year, months=_months(months), licences=register)
    if data.simulated:
        tell(f"{data.title}: simulated data.")
    tell(
        "No returns are missing."
        if overdue.empty
        else "This list names licences. Do not publish it."
    )
    print_table(overdue, style)


def totals(
    folder: DatasetArgument, year: YearOption = None, style: FormatOption = Format.TEXT
) -> None:
    """Print a season's net catch by river, month, gear and sea age, as it may be published.

    \b
    Example:
      catchstats nets totals data/demo --year 2024
    """
    catches = open_dataset(folder).catches
    nets = catches[catches["method"] == "net"]
    year = year or max(nets["year"], default=None)
    cell = ["river", "year", "month", "gear", "species", "sea_age"]
    table = nets.loc[nets["year"] == year, [*cell, "retained", "weight_kg", "withheld"]]
    if table.empty:
        raise InputError(f"{folder} has no net catch{f' for {year}' if year else ''}. Import some.")
    if style is Format.TEXT:
        table["month"] = table["month"].astype("str").fillna("all")
    print_withheld(table.sort_values("river", kind="stable"), style, ["retained", "weight_kg"])


def register(app: typer.Typer) -> None:
    """Add the ``nets`` commands."""
    nets = typer.Typer(no_args_is_help=True, rich_markup_mode=None)
    for command in (form, check, missing, totals):
        nets.command()(command)
    app.add_typer(
        nets,
        name="nets",
        help="""Write, check, chase and sum net licensees' returns.

        \b
        Example:
          catchstats nets form return.xlsx
          catchstats import return.xlsx --into data/my-rivers
        """,
    )
