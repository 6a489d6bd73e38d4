"""``catchstats risk``: the risk to each river in a fishery, and the catch that it can bear."""

from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from catchstats.cli.output import Format, FormatOption, open_dataset, print_table, tell
from catchstats.cli.tables import Reading, open_table, reads_files
from catchstats.foundation.errors import InputError, require_choice

if TYPE_CHECKING:
    import pandas as pd

    from catchstats.inputs.dataset import Dataset
    from catchstats.risk.mixed_stock import MixedStockRisk


class View(StrEnum):
    """The tables that the command can print."""

    RIVERS = "rivers"
    ADVICE = "advice"
    PROFILE = "profile"


@reads_files
def risk(
    source: Annotated[
        Path,
        typer.Argument(
            metavar="SOURCE",
            help="A dataset's folder, or a file of river, limit_fish, female_share and, "
            "optionally, productivity.",
        ),
    ],
    fishery: Annotated[
        str | None, typer.Option(help="One of a dataset's fisheries. By default, each in turn.")
    ] = None,
    river: Annotated[
        list[str] | None,
        typer.Option(help="Assess a fishery on this river. Repeat it for a fishery on several."),
    ] = None,
    escapement: Annotated[
        float, typer.Option(help="The fish that escape, as a multiple of the summed limits.")
    ] = 1.0,
    cv: Annotated[
        float | None,
        typer.Option(help="How far the female share strays. By default, female_share_cv (0.1)."),
    ] = None,
    probability: Annotated[
        float | None,
        typer.Option(help="The chance sought. By default, mixed_stock_probability (0.75)."),
    ] = None,
    at_least: Annotated[
        int | None, typer.Option(help="How many rivers must meet their limits. By default, all.")
    ] = None,
    forecast: Annotated[
        float | None, typer.Option(help="The forecast run, in fish, to find the catch allowed.")
    ] = None,
    forecast_cv: Annotated[
        float, typer.Option(help="The forecast's coefficient of variation.")
    ] = 0.0,
    table: Annotated[View, typer.Option(help="Which table to print.")] = View.RIVERS,
    style: FormatOption = Format.TEXT,
    *,
    reading: Reading,
) -> None:
    """Find the chance that each river in a fishery, and every river, meets its limit.

    \b
    Tables:
      rivers   each river's chance at the escapement, with the advice in words
      advice   one row a fishery: the escapement needed, and the catch allowed
      profile  the chance in all rivers, and in at least some, against escapement

    \b
    Example:
      catchstats risk data/demo --escapement 1.2
      catchstats risk data/demo --river Aldwen --forecast 3000 --forecast-cv 0.3
    """
    import pandas as pd

    from catchstats.risk import mixed_stock_risk

    if source.is_dir():
        fisheries = _dataset_risks(source, fishery, river, escapement, cv)
    else:
        stocks = _read_stocks(source, river, reading)
        fisheries = {source.stem: mixed_stock_risk(stocks, escapement, cv, fishery=fishery)}
    if forecast is not None and len(fisheries) > 1:
        raise InputError("A forecast is for one fishery. Name it with --fishery.")
    if forecast is None and forecast_cv:
        raise InputError("--forecast-cv needs the forecast itself. Give it with --forecast.")
    tables = []
    for name, found in fisheries.items():
        sought = found.probability_sought if probability is None else probability
        advice = _advice(found, sought, at_least, forecast, forecast_cv)
        rows = found.profile() if table == View.PROFILE else found.rivers
        rows = pd.DataFrame([advice]) if table == View.ADVICE else rows
        if style == Format.TEXT:
            typer.echo(f"{name}\n{_in_words(found, advice)}\n")
            print_table((rows.iloc[:, :3] if table == View.PROFILE else rows).round(4), style)
            typer.echo()
        tables.append(rows.assign(fishery=name)[["fishery", *rows.columns]])
    if style != Format.TEXT:
        print_table(pd.concat(tables, ignore_index=True), style)


