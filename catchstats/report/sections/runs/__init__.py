"""Runs and escapement: how many fish came, where they went, and how well that is known."""

from dataclasses import dataclass

import pandas as pd

from catchstats.escapement import check_against_counts, run_estimates
from catchstats.escapement.checking import CountCheck
from catchstats.escapement.estimates import RunEstimates
from catchstats.escapement.notes import note_sentences
from catchstats.foundation.results import Skipped
from catchstats.foundation.wording import estimate, label, percent
from catchstats.inputs.dataset import Dataset
from catchstats.report import references
from catchstats.report.blocks import Block, Bullets, Heading, Paragraph
from catchstats.report.section import (
    Content,
    Fact,
    Headline,
    NotAssessedError,
    Scope,
    Section,
    Series,
    Workings,
)
from catchstats.report.sections.runs import fates, reliability, sizes


@dataclass(frozen=True)
class Runs:
    """The section's result. `totals` has the report year of each region, and of ``""`` for all."""

    estimates: RunEstimates
    totals: pd.DataFrame
    uncertainty: pd.DataFrame
    check: CountCheck


def _compute(workings: Workings) -> Runs:
    data, year = workings.data, workings.year
    estimates = run_estimates(data)
    if estimates.table.empty:
        raise NotAssessedError("Runs are estimated from rod catches or counts, and there are none.")
    totals = sizes.regional_totals(estimates, data, year)
    return Runs(estimates, totals, estimates.uncertainty(year), check_against_counts(data))


def _show(result: Runs, scope: Scope) -> Content:
    history = scope.rows(result.estimates.table)
    listed = history[history["year"] == scope.year]
    runs = listed[listed["run"].notna() | listed["spawners"].notna()]
    estimated = set(runs["river"])
    reason = f"has no count, and no rod catch that shows its run, for {scope.year}"
    skipped = [Skipped(river, reason) for river in scope.names if river not in estimated]
    if runs.empty:
        return Content(series=_series(history), skipped=skipped)

    totals = result.totals[result.totals["region"] == (scope.region or "")]
    went, went_annex = fates.blocks(runs, scope)
    sources, sources_annex = reliability.uncertainty(scope.rows(result.uncertainty), scope)
    check, check_annex = reliability.against_counts(result.check, scope)
    return Content(
        body=[
            *sizes.blocks(runs, result.totals, scope),
            *_awkward(listed, scope),
            *went,
            *([Heading("How sure the estimates are")] if sources or check else []),
            *sources,
            *check,
        ],
        annex=[*sizes.annex(runs, history, scope), *went_annex, *sources_annex, *check_annex],
        method=_method(scope.data),
        headlines=[
            Headline("catches", sizes.total_sentence(t, scope)) for t in totals[:1].itertuples()
        ],
        facts=[] if scope.national else _facts(runs, scope),
        series=_series(history),
        skipped=skipped,
    )


def _awkward(rows: pd.DataFrame, scope: Scope) -> list[Block]:
    sentences = note_sentences(rows, scope.names)
    return (
        [Paragraph("Some figures needed special treatment."), Bullets(sentences)]
        if sentences
        else []
    )


def _facts(runs: pd.DataFrame, scope: Scope) -> list[Fact]:
    return [
        Fact(
            row.river,
            f"{label(row.species).capitalize()} run, {scope.year}",
            f"{estimate(row.run)}{sizes.bracketed(row)}, from the {row.basis}",
        )
        for row in runs[runs["run"].notna()].itertuples()
    ]


def _series(history: pd.DataFrame) -> list[Series]:
    names = {"run": "value", "run_lower": "lower", "run_upper": "upper"}
    salmon = history[history["species"] == "salmon"].rename(columns=names)
    return [Series("Salmon run (fish)", salmon[["river", "year", *names.values()]])]


def _method(data: Dataset) -> list[str]:
    def share(name: str) -> str:
        return percent(data.setting(name))

    return [
        "Declared rod catch is raised for missing returns. The run is that catch, kept and "
        "released, over the share of the run that rods catch (Davidson 2013). Spawners are the run "
        f"less the fish kept and {share('release_mortality')} of those released, of which "
        f"{share('in_river_survival')} are taken to survive in the river. Eggs are spawners times "
        "the share of females and their fecundity, for each sea age.",
        "A river's basis is the best that it has. First comes a count, divided by the counter's "
        "efficiency, with the kept fish added if it is above the fishery. Next is a rate stated in "
        "the dataset, and then the river's own rate in its counted years. Other rivers take a rate "
        "from a model fitted to the dataset's counted rivers: the effort model where they have "
        "effort, and otherwise the pooled rate. With no counted river, the default rate of "
        f"{share('default_exploitation_rate')} is used.",
        f"Intervals come from {data.setting('run_draws'):,} random draws of every step. Much of a "
        "river's error is the same in every year, so more years do not remove it. Counted rivers "
        "are assumed to be fished as the others are, which no check on them can confirm.",
    ]


SECTION = Section(
    title="Runs and escapement",
    needs=["catches|counts"],
    compute=_compute,
    show=_show,
    settings=[
        *("salmon_non_return_catch", "sea_trout_non_return_catch", "undeclared_catch_cv"),
        *("default_exploitation_rate", "default_exploitation_spread"),
        *("default_exploitation_shared", "yearly_exploitation_spread", "stated_rate_cv"),
        *("exploitation_predictors", "missed_fish_cv", "release_mortality", "in_river_survival"),
        *("loss_cv", "eggs_per_spawner_cv", "run_draws", "seed"),
    ],
    references=[references.DAVIDSON, references.W64, references.W27],
    glossary={
        "Run": "The fish that enter a river in a year, after any nets.",
        "Escapement": "The fish that the fisheries leave.",
        "Exploitation rate": "The share of a run that rods catch, whether kept or released.",
        "Basis": "The evidence that a run rests on, from a count down to a default rate.",
    },
)
