"""The commands on catch and flow: index, bands and abstraction."""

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
from catchstats.foundation.errors import InputError

if TYPE_CHECKING:
    import pandas as pd

    from catchstats.foundation.results import Skipped


class Breakdown(StrEnum):
    """The rows of an abstraction's table."""

    RIVER = "river"
    MONTH = "month"
    YEAR = "year"


Rivers = Annotated[
    list[str] | None,
    typer.Option("--river", metavar="KEY", help="A river's key. Repeat it for several."),
]
Species = Annotated[
    str | None, typer.Option(metavar="NAME", help="salmon or sea_trout. Both, by default.")
]
Method = Annotated[
    str | None,
    typer.Option(metavar="NAME", help="rod, net or both. By default rods, or nets if none."),
]
Formula = Annotated[
    str | None, typer.Option(help="A count model in place of the setting index_formula.")
]
Level = Annotated[float, typer.Option(help="The level of the intervals.")]


def index(
    dataset: DatasetArgument,
    river: Rivers = None,
    species: Species = None,
    method: Method = None,
    formula: Formula = None,
    level: Level = 0.95,
    trends: Annotated[
        bool, typer.Option("--trends", help="Print each river's recent trend instead.")
    ] = False,
    counters: Annotated[
        bool, typer.Option("--counters", help="Print how well it follows the counters instead.")
    ] = False,
    style: FormatOption = Format.TEXT,
) -> None:
    """Each year's catch at a standard flow, with its interval.

    \b
    Example:
      catchstats index data/demo --river Aldwen --species salmon
    """
    from catchstats import catch
    from catchstats.catch.index import warn_of_unused_catch
    from catchstats.catch.selection import choose_rivers

    if trends and counters:
        raise InputError("--trends and --counters print different tables. Give one of them.")
    data = open_dataset(dataset)
    found = catch.index_estimates(
        data, method, species=species, river=river or None, formula=formula, level=level
    )
    table = found.table
    _account_for("The abundance index", table, found.skipped)
    warn_of_unused_catch(data, table)
    if trends:
        table = catch.recent_trends(table, years=data.setting("trend_years"), level=level)
    if counters:
        comparison = catch.compare_with_counters(
            choose_rivers(data, river or None), table, level=level
        )
        table = comparison.table
        _account_for("The comparison", table, comparison.skipped)
    print_table(table, style)


def bands(
    dataset: DatasetArgument,
    year: Annotated[
        int | None,
        typer.Option(help="The year to judge, by those up to it. The latest, by default."),
    ] = None,
    river: Rivers = None,
    species: Species = None,
    method: Method = None,
    style: FormatOption = Format.TEXT,
) -> None:
    """A year's monthly catches against what their flows predict, with alerts.

    \b
    Example:
      catchstats bands data/demo --river Aldwen --species salmon
    """
    from catchstats.catch import performance_bands

    data = open_dataset(dataset)
    if year is not None and data.has("catches") and year < (first := data.catches["year"].min()):
        raise InputError(f"--year is {year}, but the catches begin in {first}. Give a later year.")
    found = performance_bands(
        data if year is None else data.until(year), method, species=species, river=river or None
    )
    _account_for("The table of bands", found.months, found.skipped)
    latest = found.months["year"].max()
    if year is not None and year != latest:
        raise InputError(
            f"No catch of {year} has a flow and a band. The last before it is {latest}."
        )
    print_table(found.months[found.months["year"] == latest], style)
    for alert in found.alerts(latest):
        tell(alert)


def abstraction(
    dataset: DatasetArgument,
    cut: Annotated[
        str | None,
        typer.Option(metavar="SHARE", help="The share of each day's flow taken: 10% or 0.1."),
    ] = None,
    take: Annotated[
        float | None, typer.Option(metavar="M3S", help="A fixed take, in m³/s.")
    ] = None,
    hands_off: Annotated[
        float | None,
        typer.Option(metavar="M3S", help="A flow that the river may not be taken below, in m³/s."),
    ] = None,
    month: Annotated[
        list[int] | None,
        typer.Option(help="A month in which water is taken. Repeat it for several."),
    ] = None,
    by: Annotated[Breakdown, typer.Option(help="The rows of the table.")] = Breakdown.RIVER,
    river: Rivers = None,
    species: Species = None,
    method: Method = None,
    formula: Formula = None,
    level: Level = 0.95,
    style: FormatOption = Format.TEXT,
) -> None:
    """The change in catch from taking water out of a river.

    Changes are fractions: -0.05 is a fall of 5%.

    \b
    Examples:
      catchstats abstraction data/demo --cut 10%
      catchstats abstraction data/demo --river Aldwen --take 2 --hands-off 8 --by month
    """
    from catchstats.catch import abstraction_scenario

    if (cut is None) == (take is None):
        raise InputError("Give one of --cut (such as 10%) and --take (in m³/s, such as 0.5).")
    scenario = abstraction_scenario(
        open_dataset(dataset),
        method,
        cut=None if cut is None else _share(cut),
        take=take,
        hands_off=hands_off,
        months=month or None,
        species=species,
        river=river or None,
        formula=formula,
        level=level,
    )
    _account_for("The scenario", scenario.table, scenario.skipped)
    tell(f"The change in catch from {scenario.rule}.")
    tables = {"river": scenario.table, "month": scenario.months, "year": scenario.years}
    print_table(tables[by], style)


def _account_for(what: str, table: "pd.DataFrame", skipped: tuple["Skipped", ...]) -> None:
    """Name the rivers left out. Where that is all of them, there is nothing to print."""
    from catchstats.foundation.results import skipped_sentences, warn_skipped

    if table.empty:
        raise InputError(" ".join([f"{what} has no river to show.", *skipped_sentences(skipped)]))
    warn_skipped(what, skipped)


def _share(text: str) -> float:
    try:
        share = float(text.removesuffix("%")) / (100 if text.endswith("%") else 1)
    except ValueError:
        share = -1
    if not 0 <= share <= 1:
        raise InputError(f"--cut is {text!r}. Expected a share of the flow, such as 10% or 0.1.")
    return share


def register(app: typer.Typer) -> None:
    """Add the commands."""
    for command in (index, bands, abstraction):
        app.command()(command)
