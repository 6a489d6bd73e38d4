"""The tables of ``catchstats assess``: in full for a program, and cut down for a screen."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

import pandas as pd

from catchstats import escapement
from catchstats.escapement.estimates import RunEstimates
from catchstats.escapement.rod_models import CLASS_CAUTION
from catchstats.escapement.trends import TREND_CAUTION
from catchstats.foundation import wording
from catchstats.foundation.results import Skipped, skipped_sentences
from catchstats.inputs.dataset import Dataset
from catchstats.limits import limit_estimates
from catchstats.risk.evidence import Evidence
from catchstats.risk.rules import Rules
from catchstats.risk.status import StockStatus, assess

_RUNS = ["river", "year", "species", "run", "run_lower", "run_upper", "spawners", "eggs", "basis"]
_BY_AGE = [f"{what}_{age}" for what in ("run", "spawners", "eggs") for age in ("1sw", "msw")]
_TREND = ["probability", "status", "change", "projected_status"]
_ONE_YEAR = ["face_value", "benefit_of_doubt", "fail_safe"]
_NO_STATUS = "No river has a status. That needs biology.csv, and habitat.csv or limits.csv."


@dataclass(frozen=True, eq=False)
class Printout:
    """A table in full, the same for a screen under titles, and what must be said beside it."""

    rows: pd.DataFrame
    readable: Mapping[str, pd.DataFrame]
    notes: Sequence[str]


@dataclass(frozen=True, eq=False)
class Assessor:
    """A dataset, and the rivers to print: all, if none is named."""

    data: Dataset
    rivers: Sequence[str]

    def summary(self) -> Printout:
        """This year's runs and status. A program gets one table, with status on the salmon rows."""
        runs, status = self._chosen(self._runs.table), self.status()
        runs = runs[runs["year"] == self.data.year]
        salmon = status.rows.drop(columns=["eggs", "basis"]).assign(species="salmon")
        joined = runs.rename(columns={"default_rate": "run_default_rate"})
        readable = {f"Runs in {self.data.year}, with 90% intervals": runs[_RUNS].round()}
        cautions = self._runs.cautions(rivers=self.rivers, year=self.data.year)
        return Printout(
            joined.merge(salmon, how="outer", on=["river", "year", "species"]),
            {**readable, **(status.readable if len(salmon) else {})},
            [*cautions, *self._named(self._runs.skipped), *status.notes],
        )

    def runs(self) -> Printout:
        """Every year's runs."""
        rows = self._chosen(self._runs.table)
        return Printout(rows, {"Runs, with 90% intervals": rows[_RUNS].round()}, self._run_notes())

    def ages(self) -> Printout:
        """The salmon, by sea age."""
        rows = self._chosen(self._runs.table.query("species == 'salmon'"))
        rows = rows[["river", "year", *_BY_AGE]]
        return Printout(rows, {"Salmon by sea age": rows.round()}, self._run_notes())

    def uncertainty(self) -> Printout:
        """Where each river's error comes from."""
        shown = ["river", "year", "species", "basis", "main_source", "error_factor"]
        shown += ["error_factor_with_counter", "counter_removes"]
        notes = self._named(self._runs.skipped)
        return self._printout("Sources of uncertainty", self._runs.uncertainty(), notes, shown)

    def check(self) -> Printout:
        """Estimates against counts."""
        check = escapement.check_against_counts(self.data)
        rows = self._chosen(check.table)
        readable = {"Runs estimated without their counts": rows, "All rivers": check.scores()}
        notes = [] if len(rows) else ["No year has both a count and a rod catch."]
        return Printout(rows, readable, notes)

    def rod_classes(self) -> Printout:
        """Observed against expected rod catch."""
        model = self.data.setting("rod_catch_model")
        fit = escapement.fit_rod_catch(self.data, model, use_counts=False)
        notes = [CLASS_CAUTION, *fit.notes, *self._named(fit.skipped)]
        return self._printout("Rod catch against that expected", fit.rivers, notes)

    def run_trends(self) -> Printout:
        """The change in each run."""
        trends = escapement.run_trends(self.data)
        notes = [TREND_CAUTION, *self._named(trends.skipped)]
        return self._printout("Change in the run, by trend in catchability", trends.changes, notes)

    def status(self) -> Printout:
        """Each river's status. A screen drops the columns that say nothing of any river."""
        rows = self._chosen(self._status.rivers)
        trend = _TREND if rows["probability"].notna().any() else []
        default = ["default_rate"] if rows["default_rate"].any() else []
        readable = rows.assign(
            probability=rows["probability"].map(wording.probability),
            of_limit=rows["attainment"].map(wording.percent),
            default_rate=rows["default_rate"].map({True: "yes", False: "no"}),
        )[["river", "year", *trend, "of_limit", *_ONE_YEAR, *default]]
        return Printout(rows, {"Salmon status": readable}, self._status_notes())

    def years(self) -> Printout:
        """Status along each river's trend."""
        shown = ["river", "year", "probability", "status", "eggs", "limit_eggs", "trend_eggs"]
        shown.append("management_target")
        return self._printout("Status by year", self._status.years, self._status_notes(), shown)

    def schemes(self) -> Printout:
        """The one-year schemes."""
        return self._of_status("This year's eggs over the limit", self._status.schemes())

    def shortfalls(self) -> Printout:
        """What the failing rivers lack."""
        title = "Shortfalls. A cut above 1 means that a closure would not be enough"
        return self._of_status(title, self._status.shortfalls())

    def assumptions(self) -> Printout:
        """What would change each verdict."""
        title = "The value at which a failing river would pass. NA means that none would do"
        return self._of_status(title, self._status.assumption_moves())

    def causes(self) -> Printout:
        """The trends that may explain each river's."""
        return self._of_status("Yearly change, as a fraction", self._status.companion_trends())

    @cached_property
    def _runs(self) -> RunEstimates:
        return escapement.run_estimates(self.data)

    @cached_property
    def _status(self) -> StockStatus:
        evidence = Evidence(self.data, self.data.year or 0, self._runs, limit_estimates(self.data))
        return assess(self.data, evidence, Rules.of(self.data), None)

    def _chosen(self, rows: pd.DataFrame) -> pd.DataFrame:
        return rows[rows["river"].isin(self.rivers)] if self.rivers else rows

    def _named(self, entries: tuple[Skipped, ...]) -> list[str]:
        chosen = tuple(entry for entry in entries if not self.rivers or entry.river in self.rivers)
        return skipped_sentences(chosen)

    def _run_notes(self) -> list[str]:
        return [*self._runs.cautions(rivers=self.rivers), *self._named(self._runs.skipped)]

    def _status_notes(self) -> list[str]:
        status = self._status
        return self._named(status.cautions + status.skipped) if len(status.rivers) else [_NO_STATUS]

    def _of_status(self, title: str, rows: pd.DataFrame) -> Printout:
        return self._printout(title, rows, self._status_notes())

    def _printout(
        self, title: str, rows: pd.DataFrame, notes: Sequence[str], shown: Sequence[str] = ()
    ) -> Printout:
        rows = self._chosen(rows)
        return Printout(rows, {title: rows[list(shown or rows.columns)]}, notes)
