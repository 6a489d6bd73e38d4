"""``limits`` and ``curves``."""

from enum import StrEnum
from pathlib import Path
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
from catchstats.cli.tables import Reading, open_table, reads_files
from catchstats.foundation.errors import InputError

LevelOption = Annotated[float, typer.Option(help="The coverage of the intervals, as a fraction.")]


class Survival(StrEnum):
    """The named pairs of marine survival."""

    W65 = "w65"
    DAVIDSON = "davidson"


def limits(
    dataset: DatasetArgument,
    rivers: Annotated[
        list[str] | None, typer.Option("--river", help="Only this river. May be repeated.")
    ] = None,
    survival: Annotated[
        Survival | None, typer.Option(help="Marine survival: 25% and 15%, or 11% and 5%.")
    ] = None,
    grilse_survival: Annotated[
        float | None, typer.Option(help="The marine survival of grilse, as a fraction.")
    ] = None,
    msw_survival: Annotated[
        float | None, typer.Option(help="That of multi-sea-winter fish, as a fraction.")
    ] = None,
    donor: Annotated[
        str | None, typer.Option(help="Calibrate on this river's cohorts, not on the Bush's.")
    ] = None,
    surveys: Annotated[
        bool, typer.Option("--surveys", help="Refit capacity and width from juveniles.csv.")
    ] = False,
    level: LevelOption = 0.9,
    style: FormatOption = Format.TEXT,
) -> None:
    """Each river's conservation limit, in eggs, females and fish.

    Options replace the dataset's settings for this run. A limit in limits.csv, and a river's own
    survival in biology.csv, still stand. CSV and JSON have more columns, with the workings.

    \b
    Example:
      catchstats limits data/england-wales-1993 --river Wye --survival davidson
    """
    from catchstats.foundation.checks import require_share
    from catchstats.limits import conservation_limits
    from catchstats.limits.estimates import MAIN_COLUMNS

    data = open_dataset(dataset)
    if not (data.has("habitat") or data.has("limits")):
        raise InputError(
            f"{dataset} has nothing to set limits from. Add habitat.csv and biology.csv, or "
            "state each river's limit in limits.csv."
        )
    changes: dict[str, object] = {}
    if survival:
        changes |= {"marine_survival": str(survival), "grilse_survival": None, "msw_survival": None}
    for name, share in [("grilse_survival", grilse_survival), ("msw_survival", msw_survival)]:
        if share is not None:
            changes[name] = require_share(f"--{name.replace('_', '-')}", share)
    if changes and data.biology[["grilse_survival", "msw_survival"]].notna().any(axis=None):
        tell("Rivers with their own marine survival in biology.csv keep it.")
    changes |= {"donor_river": donor} if donor else {}
    changes |= {"reach_classes": "surveys"} if surveys else {}
    table = conservation_limits(data.with_assumptions(**changes), rivers=rivers, level=level)
    if table.empty:
        raise InputError("No river could be given a limit.")
    print_table(table[MAIN_COLUMNS] if style == Format.TEXT else table, style)


@reads_files
def curves(
    file: Annotated[Path, typer.Argument(help="A table with columns stock and recruits.")],
    eggs_per_smolt: Annotated[
        float, typer.Option(help="The replacement line: the stock that one recruit gives.")
    ],
    reading: Reading,
    curve: Annotated[
        str | None,
        typer.Option(help="Give every target of cushing, beverton_holt, ricker or shepherd."),
    ] = None,
    errors: Annotated[
        str | None, typer.Option(help="normal, poisson or lognormal (the default with --curve).")
    ] = None,
    cv: Annotated[
        float, typer.Option(help="The replacement line's coefficient of variation.")
    ] = 0.0,
    level: LevelOption = 0.9,
    style: FormatOption = Format.TEXT,
) -> None:
    """Fit stock-recruitment curves to a series, and compare their targets.

    \b
    Example:
      catchstats curves cohorts.csv --eggs-per-smolt 644.64 --curve ricker
    """
    from catchstats.limits import compare_curves, fit_stock_recruitment
    from catchstats.limits.error_models import ERROR_MODELS

    table = open_table(file, reading, ["stock", "recruits"])
    if curve:
        fit = fit_stock_recruitment(table, curve, errors or "lognormal")
        print_table(fit.reference_points(eggs_per_smolt, eggs_per_smolt_cv=cv, level=level), style)
        return
    models = [errors] if errors else list(ERROR_MODELS)
    found = compare_curves(table, eggs_per_smolt, errors=models, eggs_per_smolt_cv=cv, level=level)
    if style == Format.TEXT:
        typer.echo(found)
        return
    for note in found.notes:
        tell(note)
    print_table(found.table, style)


def register(app: typer.Typer) -> None:
    """Add the commands."""
    app.command()(limits)
    app.command()(curves)
