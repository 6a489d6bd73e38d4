"""``catchstats assess``: runs, spawners and eggs, and each river's status."""

from enum import StrEnum
from typing import Annotated

import typer

from catchstats.cli.output import (
    DatasetArgument,
    Format,
    FormatOption,
    open_dataset,
    print_table,
    tell,
)
from catchstats.foundation.errors import InputError, require_choice


class View(StrEnum):
    """The tables that the command can print. Each is a method of `assess_tables.Assessor`."""

    SUMMARY = "summary"
    RUNS = "runs"
    AGES = "ages"
    UNCERTAINTY = "uncertainty"
    CHECK = "check"
    ROD_CLASSES = "rod-classes"
    RUN_TRENDS = "run-trends"
    STATUS = "status"
    YEARS = "years"
    SCHEMES = "schemes"
    SHORTFALLS = "shortfalls"
    ASSUMPTIONS = "assumptions"
    CAUSES = "causes"


def assess(
    dataset: DatasetArgument,
    table: Annotated[
        View, typer.Option(metavar="NAME", help="Which table to print.")
    ] = View.SUMMARY,
    river: Annotated[
        list[str] | None, typer.Option(help="Print only this river. May be repeated.")
    ] = None,
    year: Annotated[
        int | None,
        typer.Option(min=1, max=9999, help="Use the data as it stood at the end of this year."),
    ] = None,
    style: FormatOption = Format.TEXT,
) -> None:
    """Estimate runs, spawners and eggs, and assess each river against its limit.

    Text shows a table's main columns. CSV and JSON have them all, unrounded.

    \b
    Tables:
      summary      this year's runs, and the status of each river with a limit
      runs         every year's runs, spawners and eggs
      ages         the same for salmon, by sea age
      uncertainty  each river's main source of error, and what a counter removes
      check        each counted run beside its estimate made without the counts
      rod-classes  rod catch against what the river's size predicts: A to E
      run-trends   the change in each run, under three views of catchability
      status       each river's status now, last year and projected
      years        the probability and trend in each year of the window and ahead
      schemes      face value, benefit of the doubt and fail safe
      shortfalls   what each failing river lacks, and the cut that would supply it
      assumptions  how far each would have to move for a failing river to pass
      causes       the trend in eggs beside flow, neighbours, nets and sea trout

    \b
    Example:
      catchstats assess data/demo
      catchstats assess data/demo --table runs --river Aldwen --format csv
    """
    from catchstats.cli.assess_tables import Assessor

    data = open_dataset(dataset)
    for key in river or ():
        require_choice("--river", key, data.names)
    data = data if year is None else data.until(year)
    if not (data.has("catches") or data.has("counts")):
        until = "" if year is None else f" up to {year}"
        raise InputError(f"{dataset}: has no catches or counts{until} to estimate runs from.")
    printout = getattr(Assessor(data, river or []), table.name.lower())()
    if style != Format.TEXT:
        print_table(printout.rows, style)
    else:
        for place, (title, rows) in enumerate(printout.readable.items()):
            typer.echo(f"\n{title}" if place else title)
            print_table(rows, style)
    for sentence in printout.notes:
        tell(sentence)


def register(app: typer.Typer) -> None:
    """Add the command."""
    app.command()(assess)
