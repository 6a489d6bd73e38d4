"""Runs, spawners and eggs for every river and year of a dataset."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import partial

import numpy as np
import pandas as pd

from catchstats.escapement import uncertainty
from catchstats.escapement.calibration import Integers
from catchstats.escapement.chain import ASSUMPTIONS, Chain, build_chain, interval
from catchstats.escapement.counts import STOCK
from catchstats.escapement.evidence import (
    COUNT_UNDER_KILL,
    PARTIAL_COUNT,
    gather_evidence,
    require_dataset,
)
from catchstats.escapement.exploitation import BASES, DEFAULT, NOT_ESTIMATED
from catchstats.escapement.pressure import Floats
from catchstats.foundation.checks import require_number, tails
from catchstats.foundation.errors import InputError, require_choice, suggestion, warn
from catchstats.foundation.parallel import map_parallel
from catchstats.foundation.results import Result, Skipped, skipped_sentences, warn_skipped
from catchstats.foundation.wording import counted, label, listed, percent
from catchstats.inputs.dataset import Dataset

_QUANTITIES = ("run", "spawners", "eggs")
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
        require_choice("quantity", quantity, _QUANTITIES)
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
        values = {quantity: getattr(fates, quantity)[:, 0] for quantity in _QUANTITIES}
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
        known = known if year is None else known[known["year"] == year]
        chosen = known.groupby(STOCK).tail(1)[["river", "year", "species", "basis"]]
        shares = [
            uncertainty.apportion(self._chain, (river, species), np.array([row]), self.level)
            for row, river, species in chosen[STOCK].itertuples()
        ]
        shares_table = pd.DataFrame(shares, columns=uncertainty.COLUMNS)
        return pd.concat([chosen.reset_index(drop=True), shares_table], axis=1)

    def _rows(self, river: str, species: str) -> Integers:
        if (str(river), species) not in self._stocks:
            require_choice("species", species, ("salmon", "sea_trout"))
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


def run_estimates(data: Dataset, *, level: float = 0.9) -> RunEstimates:
    """The table of `estimate_runs`, with its draws and the sources of its uncertainty.

    Parameters
    ----------
    data
        A dataset with rod catches or counts.
    level
        The coverage of the intervals.

    Examples
    --------
    >>> import catchstats as cs
    >>> runs = cs.escapement.run_estimates(cs.load_dataset("data/england-wales-1993"))
    >>> runs.draws("Wye", "run").shape
    (1, 1000)
    >>> runs.uncertainty().set_index("river").loc["Wye", "main_source"]
    'exploitation_rate'
    """
    require_dataset(data)
    probabilities = tails(level)
    evidence = gather_evidence(data)
    chain = build_chain(data, evidence)
    stocks = evidence.groupby(STOCK).indices
    work = partial(_intervals, chain, probabilities)
    ends = map_parallel(work, stocks.items(), "Estimating runs")
    table = _table(evidence, chain, np.concatenate([np.empty((0, 6)), *ends]))
    return RunEstimates(table, _skipped(data, table), level, chain, stocks)


def estimate_runs(data: Dataset, *, level: float = 0.9) -> pd.DataFrame:
    """Estimate each river's run, spawners and eggs, year by year, from the best that it has.

    Parameters
    ----------
    data
        A dataset with rod catches or counts. Effort, biology, stated exploitation rates and
        raising factors are used where it has them.
    level
        The coverage of the intervals.

    Returns
    -------
    ``river, year, species, run, run_lower, run_upper, spawners, eggs``; intervals for the last two;
    all three by sea age; the steps from ``declared_catch``; where the run went; a ``note`` on any
    awkward year; and ``basis``, which is ``count``, ``stated rate``, ``own rate``, ``effort
    model``, ``pooled rate``, ``default rate`` or ``not estimated``. The run is that into the river,
    above the nets. Eggs are missing for sea trout, and for a river with no biology.

    References
    ----------
    Davidson (2013), Salmon conservation limits in England and Wales. Wyatt and Barnard (1997), R&D
    Technical Report W64, section 5.

    Examples
    --------
    >>> import catchstats as cs
    >>> runs = cs.estimate_runs(cs.load_dataset("data/england-wales-1993"))
    >>> lune = runs.set_index("river").loc["Lune"]
    >>> print(lune["run"], lune["basis"])
    8300.0 count
    """
    estimates = run_estimates(data, level=level)
    table = estimates.table
    warn_skipped("The table of runs", estimates.skipped)
    for note in (COUNT_UNDER_KILL, PARTIAL_COUNT):
        rows = table[table["note"].str.contains(note, regex=False)]
        if len(rows):
            places = (f"{row.river} {row.year} ({label(row.species)})" for row in rows.itertuples())
            warn(f"{listed(places, 6)}: {note}.")
    return table


def _intervals(
    chain: Chain, probabilities: tuple[float, float], stock: tuple[Stock, Integers]
) -> Floats:
    best, draws = chain.best(stock[1]), chain.draws(*stock)
    return np.hstack(
        [interval(getattr(draws, q), getattr(best, q)[:, 0], probabilities) for q in _QUANTITIES]
    )


def _table(evidence: pd.DataFrame, chain: Chain, ends: Floats) -> pd.DataFrame:
    run, rod_deaths, spawners, eggs = (fate[:, 0] for fate in chain.best(np.arange(len(evidence))))
    grilse, basis = evidence["grilse_share"], chain.exploitation.basis
    columns = {
        **evidence[["river", "year", "species"]],
        "run": run,
        "run_lower": ends[:, 0],
        "run_upper": ends[:, 1],
        "spawners": spawners,
        "eggs": eggs,
        "spawners_lower": ends[:, 2],
        "spawners_upper": ends[:, 3],
        "eggs_lower": ends[:, 4],
        "eggs_upper": ends[:, 5],
        "run_1sw": run * grilse,
        "run_msw": run * (1 - grilse),
        "spawners_1sw": spawners * grilse,
        "spawners_msw": spawners * (1 - grilse),
        "eggs_1sw": spawners * grilse * evidence["eggs_per_1sw"],
        "eggs_msw": spawners * (1 - grilse) * evidence["eggs_per_msw"],
        **evidence[["declared_catch", "raising_factor"]],
        "total_catch": evidence["catch"],
        **evidence[["retained", "released"]],
        "exploitation_rate": evidence["catch"] / np.where(run > 0, run, np.nan),
        "rod_deaths": rod_deaths,
        "other_losses": np.maximum(run - rod_deaths - spawners, 0),
        **evidence[["net_catch", "net_withheld"]],
        "estuary_run": run + evidence["net_catch"],
        "default_rate": basis == DEFAULT,
        "note": evidence["note"],
        "basis": pd.Series(basis, dtype="str"),
    }
    return pd.DataFrame(columns)


def _skipped(data: Dataset, table: pd.DataFrame) -> tuple[Skipped, ...]:
    listed_rivers = set(table["river"])
    estimated = set(table["river"][table["basis"] != NOT_ESTIMATED])
    return tuple(
        Skipped(
            river,
            "has no count, and no year in which rods caught a fish or are known to have fished"
            if river in listed_rivers
            else "has no rod catch and no count",
        )
        for river in data.rivers["river"]
        if river not in estimated
    )
