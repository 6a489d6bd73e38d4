"""``catchstats anglers`` and ``catchstats raise``: logbooks, creel surveys and missing returns."""

from enum import StrEnum
from typing import TYPE_CHECKING, Annotated

import typer

from catchstats.cli.catch import Level, Rivers
from catchstats.cli.output import DatasetArgument, Format, FormatOption, open_dataset, tell
from catchstats.cli.withheld import print_withheld
from catchstats.foundation.errors import InputError, require_choice
from catchstats.foundation.wording import counted

if TYPE_CHECKING:
    import pandas as pd

    from catchstats.inputs.dataset import Dataset


class Part(StrEnum):
    """What to split a river's year by. A sum over rivers could give back a withheld river."""

    MONTH = "month"
    BEAT = "beat"
    GEAR = "gear"
    TARGET = "target"


By = Annotated[Part | None, typer.Option(help="Split each river's year by this.")]
Year = Annotated[int | None, typer.Option(help="One year. By default, all of them.")]


def _chosen(
    table: "pd.DataFrame", data: "Dataset", rivers: list[str] | None, year: int | None
) -> "pd.DataFrame":
    for river in rivers or ():
        require_choice("--river", river, data.names)
    rows = table[table["river"].isin(rivers)] if rivers else table
    rows = rows if year is None else rows[rows["year"] == year]
    if rows.empty:
        raise InputError(f"{data.title} has no such figures. Try without --river and --year.")
    return rows


def _print(table: "pd.DataFrame", style: Format, figures: list[str], more: list[str]) -> None:
    """`more` names the columns that only CSV and JSON have room for."""
    print_withheld(table.drop(columns=more if style is Format.TEXT else []), style, figures)


def rates(
    dataset: DatasetArgument,
    river: Rivers = None,
    year: Year = None,
    by: By = None,
    level: Level = 0.95,
    style: FormatOption = Format.TEXT,
) -> None:
    """Fish per hour and per visit, from logbooks and creel interviews.

    \b
    Example:
      catchstats anglers rates data/demo --river Aldwen --year 2024 --by beat
    """
    from catchstats.catch import angler_catch_rates

    data = open_dataset(dataset)
    table = angler_catch_rates(data, by=["river", "year", *([by.value] if by else [])], level=level)
    table = _chosen(table, data, river, year)
    if left_out := table.groupby("species")["left_out"].sum().max():
        tell(f"Left out {counted(left_out, 'trip')} with no hours or catch, or barely begun.")
    figures = ["trips", "fish", "fish_per_hour", "lower", "upper", "fish_per_visit"]
    more = ["anglers", "left_out", "hours", "hours_per_fish", "visit_lower", "visit_upper"]
    _print(table, style, figures, more)


def spread(
    dataset: DatasetArgument,
    river: Rivers = None,
    year: Year = None,
    style: FormatOption = Format.TEXT,
) -> None:
    """The share of anglers who caught nothing, and the share taken by the top tenth.

    \b
    Example:
      catchstats anglers spread data/demo --year 2024
    """
    from catchstats.catch import angler_spread

    data = open_dataset(dataset)
    figures = ["anglers", "share_with_none", "top_tenth_share", "blank_visits"]
    print_withheld(_chosen(angler_spread(data), data, river, year), style, figures)


def compare(
    dataset: DatasetArgument,
    river: Rivers = None,
    year: Year = None,
    level: Level = 0.95,
    style: FormatOption = Format.TEXT,
) -> None:
    """Logbooks against the creel survey and the declared rod catch.

    \b
    Example:
      catchstats anglers compare data/demo --year 2024
    """
    from catchstats.catch import compare_surveys

    data = open_dataset(dataset)
    table = _chosen(compare_surveys(data, level=level), data, river, year)
    figures = ["logbook_rate", "creel_rate", "ratio", "lower", "upper"]
    _print(table, style, [*figures, "logbook_share", "correlation"], ["declared", "creel_share"])


def creel(
    dataset: DatasetArgument,
    river: Rivers = None,
    year: Year = None,
    level: Level = 0.95,
    style: FormatOption = Format.TEXT,
) -> None:
    """A surveyed fishery's hours and catch, from counts of anglers and interviews.

    \b
    Example:
      catchstats anglers creel data/demo --year 2024
    """
    from catchstats.catch import creel_estimates

    data = open_dataset(dataset)
    table = _chosen(creel_estimates(data, level=level), data, river, year)
    _print(
        table, style, ["catch", "lower", "upper"], ["days_counted", "hours_std_error", "std_error"]
    )


def raise_declared(
    dataset: DatasetArgument,
    river: Rivers = None,
    year: Year = None,
    effort: Annotated[bool, typer.Option("--effort", help="Raise effort instead.")] = False,
    level: Level = 0.95,
    style: FormatOption = Format.TEXT,
) -> None:
    """Raise declared catch for the returns that were not made.

    \b
    Example:
      catchstats raise data/demo --river Aldwen --year 2024
    """
    from catchstats.catch import raised_catch, raised_effort

    data = open_dataset(dataset)
    if effort:
        table = raised_effort(data)
        figures = ["declared_effort", "effort_of_returns", "total_effort"]
    else:
        table = raised_catch(data, level=level)
        figures = ["declared_catch", "total_catch", "lower", "upper"]
    table = _chosen(table, data, river, year)
    if (table["basis"] == "not raised").any():
        tell("To raise the rest, give licences and returns in effort.csv, or raising_factors.csv.")
    _print(table, style, figures, [] if table["incomplete"].any() else ["incomplete"])


def register(app: typer.Typer) -> None:
    """Add ``raise`` and the ``anglers`` commands."""
    app.command("raise")(raise_declared)
    anglers = typer.Typer(no_args_is_help=True, rich_markup_mode=None)
    for command in (rates, spread, compare, creel):
        anglers.command()(command)
    app.add_typer(
        anglers,
        name="anglers",
        help="""Catch rates from logbooks, and estimates from creel surveys.

        \b
        Example:
          catchstats anglers rates data/demo --year 2024
        """,
    )