def _dataset_risks(
    folder: Path, fishery: str | None, rivers: list[str] | None, escapement: float, cv: float | None
) -> dict[str, "MixedStockRisk"]:
    """Each fishery's risk by name. One whose rivers have no limits does not stop the others."""
    from catchstats.foundation.results import skipped_sentences
    from catchstats.risk.evidence import Evidence
    from catchstats.risk.mixed_stock import fishery_risk

    data = open_dataset(folder)
    members = _members(data, fishery, rivers)
    fished = {river for rows in members.values() for river in rows["river"]}
    evidence = Evidence.of(data, rivers=sorted(fished))
    risks, faults = {}, []
    for name, rows in members.items():
        try:
            risks[name] = fishery_risk(evidence, rows, escapement, cv)
        except InputError as fault:
            faults.append(f"{name}: {fault}")
        else:
            faults += [f"Left out of {name}: {s}" for s in skipped_sentences(risks[name].skipped)]
    if not risks:
        raise InputError("\n".join(faults))
    for sentence in faults:
        tell(sentence)
    return risks


def _members(
    data: "Dataset", fishery: str | None, rivers: list[str] | None
) -> dict[str, "pd.DataFrame"]:
    """The rivers of each fishery asked for."""
    import pandas as pd

    from catchstats.foundation.wording import listed
    from catchstats.risk.stocks import fishery_rivers

    if rivers and fishery:
        raise InputError("Give --fishery or --river, not both.")
    if rivers:
        for river in rivers:
            require_choice("--river", river, data.names)
        own = pd.DataFrame({"river": sorted(set(rivers)), "productivity": float("nan")})
        return {listed(own["river"], 5): own}
    if not data.has("fisheries"):
        raise InputError(
            f"{data.folder}: has no fisheries.csv. Add one, or name rivers with --river."
        )
    names = [fishery] if fishery else sorted(set(data.fisheries["fishery"]))
    return {name: fishery_rivers(data, name) for name in names}


def _read_stocks(file: Path, rivers: list[str] | None, reading: Reading) -> "pd.DataFrame":
    from catchstats.risk.stocks import stock_columns

    stocks = stock_columns(open_table(file, reading, ["river"]), str(file))
    keys = stocks["river"].astype(str)
    for river in rivers or ():
        require_choice("--river", river, keys.tolist())
    return stocks[keys.isin(rivers)] if rivers else stocks


def _advice(
    found: "MixedStockRisk", sought: float, rivers: int | None, forecast: float | None, cv: float
) -> dict[str, Any]:
    from catchstats.risk.rules import require_whole

    count = len(found.stocks)
    rivers = count if rivers is None else require_whole("--at-least", rivers, 1, count)
    needed = found.escapement_needed(sought, rivers=rivers)
    fish = round(needed * found.limit_fish)
    allowed = found.allowed_catch(
        fish if forecast is None else forecast, forecast_cv=cv, probability=sought, rivers=rivers
    )
    advice = {
        "rivers": rivers,
        "limit_fish": found.limit_fish,
        "escapement": found.escapement,
        "probability": found.at_least(rivers),
        "sought": sought,
        "escapement_needed": needed,
        "fish_needed": fish,
        "binding_river": allowed.binding_river,
    }
    if forecast is None:
        return advice
    return advice | {
        "forecast": forecast,
        "allowed_catch": allowed.catch,
        "probability_with_catch": allowed.probability,
    }


def _in_words(found: "MixedStockRisk", advice: dict[str, Any]) -> str:
    from catchstats.foundation.wording import number, percent, probability

    count = len(found.stocks)
    limits = "the limit" if count == 1 else "the summed limits"
    where = (
        "every river" if advice["rivers"] == count else f"at least {advice['rivers']} of {count}"
    )
    lines = [
        f"At {percent(found.escapement)} of {limits} ({number(found.limit_fish)} fish), the chance "
        f"of meeting {'it' if count == 1 else f'the limit in {where}'} is "
        f"{probability(advice['probability'])}.",
        f"A chance of {percent(advice['sought'])} needs {number(advice['fish_needed'])} fish to "
        f"escape, which is {percent(advice['escapement_needed'])} of {limits}.",
    ]
    if "forecast" in advice:
        lines.append(
            f"From a forecast of {number(advice['forecast'])} fish, the catch allowed is "
            f"{number(advice['allowed_catch'])} fish, which leaves a chance of "
            f"{probability(advice['probability_with_catch'])}."
        )
    if count > 1:
        lines.append(
            f"{advice['binding_river']} is the river that binds. "
            f"Productivities: {found.productivity_basis}."
        )
    return "\n".join(lines)


def register(app: typer.Typer) -> None:
    """Add the command."""
    app.command()(risk)
