"""``catchstats assess``: runs, spawners and eggs, and each river's status."""

from enum import StrEnum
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
from catchstats.foundation.errors import InputError, require_choice

if TYPE_CHECKING:
    import pandas as pd

    from catchstats.risk import StockStatus

_RUN_COLUMNS = ["river", "year", "species", "run", "run_lower", "run_upper", "spawners", "eggs"]
_ONE_YEAR_COLUMNS = ["face_value", "benefit_of_doubt", "fail_safe"]
_TREND_COLUMNS = ["probability", "status", "change", "projected_status"]


class View(StrEnum):
    """The tables that the command can print."""

    SUMMARY = "summary"
    RUNS = "runs"
    STATUS = "status"
    YEARS = "years"
    SCHEMES = "schemes"
    SHORTFALLS = "shortfalls"
    ASSUMPTIONS = "assumptions"
    TRENDS = "trends"


def assess(
    dataset: DatasetArgument,
    table: Annotated[View, typer.Option(help="Which table to print.")] = View.SUMMARY,
    river: Annotated[
        list[str] | None, typer.Option(help="Print only this river. May be repeated.")
    ] = None,
    year: Annotated[
        int | None, typer.Option(help="Assess from the data as it stood at the end of this year.")
    ] = None,
    style: FormatOption = Format.TEXT,
) -> None:
    """Estimate runs, spawners and eggs, and assess each river against its limit.

    \b
    Tables:
      summary      this year's runs, and the status of each river with a limit
      runs         every year's runs, spawners and eggs
      status       each river's status now, last year and projected
      years        the probability and trend in each year of the window and ahead
      schemes      face value, benefit of the doubt and fail safe
      shortfalls   what each failing river lacks, and the cut that would supply it
      assumptions  how far each would have to move for a failing river to pass
      trends       the trend in eggs beside flow, neighbours, nets and sea trout

    \b
    Example:
      catchstats assess data/demo
      catchstats assess data/demo --table runs --river Aldwen --format csv
    """
    from catchstats.foundation.results import skipped_sentences
    from catchstats.risk.evidence import Evidence
    from catchstats.risk.rules import Rules
    from catchstats.risk.status import assess as assess_status

    data = open_dataset(dataset)
    for key in river or ():
        require_choice("--river", key, data.names)
    evidence = Evidence.of(data, year)
    if evidence.runs.table.empty:
        until = "" if year is None else f" up to {year}"
        raise InputError(f"{dataset}: has no rod catches or counts{until} to estimate runs from.")

    def chosen(rows: "pd.DataFrame") -> "pd.DataFrame":
        return rows[rows["river"].isin(river)] if river else rows

    runs, notes = chosen(evidence.runs.table), evidence.runs.skipped
    if table == View.RUNS:
        print_table(runs[[*_RUN_COLUMNS, "basis"]] if style == Format.TEXT else runs, style)
    else:
        status = assess_status(data, evidence, Rules.of(data), year)
        if status.rivers.empty:
            tell("No river has a status. That needs biology.csv, and habitat.csv or limits.csv.")
        else:
            notes = status.cautions + status.skipped
        if table == View.SUMMARY:
            _print_summary(runs[runs["year"] == evidence.year], chosen(status.rivers), style)
        else:
            print_table(chosen(_status_table(status, table, style)), style)
    for sentence in skipped_sentences(tuple(n for n in notes if not river or n.river in river)):
        tell(sentence)


def _print_summary(runs: "pd.DataFrame", status: "pd.DataFrame", style: Format) -> None:
    """Two tables to read, or one for a program, with the status on the salmon's rows."""
    if style != Format.TEXT:
        salmon = status.drop(columns=["eggs", "basis"]).assign(species="salmon")
        joined = runs.rename(columns={"default_rate": "run_default_rate"})
        print_table(joined.merge(salmon, how="outer", on=["river", "year", "species"]), style)
        return
    typer.echo("Runs, with 90% intervals")
    print_table(runs[[*_RUN_COLUMNS, "basis"]], style)
    if not status.empty:
        typer.echo("\nSalmon status")
        print_table(_readable(status), style)


def _readable(rivers: "pd.DataFrame") -> "pd.DataFrame":
    """The status table for a screen: without the trend's columns where no river has one."""
    from catchstats.foundation import wording

    trend = _TREND_COLUMNS if rivers["probability"].notna().any() else []
    return rivers.assign(
        probability=rivers["probability"].map(wording.probability),
        of_limit=rivers["attainment"].map(wording.percent),
    )[["river", "year", *trend, "of_limit", *_ONE_YEAR_COLUMNS]]


def _status_table(status: "StockStatus", table: View, style: Format) -> "pd.DataFrame":
    if table == View.STATUS:
        return _readable(status.rivers) if style == Format.TEXT else status.rivers
    if table == View.YEARS:
        shown = ["river", "year", "probability", "status", "eggs", "limit_eggs", "trend_eggs"]
        return status.years[shown] if style == Format.TEXT else status.years
    return {
        View.SCHEMES: status.schemes,
        View.SHORTFALLS: status.shortfalls,
        View.ASSUMPTIONS: status.assumption_moves,
        View.TRENDS: status.companion_trends,
    }[table]()


def register(app: typer.Typer) -> None:
    """Add the command."""
    app.command()(assess)
