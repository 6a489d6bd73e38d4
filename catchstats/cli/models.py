"""``fit``."""

from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from catchstats.cli.output import Format, FormatOption, print_table
from catchstats.cli.tables import Reading, reads_files
from catchstats.foundation.errors import InputError

if TYPE_CHECKING:
    import pandas as pd

    from catchstats.formula import Model, Models


class Shown(StrEnum):
    """The tables that need no further argument."""

    COEFFICIENTS = "coefficients"
    ANOVA = "anova"
    SUMS_OF_SQUARES = "sums-of-squares"
    UNUSUAL = "unusual"
    CHECK = "check"


def _column(text: str) -> Any:
    return typer.Option(metavar="COLUMN", help=text)


@reads_files
def fit(
    formula: Annotated[str, typer.Argument(help="An R formula, in single quotes.")],
    file: Annotated[Path, typer.Argument(help="A CSV file or a spreadsheet.")],
    family: Annotated[
        str,
        typer.Option(
            help="gaussian, poisson, quasipoisson, negative_binomial, gamma, binomial or tweedie."
        ),
    ] = "gaussian",
    weights: Annotated[str | None, _column("Prior weights, or a share's trials.")] = None,
    power: Annotated[float | None, typer.Option(help="Fix the Tweedie power.")] = None,
    theta: Annotated[float | None, typer.Option(help="Fix the negative binomial theta.")] = None,
    by: Annotated[str | None, _column("Fit a model for each value, such as each river.")] = None,
    robust: Annotated[
        str | None, typer.Option(metavar="KIND", help="Errors: HC0 to HC3, HAC or AR1.")
    ] = None,
    cluster: Annotated[str | None, _column("Cluster the errors by this.")] = None,
    show: Annotated[Shown | None, typer.Option(help="The table to print.")] = None,
    type: Annotated[
        int | None, typer.Option(min=1, max=3, help="The type of the ANOVA table; by default 2.")
    ] = None,
    means: Annotated[list[str] | None, _column("Print adjusted means. May be repeated.")] = None,
    contrasts: Annotated[str | None, _column("Print Tukey's contrasts.")] = None,
    predict: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Print predictions for this file's rows.")
    ] = None,
    interval: Annotated[
        str | None, typer.Option(help="For predictions: confidence or prediction.")
    ] = None,
    scale: Annotated[
        str | None, typer.Option(help="For means and predictions: link, response or original.")
    ] = None,
    save: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Save the model as JSON.")
    ] = None,
    style: FormatOption = Format.TEXT,
    *,
    reading: Reading,
) -> None:
    """Fit an R formula to a table, and print one of the model's tables.

    Without a choice of table, it prints the coefficients. Messages count rows from the first
    under the header.

    \b
    Example:
      catchstats fit 'retained ~ species + factor(month)' data/demo/catches.csv \\
        --family quasipoisson --means month --scale response
    """
    import catchstats as cs

    show = show or (Shown.ANOVA if type else None)
    _require_at_most_one(show=show, means=means, contrasts=contrasts, predict=predict)
    _require_at_most_one(robust=robust, cluster=cluster)
    _require_at_most_one(by=by, save=save)
    if scale and not (means or predict):
        raise InputError("--scale applies to --means and --predict. Add one of them.")
    if interval and not predict:
        raise InputError("--interval applies to --predict. Add a file of rows to predict.")
    if type and show not in (Shown.ANOVA, Shown.SUMS_OF_SQUARES):
        raise InputError("--type applies to --show anova and --show sums-of-squares.")
    table = cs.read_table(file, **reading)
    model: Model | Models
    if by:
        model = cs.fit_each(formula, table, by, family, weights, power=power, theta=theta)
    else:
        model = cs.fit(formula, table, family, weights, power=power, theta=theta)
    if robust or cluster:
        model = model.robust(robust or "cluster", by=cluster)
    if means:
        print_table(model.means(means, scale=scale or "link"), style)
    elif contrasts:
        print_table(model.contrasts(contrasts), style)
    elif predict:
        new = cs.read_table(predict, **{k: v for k, v in reading.items() if k != "sheet"})
        interval = interval or "confidence"
        print_table(model.predict(new, interval=interval, scale=scale or "response"), style)
    else:
        _print_plain(model, show, type, style)
    if save and isinstance(model, cs.formula.Model):
        model.save(save)


def _require_at_most_one(**options: object) -> None:
    if len(given := [f"--{name}" for name, value in options.items() if value]) > 1:
        raise InputError(f"{' and '.join(given)} cannot go together. Give one at a time.")


def _print_plain(
    model: "Model | Models", show: Shown | None, type: int | None, style: Format
) -> None:
    """Text for one model has its sentences too: the figures of the fit, or the findings."""
    from catchstats.formula import Model
    from catchstats.formula.checking import Checks

    result: pd.DataFrame | Model | Checks
    match show:
        case Shown.ANOVA:
            result = model.anova(type or 2)
        case Shown.SUMS_OF_SQUARES:
            result = model.sums_of_squares(type=type or 3)
        case Shown.UNUSUAL:
            result = model.unusual()
        case Shown.CHECK:
            result = model.check()
        case None if style == Format.TEXT and isinstance(model, Model):
            result = model
        case _:
            result = model.coefficients()
    if style == Format.TEXT and isinstance(result, Model | Checks):
        warned = model.notes if isinstance(model, Model) else ()
        typer.echo("\n\n".join(part for part in repr(result).split("\n\n") if part not in warned))
    else:
        print_table(result.table if isinstance(result, Checks) else result, style)


def register(app: typer.Typer) -> None:
    app.command()(fit)
