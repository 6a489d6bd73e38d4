"""Observed against expected rod catch, and the classes from A to E."""

from dataclasses import dataclass
from functools import partial

import pandas as pd

from catchstats.escapement import fit_rod_catch
from catchstats.escapement.rod_models import CLASS_CAUTION, CLASSES, RodCatchFit
from catchstats.escapement.rod_table import ATTRIBUTES
from catchstats.foundation.errors import InputError
from catchstats.foundation.wording import counted, estimate, listed, number, percent
from catchstats.inputs.dataset import Dataset
from catchstats.plots.rod_fishery import catch_against_expected
from catchstats.report.blocks import Block, Caution, Column, Figure, Heading, Paragraph, Table
from catchstats.report.section import Content, Fact, NotAssessedError, Scope

_RIVER = Column("river", "River", "river")
_RUN_OF_MODEL = {
    1: "in proportion to its parr index",
    2: "in proportion to its parr index",
    3: "its parr index times a multiplier for its region",
    4: "its parr index times a multiplier for its region, less its net catch",
    5: "what its parr index and its spawners would sustain, less its net catch",
}


@dataclass(frozen=True)
class Fits:
    """The classes come from catch alone, as W64's do. Counts, if any, settle the parameters."""

    catch_alone: RodCatchFit
    with_counts: RodCatchFit | None


def compute(data: Dataset, year: int) -> Fits:
    """Fit the dataset's chosen model, without and with its counts."""
    if absent := [name for name in ATTRIBUTES if name not in data.rivers]:
        raise NotAssessedError(
            f"Adding {listed(absent)} to rivers.csv would give expected catches."
        )
    fit = partial(fit_rod_catch, data, data.setting("rod_catch_model"), year=year)
    too_few = (
        f"Too few rivers have a salmon rod catch, effort, a parr index and a length in {year}."
    )
    try:
        catch_alone, with_counts = fit(use_counts=False), fit()
    except InputError as error:
        raise NotAssessedError(too_few) from error
    if len(catch_alone.rivers) < len(CLASSES):
        raise NotAssessedError(too_few)
    return Fits(catch_alone, with_counts if with_counts.counted_rivers else None)


def show(fits: Fits, scope: Scope) -> Content:
    """The classes in the body, and the model and its two escapements in the annex."""
    fit = fits.catch_alone
    rivers = scope.rows(fit.rivers).sort_values("rank", kind="stable")
    if rivers.empty:
        return Content(skipped=fit.skipped)
    rivers = rivers.assign(ratio=rivers["rod_catch"] / rivers["expected_catch"])
    finding = _finding(rivers, scope)
    caption = f"Salmon rod catch against the catch expected, {scope.year}"
    draw = partial(catch_against_expected, scope.named(rivers))
    figure, table = Figure("expected-catch", caption, finding, draw), _table(rivers, scope)
    text = (
        "A large river with many anglers should yield more salmon than a small one with few. Each "
        "river's catch is set against what its size, habitat and effort would lead one to expect. "
        f"The dataset's {counted(len(fit.rivers), 'ranked river')} fall into five classes, from A "
        f"(furthest above) to E (furthest below). {finding}"
    )
    return Content(
        body=[
            Heading("Observed and expected catch"),
            Paragraph(text, see=[figure.name, table.name]),
            figure,
            table,
            Caution(CLASS_CAUTION),
        ],
        annex=_model_blocks(fits) if scope.national else _estimator_blocks(fits, scope),
        method=[_method(fit)],
        facts=[
            Fact(
                row.river,
                f"Rod class, {scope.year}",
                f"{row.rod_class}: {number(row.rod_catch)} salmon against "
                f"{estimate(row.expected_catch)} expected",
            )
            for row in rivers.itertuples()
        ],
        skipped=fit.skipped,
    )


def _finding(rivers: pd.DataFrame, scope: Scope) -> str:
    best, worst = rivers.iloc[0], rivers.iloc[-1]
    high, low = percent(best["ratio"]), percent(worst["ratio"])
    if high == low:
        return (
            f"The catch {'' if len(rivers) == 1 else 'of each river '}was {high} of that expected."
        )
    return (
        f"Catches ran from {low} of that expected ({scope.names[worst['river']]}) "
        f"to {high} ({scope.names[best['river']]})."
    )


def _table(rivers: pd.DataFrame, scope: Scope) -> Table:
    if scope.national and rivers["region"].nunique() > 1:
        tally = pd.crosstab(rivers["region"], rivers["rod_class"])
        tally = tally.reindex(columns=list(CLASSES), fill_value=0).reset_index()
        columns = [Column("region", "Region"), *(Column(c, f"Class {c}", "count") for c in CLASSES)]
        caption = f"Rivers in each rod class, {scope.year}"
        return Table("rod-classes-by-region", caption, tally, columns)
    columns = [
        _RIVER,
        Column("rod_catch", "Rod catch", "count"),
        Column("expected_catch", "Expected", "estimate"),
        Column("ratio", "Share of expected", "percent"),
        Column("rank", "Rank", "count"),
        Column("rod_class", "Class"),
        Column("catch_class", "Class by catch alone"),
    ]
    notes = ["Catch includes released fish, and is raised for any missing returns."]
    return Table("rod-classes", f"Rod classes for salmon, {scope.year}", rivers, columns, notes)


def _model_blocks(fits: Fits) -> list[Block]:
    named = {"Catch alone": fits.catch_alone, "With counts": fits.with_counts}
    fitted = {name: fit for name, fit in named.items() if fit}
    rows = pd.concat(fit.coefficients().assign(fit=name) for name, fit in fitted.items())
    columns = [
        Column("fit", "Fitted to"),
        Column("term", "Parameter"),
        Column("estimate", "Estimate (95% interval)", "number", interval=("lower", "upper")),
        Column("std_error", "Standard error", "number"),
    ]
    notes = [
        f"{name}: residual sum of squares {number(fit.residual_ss, 2)} on {fit.df_residual} "
        f"degrees of freedom. {' '.join(fit.notes)}".strip()
        for name, fit in fitted.items()
    ]
    key = (
        "Alpha is catchability, beta the run per unit of parr index, and gamma the power of length."
    )
    caption = f"Rod-catch Model {fits.catch_alone.model}"
    return [Table("rod-catch-model", caption, rows[~rows["fixed"]], columns, [key, *notes])]


def _estimator_blocks(fits: Fits, scope: Scope) -> list[Block]:
    fit = fits.with_counts or fits.catch_alone
    rows = scope.rows(fit.escapement(quiet=True)) if fit.converged else fit.rivers[:0]
    columns = [
        _RIVER,
        Column("if_usual_catchability", "If its fish are as catchable as usual", "estimate"),
        Column("if_usual_run", "If its run is as large as usual", "estimate"),
    ]
    notes = [
        "A catch above the expected one raises the first figure and lowers the second, and catch "
        "cannot show which is right. Neither should be used to judge a stock.",
        *fit.notes,
    ]
    caption = f"Two readings of the same catch: salmon left by the rods, {scope.year}"
    return [Table("two-escapements", caption, rows, columns, notes)]


def _method(fit: RodCatchFit) -> str:
    return (
        f"Expected catch comes from Model {fit.model} of Wyatt and Barnard (1997, W64 section 5), "
        "fitted to the logarithms of the year's catches. A river's run is "
        f"{_RUN_OF_MODEL[fit.model]}. Rods catch a share of it that rises with effort and falls "
        "with the river's length. Rivers are ranked by catch over expected catch, and cut into "
        "five nearly equal classes."
    )
