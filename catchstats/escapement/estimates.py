"""Estimated runs as a result: their draws, their totals and what they rest on."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass

import numpy as np
import pandas as pd

from catchstats.escapement import uncertainty
from catchstats.escapement.calibration import Integers
from catchstats.escapement.chain import ASSUMPTIONS, Chain, interval
from catchstats.escapement.counts import SPECIES, STOCK
from catchstats.escapement.exploitation import BASES
from catchstats.escapement.notes import note_sentences
from catchstats.foundation.checks import require_number, tails
from catchstats.foundation.errors import InputError, require_choice, suggestion
from catchstats.foundation.results import Result, Skipped, skipped_sentences
from catchstats.foundation.wording import counted, label, listed, percent

QUANTITIES = ("run", "spawners", "eggs")
Stock = tuple[str, str]


@dataclass(frozen=True, repr=False, eq=False)
class RunEstimates(Result):
    """Runs, spawners and eggs, with the draws behind their intervals.

    Attributes
    ----------
    table
        One row for each river, species and year, as `estimate_runs` returns it.
    skipped
        The rivers with no estimate in any year.
    level
        The coverage of the intervals.
    """

    table: pd.DataFrame
    skipped: tuple[Skipped, ...]
    level: float
    _chain: Chain
    _stocks: Mapping[Stock, Integers]

    def draws(self, river: str, quantity: str = "eggs", *, species: str = "salmon") -> pd.DataFrame:
        """One river's ``run``, ``spawners`` or ``eggs``: a row for each year, a column per draw.

        A column is one possible history of the river, in which the errors last from year to year.
        """
        require_choice("quantity", quantity, QUANTITIES)
        rows = self._rows(river, species)
        draws = getattr(self._chain.draws((str(river), species), rows), quantity)
        return pd.DataFrame(draws, index=self._years(rows), copy=True)

    def what_if(self, river: str, *, species: str = "salmon", **multipliers: float) -> pd.DataFrame:
        """One river's best ``run``, ``spawners`` and ``eggs`` by year, had assumptions differed.

        Parameters
        ----------
        multipliers
            What to multiply any of ``exploitation_rate``, ``count``, ``raising_factor``,
            ``release_mortality``, ``in_river_survival`` and ``eggs_per_spawner`` by. The
            exploitation rate has no bearing on a counted year, and shares stop at 1.
        """
        for name, multiplier in multipliers.items():
            require_choice("The assumption", name, ASSUMPTIONS)
            require_number(name, multiplier, 1e-9 if name == "exploitation_rate" else 0)
        rows = self._rows(river, species)
        fates = self._chain.best(rows, multipliers)
        values = {quantity: getattr(fates, quantity)[:, 0] for quantity in QUANTITIES}
        return pd.DataFrame(values, index=self._years(rows))

    def uncertainty(self, year: int | None = None) -> pd.DataFrame:
        """Each assumption's share of the variance of log eggs, and what a counter would remove.

        Parameters
        ----------
        year
            By default, the last year with an estimate for each river and species.

        Returns
        -------
        ``river, year, species, basis``, the ``quantity`` (spawners, where there are no eggs), the
        ``main_source``, and a share for each assumption. The interval's ends are ``error_factor``
        times from its middle, and would be ``error_factor_with_counter`` with an exact count of the
        fish that the rods leave. ``counter_removes`` is that cut in its width, in logs.
        """
        known = self.table[self.table["spawners"].notna()]
        known = known if year is None else known[known["year"] == require_number("year", year)]
        chosen = known.groupby(STOCK).tail(1)[["river", "year", "species", "basis"]]
        shares = [
            uncertainty.apportion(self._chain, (river, species), np.array([row]), self.level)
            for row, river, species in chosen[STOCK].itertuples()
        ]
        shares_table = pd.DataFrame(shares, columns=uncertainty.COLUMNS)
        return pd.concat([chosen.reset_index(drop=True), shares_table], axis=1)

    def total(
        self, rivers: Collection[str] | None = None, *, species: str = "salmon"
    ) -> pd.DataFrame:
        """The summed run of some rivers, or of all, with an interval that allows for shared errors.

        Returns
        -------
        ``year``, the number of ``rivers`` with a run in it, ``run``, ``run_lower``, ``run_upper``,
        ``spawners`` and ``eggs``. Years with different rivers cannot be compared. Each total is the
        median of the summed draws. That is above the sum of the rivers' own estimates, because a
        run can be much further above its estimate than below it.
        """
        require_choice("species", species, SPECIES)
        known = self.table[(self.table["species"] == species) & self.table["run"].notna()]
        if rivers is not None:
            asked = np.concatenate([[], *(self._rows(river, species) for river in _many(rivers))])
            known = known[known.index.isin(asked)]
        total = known.groupby("year").size().to_frame("rivers")
        summed = np.zeros((len(QUANTITIES), len(total), int(self._chain.settings["run_draws"])))
        for river, years in known.groupby("river")["year"]:
            rows = self._rows(river, species)
            fates, kept = self._chain.draws((river, species), rows), np.isin(rows, years.index)
            summed[:, total.index.get_indexer(years)] += [
                getattr(fates, quantity)[kept] for quantity in QUANTITIES
            ]
        alone = known.groupby("year")[list(QUANTITIES)].first().to_numpy().T
        run, spawners, eggs = np.where(total["rivers"] == 1, alone, np.median(summed, axis=2))
        lower, upper = interval(summed[0], run, tails(self.level)).T
        return total.assign(
            run=run, run_lower=lower, run_upper=upper, spawners=spawners, eggs=eggs
        ).reset_index()

    def cautions(
        self, *, rivers: Collection[str] | None = None, year: int | None = None
    ) -> list[str]:
        """Sentences on the awkward years and default rates, of some rivers or one year, or all."""
        rows = self.table if year is None else self.table[self.table["year"] == year]
        rows = rows[rows["river"].isin(_many(rivers))] if rivers else rows
        sentences = note_sentences(rows)
        if len(on_default := rows["river"][rows["default_rate"]].unique()):
            sentences.append(
                f"{listed(on_default, 6)}: no count or stated rate tells the share that rods "
                "catch, so a run on the default rate is a rough guide."
            )
        return sentences

    def _smoothing_sd(self, river: str) -> pd.Series:
        """By year, the scatter in log eggs that a calibration has smoothed away."""
        rows = self._rows(river, "salmon")
        return pd.Series(self._chain.smoothing_sd(rows), self._years(rows))

    def _rows(self, river: str, species: str) -> Integers:
        if (str(river), species) not in self._stocks:
            require_choice("species", species, SPECIES)
            rivers = [key for key, kind in self._stocks if kind == species]
            raise InputError(
                f"There are no {label(species)} runs for {river!r}. {suggestion(river, rivers)}"
            )
        return self._stocks[str(river), species]

    def _years(self, rows: Integers) -> pd.Index:
        return pd.Index(self._chain.exploitation.years[rows], name="year")

    def _summary(self) -> list[str | pd.DataFrame]:
        table = self.table
        rows = table["basis"].value_counts()
        bases = listed(f"{basis} ({rows[basis]:,})" for basis in BASES if basis in rows)
        shown = ["river", "year", "species", "run", "run_lower", "run_upper", "spawners", "eggs"]
        return [
            f"Runs of {counted(table['river'].nunique(), 'river')}, "
            f"with {percent(self.level)} intervals",
            f"The basis of the rows: {bases or 'none'}. The latest year of each river:",
            table.groupby(STOCK).tail(1)[[*shown, "basis"]],
            *skipped_sentences(self.skipped),
        ]


def _many(rivers: Collection[str]) -> list[str]:
    return [rivers] if isinstance(rivers, str) else list(rivers)
