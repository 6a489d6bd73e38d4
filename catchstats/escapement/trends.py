"""Trends in the run of a river with no counter, from catch and effort (W27 sections 9.2 to 9.4)."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from catchstats.escapement.catch_series import yearly_series
from catchstats.escapement.exploitation import COUNT, STATED
from catchstats.foundation.checks import require_number, require_share
from catchstats.foundation.errors import InputError, require_choice
from catchstats.foundation.results import Result, Skipped, skipped_sentences
from catchstats.foundation.wording import counted, percent
from catchstats.inputs.assumptions import default
from catchstats.inputs.dataset import Dataset

#: The direction in which catchability moves in each scenario.
SCENARIOS = {"rising": 1, "constant": 0, "falling": -1}
TREND_CAUTION = (
    "These are trends, not numbers of fish. Trust a rise or a fall only where all three "
    "assumptions about catchability agree on it."
)
_PERIOD = ["river", "period"]
_YEARS_AT_AN_END = 5
_FEWEST_YEARS = 3


@dataclass(frozen=True, repr=False, eq=False)
class RunTrends(Result):
    """Each river's run under rising, constant and falling catchability.

    Attributes
    ----------
    table
        ``river, year, period, scenario, catch, effort, cpue, catchability, run, estuary_run``, an
        ``index`` (the run over the benchmark year's), the ``rod_share``, ``net_share`` and
        ``escaping_share`` of the run into the estuary, and ``escaping_per_catch``. The run is
        missing where nothing was caught or catchability has reached zero, and the shares are
        missing where rods kept more than the run.
    benchmarks
        ``river, period, year, run, catchability, basis``.
    changes
        ``river, period, first_year, last_year``; under each scenario, the relative change in the
        mean run from the first five years to the last five (or the halves of a shorter period);
        and the ``direction``: ``up`` or ``down`` if all three agree, or else ``unclear``.
    """

    table: pd.DataFrame
    benchmarks: pd.DataFrame
    changes: pd.DataFrame
    yearly_change: float
    skipped: tuple[Skipped, ...]

    def _summary(self) -> list[str | pd.DataFrame]:
        return [
            f"Change in the run of {counted(self.changes['river'].nunique(), 'river')}, if "
            f"catchability rises or falls by {percent(self.yearly_change, 1)} a year, or neither",
            self.changes,
            TREND_CAUTION,
            *skipped_sentences(self.skipped),
        ]


def run_trends(
    data: Dataset | pd.DataFrame,
    *,
    species: str = "salmon",
    benchmark_year: int | Sequence[int] = (),
    exploitation_rate: float | None = None,
    yearly_change: float | None = None,
    breaks: Sequence[int] = (),
) -> RunTrends:
    """Follow the run as catch per unit effort over catchability, under three scenarios.

    Parameters
    ----------
    data
        A dataset with rod catch and effort. Or a table of ``year``, ``catch`` (total) and
        ``effort``, and any of ``river``, ``retained``, ``net_catch`` and ``run`` (counted), such
        as `estimate_effort` returns.
    species
        The species of a dataset to follow.
    benchmark_year
        The year whose run fixes catchability, or one for each period. By default it is the counted
        year nearest the middle, or else the middle year.
    exploitation_rate
        The rod catch over the run, for a benchmark year with no count. By default a dataset's run
        comes from `estimate_runs`, and a table's from the default rate.
    yearly_change
        The share of its benchmark value by which catchability rises or falls each year. The default
        is the setting ``catchability_change``.
    breaks
        Years that each start a new period, with a benchmark of its own.

    Returns
    -------
    Each year under each scenario, the benchmarks, and the change over each period.

    References
    ----------
    Champion et al. (1998), R&D Technical Report W27, sections 9.2 to 9.4.

    Examples
    --------
    >>> import pandas as pd
    >>> years = pd.DataFrame({"year": [1, 2, 3], "catch": [90, 60, 30], "effort": 1000})
    >>> table = run_trends(years, exploitation_rate=0.2).table
    >>> table[table["scenario"] == "constant"]["run"].round().tolist()
    [450.0, 300.0, 150.0]
    """
    setting = data.setting if isinstance(data, Dataset) else default
    change = setting("catchability_change") if yearly_change is None else yearly_change
    change = require_share("yearly_change", change)
    given = yearly_series(data, species)
    if exploitation_rate is not None:
        rate = require_share("exploitation_rate", exploitation_rate)
        require_number("exploitation_rate", rate, 0.001, 1)
        given = given.assign(assumed_run=given["catch"] / rate, basis=STATED)

    rows = _periods(given, breaks)
    benchmarks = _benchmarks(rows, np.ravel(benchmark_year).tolist())
    table = _scenarios(rows, benchmarks, change)

    rivers = data.rivers["river"] if isinstance(data, Dataset) else given["river"].unique()
    followed = set(rows["river"])
    reason = f"has fewer than {_FEWEST_YEARS} years with both rod catch and effort"
    if not followed and not isinstance(data, Dataset):
        raise InputError(f"The table {reason}. Fill in effort with cs.escapement.estimate_effort.")
    skipped = tuple(Skipped(river, reason) for river in rivers if river not in followed)
    return RunTrends(table, benchmarks, _changes(table), change, skipped)


def _periods(given: pd.DataFrame, breaks: Sequence[int]) -> pd.DataFrame:
    """The years that have a catch rate, in the periods that have enough of them."""
    starts = sorted(require_number("A year in breaks", year) for year in np.ravel(breaks).tolist())
    rows = given[(given["effort"] > 0) & given["catch"].notna()]
    rows = rows.assign(
        period=np.searchsorted(starts, rows["year"], side="right") + 1,
        cpue=rows["catch"] / rows["effort"],
    )
    years_with_fish = (rows["catch"] > 0).groupby([rows[key] for key in _PERIOD]).transform("sum")
    return rows[years_with_fish >= _FEWEST_YEARS]


def _benchmarks(rows: pd.DataFrame, chosen: list[int]) -> pd.DataFrame:
    years = rows.groupby(_PERIOD)["year"]
    middle = (years.transform("min") + years.transform("max")) / 2
    counted_year = rows["run"] > 0
    rows = rows.assign(
        unchosen=~rows["year"].isin(chosen),
        uncounted=~counted_year,
        distance=(rows["year"] - middle).abs(),
        run=rows["run"].where(counted_year, rows["assumed_run"]),
        basis=rows["basis"].mask(counted_year, COUNT),
    )[rows["catch"] > 0]
    for year in chosen:
        require_choice("benchmark_year", year, sorted(set(rows["year"])))
    best = rows.sort_values(["unchosen", "uncounted", "distance", "year"]).groupby(_PERIOD).head(1)
    best = best.assign(catchability=best["cpue"] / best["run"])
    return best[[*_PERIOD, "year", "run", "catchability", "basis"]].sort_values(
        _PERIOD, ignore_index=True
    )


def _scenarios(rows: pd.DataFrame, benchmarks: pd.DataFrame, change: float) -> pd.DataFrame:
    rows = rows.merge(benchmarks, on=_PERIOD, suffixes=("", "_benchmark"))
    rows = rows.merge(pd.DataFrame({"scenario": list(SCENARIOS)}), how="cross")
    drift = change * rows["scenario"].map(SCENARIOS) * (rows["year"] - rows["year_benchmark"])
    catchability = (rows["catchability"] * (1 + drift)).where(drift > -1 + 1e-9)
    run = (rows["cpue"] / catchability).where(rows["catch"] > 0)
    estuary_run = run + rows["net_catch"]
    escaping = (run - rows["retained"]).where(run >= rows["retained"])
    possible = estuary_run.where(escaping.notna())
    return rows[["river", "year", "period", "scenario", "catch", "effort", "cpue"]].assign(
        catchability=catchability,
        run=run,
        estuary_run=estuary_run,
        index=run / rows["run_benchmark"],
        rod_share=rows["retained"] / possible,
        net_share=rows["net_catch"] / possible,
        escaping_share=escaping / possible,
        escaping_per_catch=escaping / rows["catch"].where(rows["catch"] > 0),
    )


def _changes(table: pd.DataFrame) -> pd.DataFrame:
    found = []
    for (river, period), rows in table.groupby(_PERIOD):
        # A blank year has no run of its own, yet must pull the mean of its years down.
        runs = (rows["cpue"] / rows["catchability"]).to_numpy().reshape(-1, len(SCENARIOS))
        end = min(_YEARS_AT_AN_END, len(runs) // 2)
        first, last = runs[:end].mean(axis=0), runs[-end:].mean(axis=0)
        change = (last / np.where(first > 0, first, np.nan) - 1).round(12)
        direction = "up" if (change > 0).all() else "down" if (change < 0).all() else "unclear"
        found.append((river, period, rows["year"].min(), rows["year"].max(), *change, direction))
    columns = [*_PERIOD, "first_year", "last_year", *SCENARIOS, "direction"]
    return pd.DataFrame(found, columns=columns)
